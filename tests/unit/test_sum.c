#include <float.h>

#include "numerics/simd/sum_vector.h"
#include "numerics/sum.h"
#include "testing.h"

enum { COUNT = 3000 };

static double total(const double *terms, size_t count)
{
    Sum sum = {0};
    sum_add_all(&sum, terms, count);
    return sum_value(&sum);
}

TEST(huge_terms_that_cancel_leave_the_smallest_whole)
{
    uint64_t seed = 1;
    static double terms[2 * COUNT + 1];
    for (int k = 0; k < COUNT; k++) {
        terms[k] = uniform(&seed, -1, 1) * log_uniform(&seed, 1e-300, 1e305);
        terms[2 * COUNT - k] = -terms[k];
    }
    terms[COUNT] = -DBL_TRUE_MIN;
    assert_near(total(terms, 2 * COUNT + 1), -DBL_TRUE_MIN, 0);
}

TEST(any_split_and_order_gives_the_same_bits)
{
    uint64_t seed = 2;
    static double terms[COUNT];
    for (int trial = 0; trial < 100; trial++) {
        Sum backwards = {0};
        for (int k = COUNT - 1; k >= 0; k--) {
            terms[k] = uniform(&seed, -1, 1) * log_uniform(&seed, 1e-20, 1e5);
            sum_add(&backwards, terms[k]);
        }
        const size_t cut = (size_t)uniform(&seed, 0, COUNT);
        Sum parts[2] = {0};
        sum_add_all(&parts[0], terms, cut);
        sum_add_all(&parts[1], terms + cut, COUNT - cut);
        sum_merge(&parts[1], &parts[0]);
        assert_near(sum_value(&parts[1]), sum_value(&backwards), 0);
    }
}

TEST(the_result_is_rounded_to_nearest)
{
    uint64_t seed = 3;
    for (int trial = 0; trial < 100000; trial++) {
        const double a = uniform(&seed, -1, 1) * log_uniform(&seed, 1e-310, 1e300);
        const double b = a * uniform(&seed, -1, 1) * log_uniform(&seed, 1e-18, 10);
        assert_near(total((double[]){a, b}, 2), a + b, 0); /* as IEEE 754 adds */
    }
    assert_near(total((double[]){1, 0x1p-53}, 2), 1, 0);
    assert_near(total((double[]){1, 0x1p-53, 0x1p-900}, 3), 1 + DBL_EPSILON, 0);
}

TEST(a_term_that_is_not_finite_is_never_lost)
{
    assert_true(isnan(total((double[]){1, NAN, 2}, 3)));
    assert_true(isnan(total((double[]){1, 2, -INFINITY}, 3)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(huge_terms_that_cancel_leave_the_smallest_whole),
        cmocka_unit_test(any_split_and_order_gives_the_same_bits),
        cmocka_unit_test(the_result_is_rounded_to_nearest),
        cmocka_unit_test(a_term_that_is_not_finite_is_never_lost),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
