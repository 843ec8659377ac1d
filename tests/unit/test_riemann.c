#include "exact/riemann.h"
#include "testing.h"

static const double G = 9.81;
enum { TRIALS = 20000 };

static Water random_water(uint64_t *seed)
{
    const double h = uniform(seed, 0, 1) < 0.1 ? 0 : log_uniform(seed, 1e-6, 1e3);
    return (Water){h, uniform(seed, -1, 1) * log_uniform(seed, 0.1, 20) * sqrt(G * h)};
}

static Riemann random_problem(uint64_t *seed)
{
    const Water left = random_water(seed);
    return riemann_solve(G, left, random_water(seed));
}

static double momentum_flux(Water w)
{
    return w.h * w.u * w.u + 0.5 * G * w.h * w.h;
}

TEST(shocks_obey_the_jump_and_entropy_conditions)
{
    uint64_t seed = 1;
    int shocks = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        const Riemann problem = random_problem(&seed);
        const double speed = riemann_greatest_speed(&problem);
        for (Side side = LEFT; side < SIDES; side++) {
            const Water a = problem.side[side];
            const Water b = problem.star;
            if (b.h <= a.h) {
                continue;
            }
            const double s = problem.wave[side].head;
            const double sign = side == LEFT ? -1 : 1;
            assert_near(b.h * b.u - a.h * a.u, s * (b.h - a.h), 1e-13 * b.h * speed);
            assert_near(momentum_flux(b) - momentum_flux(a), s * (b.h * b.u - a.h * a.u),
                        1e-13 * b.h * speed * speed);
            assert_true(sign * (s - a.u) >= sqrt(G * a.h) && sign * (s - b.u) <= sqrt(G * b.h));
            shocks++;
        }
    }
    assert_true(shocks > TRIALS / 4);
}

TEST(rarefactions_keep_their_invariant_and_follow_the_characteristics)
{
    uint64_t seed = 2;
    int fans = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        const Riemann problem = random_problem(&seed);
        const double tolerance = 1e-13 * riemann_greatest_speed(&problem);
        for (Side side = LEFT; side < SIDES; side++) {
            const Water from = problem.side[side];
            const Wave wave = problem.wave[side];
            if (problem.star.h >= from.h) {
                continue;
            }
            const double sign = side == LEFT ? -1 : 1;
            const double xi = wave.head + uniform(&seed, 0.01, 0.99) * (wave.tail - wave.head);
            const Water w = riemann_sample(&problem, 3 * xi, 3);
            const double invariant = from.u - sign * 2 * sqrt(G * from.h);
            assert_near(w.u - sign * 2 * sqrt(G * w.h), invariant, tolerance);
            assert_near(w.u + sign * sqrt(G * w.h), xi, tolerance);
            if (problem.star.h > 0) {
                assert_near(problem.star.u - sign * 2 * sqrt(G * problem.star.h), invariant,
                            tolerance);
            }
            fans++;
        }
    }
    assert_true(fans > TRIALS / 4);
}

TEST(the_sampled_solution_conserves_mass)
{
    enum { POINTS = 20000 };
    uint64_t seed = 3;
    for (int trial = 0; trial < 300; trial++) {
        const Riemann problem = random_problem(&seed);
        const Water *side = problem.side;
        const double reach = 1.01 * riemann_greatest_speed(&problem);
        double mass = 0;
        for (int k = 0; k < POINTS; k++) {
            mass += riemann_sample(&problem, reach * (2 * (k + 0.5) / POINTS - 1), 1).h;
        }
        const double expected =
            side[LEFT].h * (reach + side[LEFT].u) + side[RIGHT].h * (reach - side[RIGHT].u);
        const double deepest = fmax(problem.star.h, side[LEFT].h + side[RIGHT].h);
        assert_near(mass * 2 * reach / POINTS, expected, 4 * deepest * reach / POINTS);
    }
}

TEST(the_star_state_of_stokers_problem_is_the_papers)
{
    const Riemann problem = riemann_solve(G, (Water){10, 0}, (Water){2, 0});
    assert_near(problem.star.h, 5.0787143, 1e-7);
    assert_near(problem.star.u, 5.692122, 1e-6);
}

TEST(a_dry_side_gives_ritters_solution_in_either_direction)
{
    const double c = sqrt(G * 9);
    const Riemann rightward = riemann_solve(G, (Water){9, 0}, (Water){0, 5});
    const Riemann leftward = riemann_solve(G, (Water){0, 5}, (Water){9, 0});
    assert_near(riemann_sample(&rightward, 0, 1).h, 4, 1e-14);
    assert_near(riemann_sample(&leftward, 0, 1).u, -2 * c / 3, 1e-14);
    assert_near(rightward.wave[LEFT].tail, 2 * c, 1e-14);
    const Water beyond = riemann_sample(&leftward, -2.001 * c, 1);
    assert_true(beyond.h == 0 && beyond.u == 0);
}

TEST(streams_that_part_fast_enough_leave_a_dry_gap)
{
    const double c = sqrt(G);
    const Riemann problem = riemann_solve(G, (Water){1, -3 * c}, (Water){1, 3 * c});
    assert_true(riemann_sample(&problem, 0.999 * c, 1).h == 0);
    assert_true(riemann_sample(&problem, -1.001 * c, 1).h > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shocks_obey_the_jump_and_entropy_conditions),
        cmocka_unit_test(rarefactions_keep_their_invariant_and_follow_the_characteristics),
        cmocka_unit_test(the_sampled_solution_conserves_mass),
        cmocka_unit_test(the_star_state_of_stokers_problem_is_the_papers),
        cmocka_unit_test(a_dry_side_gives_ritters_solution_in_either_direction),
        cmocka_unit_test(streams_that_part_fast_enough_leave_a_dry_gap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
