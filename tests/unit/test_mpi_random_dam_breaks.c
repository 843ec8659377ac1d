/* Properties of scheme = hancock on random Riemann data, in both of its kernels. */
#include <stdbool.h>

#include "exact/riemann.h"
#include "solving.h"

static const double G = 9.81;
static const double LENGTH = 1000;
enum { NX = 120, TRIALS = SANITIZED ? 150 : 1500 };

typedef struct {
    double h[NX], u[NX], u_max[NX];
} Outcome;

static Water random_water(uint64_t *seed)
{
    const double kind = uniform(seed, 0, 1);
    const double h = kind < 0.15  ? 0
                     : kind < 0.5 ? uniform(seed, 0, 1000)
                                  : log_uniform(seed, 1e-7, 1000);
    const double froude = uniform(seed, -1, 1) * (uniform(seed, 0, 1) < 0.5 ? 20 : 2);
    return (Water){h, froude * sqrt(G * h)};
}

/* Checks depth and mass on the way. A width sends the case to the channel kernel. */
static void solve(Water left, Water right, double t_final, bool in_channel, Outcome *outcome)
{
    amerta_case *c = NULL;
    assert_ok(amerta_case_create(NULL, &c));
    assert_ok(amerta_case_set(c, "scheme", "hancock"));
    const char *keys[] = {"h_left", "u_left", "h_right", "u_right", "t_final", "L", "nx", "width"};
    const double values[] = {left.h, left.u, right.h, right.u, t_final, LENGTH, NX, 1};
    for (int k = 0; k < 7 + in_channel; k++) {
        set_number(c, keys[k], values[k]);
    }
    amerta_solver *solver = NULL;
    assert_ok(amerta_solver_create(c, MPI_COMM_SELF, &solver));
    const double mass = measured(solver, "mass_integral");
    for (int step = 0; !amerta_solver_done(solver); step++) {
        assert_true(step < NX);
        assert_ok(amerta_solver_step(solver, 1));
        assert_ok(amerta_solver_read(solver, "h", outcome->h));
        for (int i = 0; i < NX; i++) {
            assert_true(outcome->h[i] >= 0);
        }
    }
    assert_near(measured(solver, "mass_residual"), 0, 1e-14 * mass);
    assert_ok(amerta_solver_read(solver, "u", outcome->u));
    assert_ok(amerta_solver_read(solver, "u_max", outcome->u_max));
    amerta_solver_free(solver);
    amerta_case_free(c);
}

static void check_random_problems(uint64_t seed, bool in_channel)
{
    for (int trial = 0; trial < TRIALS; trial++) {
        const Water left = random_water(&seed);
        const Water right = random_water(&seed);
        const Riemann exact = riemann_solve(G, left, right);
        const double speed = riemann_greatest_speed(&exact);
        const double t_final = speed > 0 ? 0.45 * LENGTH / speed : 1;
        Outcome outcome;
        Outcome mirrored;
        solve(left, right, t_final, in_channel, &outcome);
        solve((Water){right.h, -right.u}, (Water){left.h, -left.u}, t_final, in_channel, &mirrored);
        for (int i = 0; i < NX; i++) {
            assert_near(outcome.u_max[i], 0, 1.05 * speed);
            assert_near(outcome.h[i], mirrored.h[NX - 1 - i], 0);
            assert_near(outcome.u[i], -mirrored.u[NX - 1 - i], 0);
        }
    }
}

TEST(flat_runs_stay_positive_conservative_bounded_and_symmetric)
{
    check_random_problems(1, false);
}

TEST(channel_runs_stay_positive_conservative_bounded_and_symmetric)
{
    check_random_problems(2, true);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(flat_runs_stay_positive_conservative_bounded_and_symmetric),
        cmocka_unit_test(channel_runs_stay_positive_conservative_bounded_and_symmetric),
    };
    return cmocka_run_group_tests(tests, start_mpi, end_mpi);
}
