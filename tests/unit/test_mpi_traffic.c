/* What a step sends, counted through MPI's profiling interface. CTest runs it on several ranks. */
#include "solving.h"

static struct {
    int reductions, reduced_numbers, halo_messages, other_collectives;
} traffic;

int MPI_Allreduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
                  MPI_Comm comm)
{
    traffic.reductions++;
    traffic.reduced_numbers += count;
    return PMPI_Allreduce(sendbuf, recvbuf, count, datatype, op, comm);
}

int MPI_Startall(int count, MPI_Request array_of_requests[])
{
    traffic.halo_messages += count / 2; /* a send and a receive each */
    return PMPI_Startall(count, array_of_requests);
}

int MPI_Iallreduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
                   MPI_Comm comm, MPI_Request *request)
{
    traffic.other_collectives++;
    return PMPI_Iallreduce(sendbuf, recvbuf, count, datatype, op, comm, request);
}

int MPI_Bcast(void *buffer, int count, MPI_Datatype datatype, int root, MPI_Comm comm)
{
    traffic.other_collectives++;
    return PMPI_Bcast(buffer, count, datatype, root, comm);
}

/* The traffic of this many steps. */
static void take_steps(const char *scheme, int steps)
{
    amerta_case *c = NULL;
    amerta_solver *solver = NULL;
    assert_ok(amerta_case_create("case1", &c));
    assert_ok(amerta_case_set(c, "scheme", scheme));
    assert_ok(amerta_solver_create(c, MPI_COMM_WORLD, &solver));
    traffic.reductions = traffic.reduced_numbers = 0;
    traffic.halo_messages = traffic.other_collectives = 0;
    assert_ok(amerta_solver_step(solver, steps));
    amerta_solver_free(solver);
    amerta_case_free(c);
}

TEST(a_step_is_one_small_reduction_and_a_message_to_each_neighbour_a_stage)
{
    enum { STEPS = 50 };
    int rank;
    int size;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    const int neighbours = (rank > 0) + (rank < size - 1);
    for (int stages = 1; stages <= 2; stages++) {
        take_steps(stages == 1 ? "hancock" : "muscl-hllc", STEPS);
        assert_int_equal(traffic.reductions, STEPS);
        assert_int_equal(traffic.reduced_numbers, 2 * STEPS);
        assert_int_equal(traffic.halo_messages, STEPS * stages * neighbours);
        assert_in_range(traffic.other_collectives, 0, 1); /* the verdict of the whole call */
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_step_is_one_small_reduction_and_a_message_to_each_neighbour_a_stage),
    };
    return cmocka_run_group_tests(tests, start_mpi, end_mpi);
}
