#include "numerics/polyline.h"
#include "testing.h"

static double at[] = {0, 2, 2, 4};
static double value[] = {0, 4, 10, 6};
static const Polyline RAMP_AND_STEP = {4, at, value};

TEST(it_is_linear_between_rows_and_constant_beyond_them)
{
    assert_near(polyline_value(&RAMP_AND_STEP, -5), 0, 0);
    assert_near(polyline_value(&RAMP_AND_STEP, 1), 2, 0);
    assert_near(polyline_value(&RAMP_AND_STEP, 2), 10, 0);
    assert_near(polyline_value(&RAMP_AND_STEP, 9), 6, 0);
}

TEST(means_over_any_steps_add_up_to_the_integral)
{
    uint64_t seed = 1;
    for (int trial = 0; trial < 1000; trial++) {
        double integral = 0;
        double from = -1;
        while (from < 5) {
            const double to = fmin(from + log_uniform(&seed, 0.01, 8), 5);
            integral += polyline_mean(&RAMP_AND_STEP, from, to) * (to - from);
            from = to;
        }
        assert_near(integral, 4 + 16 + 6, 1e-13);
    }
}

TEST(the_extent_sees_a_peak_between_its_ends)
{
    const Extent extent = polyline_extent(&RAMP_AND_STEP, 1, 3);
    assert_near(extent.least, 2, 0);
    assert_near(extent.greatest, 10, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_is_linear_between_rows_and_constant_beyond_them),
        cmocka_unit_test(means_over_any_steps_add_up_to_the_integral),
        cmocka_unit_test(the_extent_sees_a_peak_between_its_ends),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
