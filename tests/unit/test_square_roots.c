/* The root by Newton's method has the bits that IEEE 754 requires. */
#include <float.h>

#include "numerics/simd/kernels.h"
#include "testing.h"

/* A vector in which one lane is doubtful goes to the divider, so each number fills one alone. */
static void assert_rounded_correctly(double x)
{
    double from[GRAIN];
    double to[GRAIN];
    for (int lane = 0; lane < GRAIN; lane++) {
        from[lane] = x;
    }
    vector_set(0)->divider_probe(ROOT_OFF_DIVIDER, from, to, GRAIN);
    const double root = sqrt(x);
    if (isnan(root) ? !isnan(to[0]) : to[0] != root || signbit(to[0]) != signbit(root)) {
        fail_msg("the root of %a is %a, not %a", x, root, to[0]);
    }
}

TEST(random_numbers_of_every_size)
{
    uint64_t seed = 3;
    for (int trial = 0; trial < 2000000; trial++) {
        assert_rounded_correctly(ldexp(uniform(&seed, 1, 2), (int)uniform(&seed, -1075, 1024)));
    }
}

TEST(zeros_extremes_and_numbers_without_a_root)
{
    const double cases[] = {0, -0.0, DBL_TRUE_MIN, DBL_MIN, DBL_MAX, INFINITY, -1, NAN, 1, 4};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        assert_rounded_correctly(cases[k]);
        assert_rounded_correctly(nextafter(cases[k], 0));
        assert_rounded_correctly(nextafter(cases[k], INFINITY));
    }
}

/* An odd m with m^2 = k modulo 2^64, for k = 1 modulo 8, a bit at a time (Hensel). */
static uint64_t root_modulo(uint64_t k)
{
    uint64_t m = 1;
    for (int bit = 3; bit < 64; bit++) {
        m += ((m * m - k) >> bit & 1) << (bit - 1);
    }
    return m;
}

/* An odd m of 54 bits lies half way between two doubles. If m^2 - k ends in enough zeros to be a
 * double, its root misses m by only k parts in 2^108 (Kahan). */
TEST(roots_that_lie_almost_half_way_between_two_doubles)
{
    const uint64_t top = (uint64_t)1 << 53;
    for (int64_t k = 1 - 80000; k < 80000; k += 8) {
        const uint64_t m = root_modulo((uint64_t)k);
        const uint64_t below[] = {(m % top + top) / 2, (-m % top + top) / 2};
        for (int n = 0; n < 2; n++) {
            assert_rounded_correctly((double)below[n] * (double)(below[n] + 1));
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_numbers_of_every_size),
        cmocka_unit_test(zeros_extremes_and_numbers_without_a_root),
        cmocka_unit_test(roots_that_lie_almost_half_way_between_two_doubles),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
