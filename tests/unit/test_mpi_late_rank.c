/* A rank with a bad argument waits for the others however late they come. Run on two ranks. */
#include <stdbool.h>
#include <string.h>
#include <unistd.h>

#include "solving.h"

enum { NX = 500, HASTE = 100, LATE_MICROSECONDS = 300000 };

/* The library sees half a minute pass while a rank is late. */
double MPI_Wtime(void)
{
    return HASTE * PMPI_Wtime();
}

/* Returns whether this is the rank that is to be at fault. */
static bool hold_back_the_others(void)
{
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    if (rank > 0) {
        usleep(LATE_MICROSECONDS);
    }
    return rank == 0;
}

TEST(one_ranks_bad_argument_is_bad_input_on_all)
{
    amerta_case *c = NULL;
    amerta_solver *solver = NULL;
    assert_ok(amerta_case_create("case1", &c));
    assert_int_equal(
        amerta_solver_create(c, MPI_COMM_WORLD, hold_back_the_others() ? NULL : &solver),
        AMERTA_BAD_INPUT);
    assert_ok(amerta_solver_create(c, MPI_COMM_WORLD, &solver));

    double h[NX] = {hold_back_the_others() ? -1 : 1};
    const double u[NX] = {0};
    assert_int_equal(amerta_solver_set_state(solver, h, u), AMERTA_BAD_INPUT);
    assert_non_null(strstr(amerta_last_error(), "cell 0"));

    const char *name = hold_back_the_others() ? "tiem" : "time";
    assert_int_equal(amerta_solver_measure(solver, name, h), AMERTA_BAD_INPUT);

    assert_ok(amerta_solver_step(solver, INT64_MAX));
    assert_near(measured(solver, "step"), 283, 0);
    amerta_solver_free(solver);
    amerta_case_free(c);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_ranks_bad_argument_is_bad_input_on_all)};
    return cmocka_run_group_tests(tests, start_mpi, end_mpi);
}
