#include <string.h>
#include <unistd.h>

#include "solving.h"

enum { STOKER_NX = 500 };

static amerta_solver *stoker(void)
{
    amerta_case *c = NULL;
    amerta_solver *solver = NULL;
    assert_ok(amerta_case_create("case1", &c));
    assert_ok(amerta_solver_create(c, MPI_COMM_WORLD, &solver));
    amerta_case_free(c);
    return solver;
}

TEST(stepping_the_stoker_case_gives_the_papers_figures)
{
    amerta_solver *solver = stoker();
    assert_ok(amerta_solver_step(solver, 100));
    assert_false(amerta_solver_done(solver));
    assert_ok(amerta_solver_step(solver, INT64_MAX));
    assert_true(amerta_solver_done(solver));
    assert_near(measured(solver, "step"), 283, 0);
    assert_near(measured(solver, "time"), 80, 0);
    assert_near(measured(solver, "l1_h"), 28.216725, 5.6e-4);
    amerta_solver_free(solver);
}

TEST(the_callers_arrays_replace_the_state_and_its_exact_solution)
{
    amerta_solver *solver = stoker();
    double h[STOKER_NX];
    double u[STOKER_NX];
    for (int i = 0; i < STOKER_NX; i++) {
        h[i] = 3;
        u[i] = 2;
    }
    assert_ok(amerta_solver_step(solver, 5));
    assert_ok(amerta_solver_set_state(solver, h, u));
    assert_near(measured(solver, "time"), 0, 0);
    assert_near(measured(solver, "momentum_integral"), 3 * 2 * 2000, 0);
    assert_int_equal(amerta_solver_read(solver, "h_analytical", h), AMERTA_BAD_INPUT);
    h[7] = -1;
    assert_int_equal(amerta_solver_set_state(solver, h, u), AMERTA_BAD_INPUT);
    assert_non_null(strstr(amerta_last_error(), "cell 7"));
    amerta_solver_free(solver);
}

TEST(faults_come_back_as_a_status_and_a_message)
{
    amerta_case *c = NULL;
    assert_int_equal(amerta_case_create("no such file", &c), AMERTA_BAD_INPUT);
    assert_null(c);
    assert_ok(amerta_case_create(NULL, &c));
    assert_int_equal(amerta_case_set(c, NULL, "1"), AMERTA_BAD_INPUT);
    assert_int_equal(amerta_run(c, MPI_COMM_NULL, 0), AMERTA_BAD_INPUT);
    assert_ok(amerta_case_set(c, "t_fnal", "1"));
    amerta_solver *solver = NULL;
    assert_int_equal(amerta_solver_create(c, MPI_COMM_WORLD, &solver), AMERTA_BAD_INPUT);
    assert_null(solver);
    assert_non_null(strstr(amerta_last_error(), "t_final"));
    amerta_case_free(c);
}

TEST(a_run_writes_its_files_and_leaves_mpi_running)
{
    char folder[] = "library_XXXXXX";
    assert_non_null(mkdtemp(folder));
    amerta_case *c = NULL;
    assert_ok(amerta_case_create(NULL, &c));
    assert_ok(amerta_case_set(c, "output_dir", folder));
    assert_ok(amerta_case_set(c, "save_csv", "no"));
    assert_ok(amerta_run(c, MPI_COMM_WORLD, 0));
    assert_ok(amerta_run(c, MPI_COMM_WORLD, 1));
    amerta_case_free(c);
    assert_int_equal(chdir(folder), 0);
    assert_int_equal(unlink("saint_venant.nc"), 0);
    assert_int_equal(unlink("saint_venant.log"), 0);
    assert_int_equal(chdir(".."), 0);
    assert_int_equal(rmdir(folder), 0);
}

TEST(the_exact_solution_at_the_dam_is_ritters)
{
    double h = 0;
    double u = 0;
    assert_ok(amerta_exact(9.81, 9, 0, 0, 0, 5, 1, &(double){0}, &h, &u));
    assert_near(h, 4, 1e-14);
    assert_near(u, sqrt(9.81 * 4), 1e-14);
    assert_int_equal(amerta_exact(9.81, -1, 0, 0, 0, 5, 1, &(double){0}, &h, &u), AMERTA_BAD_INPUT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stepping_the_stoker_case_gives_the_papers_figures),
        cmocka_unit_test(the_callers_arrays_replace_the_state_and_its_exact_solution),
        cmocka_unit_test(faults_come_back_as_a_status_and_a_message),
        cmocka_unit_test(a_run_writes_its_files_and_leaves_mpi_running),
        cmocka_unit_test(the_exact_solution_at_the_dam_is_ritters),
    };
    return cmocka_run_group_tests(tests, start_mpi, end_mpi);
}
