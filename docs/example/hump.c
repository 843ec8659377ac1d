/* A hump of water collapses between two walls: libamerta with the caller's own initial arrays. */
#include <amerta/amerta.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void check(amerta_status status)
{
    if (status != AMERTA_OK) {
        fprintf(stderr, "%s\n", amerta_last_error());
        MPI_Abort(MPI_COMM_WORLD, 1);
    }
}

int main(int argc, char **argv)
{
    int support;
    int rank;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &support);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);

    amerta_case *c;
    check(amerta_case_create(NULL, &c));
    check(amerta_case_set(c, "L", "100"));
    check(amerta_case_set(c, "t_final", "20"));
    check(amerta_case_set(c, "bc_left", "wall"));
    check(amerta_case_set(c, "bc_right", "wall"));
    amerta_solver *solver;
    check(amerta_solver_create(c, MPI_COMM_WORLD, &solver));
    amerta_case_free(c);

    int64_t first;
    size_t count;
    amerta_solver_cells(solver, &first, &count);
    double *x = calloc(3 * count + 1, sizeof *x);
    check(x ? amerta_solver_read(solver, "x", x) : AMERTA_FAILED);
    double *h = x + count;
    double *u = h + count;
    for (size_t i = 0; x && i < count; i++) {
        h[i] = 1 + exp(-pow((x[i] - 50) / 5, 2));
    }
    check(amerta_solver_set_state(solver, h, u));

    while (!amerta_solver_done(solver)) {
        double time;
        double mass;
        check(amerta_solver_step(solver, 100));
        check(amerta_solver_measure(solver, "time", &time));
        check(amerta_solver_measure(solver, "mass_integral", &mass));
        if (rank == 0) {
            printf("t = %6.3f s, volume = %.12f m2\n", time, mass);
        }
    }
    free(x);
    amerta_solver_free(solver);
    MPI_Finalize();
    return 0;
}
