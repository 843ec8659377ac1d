/* The searches for the root of a falling function. */
#include <stdbool.h>

#include "base/root.h"
#include "testing.h"

/* 1 - (x / root)^power, which also falls by `jump` at the root, after staying level from `plateau`
 * times the root up to it. */
typedef struct {
    double root, power, jump, plateau;
    int *calls;
} Curve;

static double curve_at(double x, const void *context)
{
    const Curve *curve = context;
    ++*curve->calls;
    const double share = x / curve->root;
    return share < 1 ? 1 - pow(fmin(share, curve->plateau), curve->power)
                     : 1 - pow(share, curve->power) - curve->jump;
}

TEST(a_smooth_root_close_to_the_guess_takes_at_most_six_evaluations)
{
    uint64_t seed = 1;
    for (int trial = 0; trial < 2000; trial++) {
        const Curve curve = {log_uniform(&seed, 1e-9, 1e6), uniform(&seed, 0.5, 3), 0, 1,
                             &(int){0}};
        const double guess = curve.root * uniform(&seed, 0.99, 1.01);
        assert_near(falling_root_near(curve_at, &curve, guess) / curve.root, 1, 1e-12);
        assert_in_range(*curve.calls, 2, 6);
    }
}

TEST(any_guess_finds_the_root_and_a_jump_is_met_from_its_far_side)
{
    uint64_t seed = 2;
    for (int trial = 0; trial < 20000; trial++) {
        Curve curve = {log_uniform(&seed, 1e-6, 1e4), uniform(&seed, 0.3, 4), 0, 1, &(int){0}};
        const bool jumps = trial % 2;
        if (jumps) {
            curve.jump = log_uniform(&seed, 1e-6, 1e3);
            curve.plateau = 1 - log_uniform(&seed, 1e-6, 0.9);
        }
        const double guess = curve.root * log_uniform(&seed, 1e-3, 1e3);
        const double found[] = {falling_root(curve_at, &curve, 0, guess),
                                falling_root_near(curve_at, &curve, guess),
                                falling_root_from(curve_at, &curve, (RootPoint){0, 1}, guess)};
        for (int k = 0; k < 3; k++) {
            assert_near(found[k] / curve.root, 1, 1e-12);
            assert_true(!jumps || found[k] >= curve.root);
        }
    }
}

/* It falls through zero at 1, 3, 5 and so on. */
static double wave(double x, const void *context)
{
    (void)context;
    return sin(M_PI * x);
}

/* The same, but positive at 0. */
static double lifted_wave(double x, const void *context)
{
    return wave(x, context) + exp(-10 * x);
}

TEST(of_several_roots_the_one_beside_the_guess_is_found)
{
    for (int root = 1; root < 20; root += 2) {
        assert_near(falling_root_near(wave, NULL, 0.99 * root), root, 1e-11);
        assert_near(falling_root_near(wave, NULL, 1.01 * root), root, 1e-11);
    }
}

/* Far from the guess, the choice among several roots must not depend on where a secant leads. */
TEST(a_root_that_is_not_beside_the_guess_is_that_of_the_plain_search)
{
    for (int k = 0; k < 100; k++) {
        const double guess = 5.2 + 0.007 * k;
        assert_true(falling_root_near(lifted_wave, NULL, guess) ==
                    falling_root(lifted_wave, NULL, 0, guess * (1 - 1.0 / 64)));
    }
}

static double never_positive(double x, const void *context)
{
    return *(const double *)context - x;
}

TEST(a_function_that_is_not_positive_at_zero_has_its_root_there)
{
    for (int k = 0; k < 2; k++) {
        const double at_zero = -k;
        assert_true(falling_root_from(never_positive, &at_zero, (RootPoint){0, at_zero}, 1) == 0);
        assert_true(falling_root_near(never_positive, &at_zero, 1) == 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_smooth_root_close_to_the_guess_takes_at_most_six_evaluations),
        cmocka_unit_test(any_guess_finds_the_root_and_a_jump_is_met_from_its_far_side),
        cmocka_unit_test(of_several_roots_the_one_beside_the_guess_is_found),
        cmocka_unit_test(a_root_that_is_not_beside_the_guess_is_that_of_the_plain_search),
        cmocka_unit_test(a_function_that_is_not_positive_at_zero_has_its_root_there),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
