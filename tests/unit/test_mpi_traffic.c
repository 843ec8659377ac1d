/* What a step sends, counted through MPI's profiling interface. CTest runs it on several ranks. */
#include "solving.h"

static struct {
    int reductions, reduced_numbers, halo_messages, parcels, other_collectives;
} traffic;

int MPI_Allreduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
                  MPI_Comm comm)
{
    traffic.reductions++;
    traffic.reduced_numbers += count;
    return PMPI_Allreduce(sendbuf, recvbuf, count, datatype, op, comm);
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

int MPI_Allgather(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
                  int recvcount, MPI_Datatype recvtype, MPI_Comm comm)
{
    traffic.other_collectives++;
    return PMPI_Allgather(sendbuf, sendcount, sendtype, recvbuf, recvcount, recvtype, comm);
}

int MPI_Isend(const void *buf, int count, MPI_Datatype datatype, int dest, int tag, MPI_Comm comm,
              MPI_Request *request)
{
    traffic.halo_messages += datatype == MPI_DOUBLE;
    traffic.parcels += datatype != MPI_DOUBLE;
    return PMPI_Isend(buf, count, datatype, dest, tag, comm, request);
}

/* Counts the traffic of this many steps, and checks what every step must send. Returns the ranks.
 */
static int take_steps(int stages, const char *skips, int cells_a_rank, int steps)
{
    int rank;
    int size;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    amerta_case *c = NULL;
    amerta_solver *solver = NULL;
    assert_ok(amerta_case_create("case1", &c));
    assert_ok(amerta_case_set(c, "scheme", stages == 1 ? "hancock" : "muscl-hllc"));
    assert_ok(amerta_case_set(c, "skip_undisturbed", skips));
    set_number(c, "nx", cells_a_rank * size);
    assert_ok(amerta_solver_create(c, MPI_COMM_WORLD, &solver));
    traffic.reductions = traffic.reduced_numbers = 0;
    traffic.halo_messages = traffic.parcels = traffic.other_collectives = 0;
    assert_ok(amerta_solver_step(solver, steps));
    amerta_solver_free(solver);
    amerta_case_free(c);

    assert_int_equal(traffic.reductions, steps);
    assert_int_equal(traffic.reduced_numbers, 3 * steps);
    assert_int_equal(traffic.halo_messages, steps * stages * ((rank > 0) + (rank < size - 1)));
    return size;
}

TEST(a_step_is_one_small_reduction_and_a_message_to_each_neighbour_a_stage)
{
    for (int stages = 1; stages <= 2; stages++) {
        take_steps(stages, "false", 200, 50);
        assert_int_equal(traffic.parcels, 0);
        assert_in_range(traffic.other_collectives, 0, 1); /* the verdict of the whole call */
    }
}

TEST(sharing_the_disturbed_cells_adds_messages_only_now_and_then)
{
    enum { STEPS = 400, COLLECTIVES_A_REVIEW = 3, STEPS_A_REVIEW = 25 };
    for (int stages = 1; stages <= 2; stages++) {
        const int ranks = take_steps(stages, "true", 2000, STEPS);
        assert_int_equal(traffic.parcels > 0, ranks > 2);
        assert_in_range(traffic.other_collectives, 1,
                        COLLECTIVES_A_REVIEW * STEPS / STEPS_A_REVIEW);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_step_is_one_small_reduction_and_a_message_to_each_neighbour_a_stage),
        cmocka_unit_test(sharing_the_disturbed_cells_adds_messages_only_now_and_then),
    };
    return cmocka_run_group_tests(tests, start_mpi, end_mpi);
}
