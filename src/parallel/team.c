#include "parallel/team.h"

#include <limits.h>
#include <time.h>

/* A rank that has failed waits this many seconds for the others. The wait needs a limit because a
 * parallel I/O call that fails on one rank may never return on the others. */
static const double PATIENCE = 10;

bool mpi_ok(int result, const char *call, Status *status)
{
    if (result == MPI_SUCCESS) {
        return true;
    }
    char reason[MPI_MAX_ERROR_STRING];
    int length = 0;
    const bool known = MPI_Error_string(result, reason, &length) == MPI_SUCCESS;
    status->stranded = true;
    return status_fail(status, STATUS_FAILED, "%s failed: %s", call, known ? reason : "no reason");
}

static bool duplicate(MPI_Comm comm, MPI_Comm *copy, Status *status)
{
    return mpi_ok(MPI_Comm_dup(comm, copy), "MPI_Comm_dup", status) &&
           mpi_ok(MPI_Comm_set_errhandler(*copy, MPI_ERRORS_RETURN), "MPI_Comm_set_errhandler",
                  status);
}

bool team_open(Team *team, MPI_Comm comm, Status *status)
{
    *team = (Team){.comm = MPI_COMM_NULL, .status_comm = MPI_COMM_NULL};
    return duplicate(comm, &team->comm, status) && duplicate(comm, &team->status_comm, status) &&
           mpi_ok(MPI_Comm_rank(team->comm, &team->rank), "MPI_Comm_rank", status) &&
           mpi_ok(MPI_Comm_size(team->comm, &team->size), "MPI_Comm_size", status);
}

void team_close(Team *team)
{
    if (team->comm != MPI_COMM_NULL) {
        MPI_Comm_free(&team->comm);
    }
    if (team->status_comm != MPI_COMM_NULL) {
        MPI_Comm_free(&team->status_comm);
    }
}

static bool wait_with_patience(MPI_Request *request, Status *status)
{
    const double deadline = MPI_Wtime() + PATIENCE;
    int done = 0;
    while (mpi_ok(MPI_Test(request, &done, MPI_STATUS_IGNORE), "MPI_Test", status) && !done &&
           MPI_Wtime() < deadline) {
        nanosleep(&(struct timespec){.tv_nsec = 100000}, NULL);
    }
    status->stranded |= !done;
    return done;
}

bool team_agree(const Team *team, Status *status)
{
    if (status->stranded) {
        return false;
    }
    /* This is not on the stack, because a request that has been abandoned may still write to it. */
    static _Thread_local int first_failed;
    first_failed = status_ok(status) ? team->size : team->rank;
    MPI_Request request;
    if (!mpi_ok(MPI_Iallreduce(MPI_IN_PLACE, &first_failed, 1, MPI_INT, MPI_MIN, team->status_comm,
                               &request),
                "MPI_Iallreduce", status)) {
        return false;
    }
    const bool heard = status_ok(status)
                           ? mpi_ok(MPI_Wait(&request, MPI_STATUS_IGNORE), "MPI_Wait", status)
                           : wait_with_patience(&request, status);
    if (heard && first_failed < team->size) {
        mpi_ok(MPI_Bcast(status, sizeof *status, MPI_BYTE, first_failed, team->status_comm),
               "MPI_Bcast", status);
    }
    return status_ok(status);
}

bool team_agree_patiently(const Team *team, Status *status)
{
    return !status->stranded && mpi_ok(MPI_Barrier(team->status_comm), "MPI_Barrier", status) &&
           team_agree(team, status);
}

bool team_broadcast(const Team *team, void *bytes, size_t count, Status *status)
{
    if (count > INT_MAX) {
        return status_fail(status, STATUS_FAILED, "%zu bytes are too many to broadcast", count);
    }
    return mpi_ok(MPI_Bcast(bytes, (int)count, MPI_BYTE, 0, team->comm), "MPI_Bcast", status);
}

bool team_reduce(const Team *team, void *values, int count, MPI_Datatype type, MPI_Op operation,
                 Status *status)
{
    return mpi_ok(MPI_Allreduce(MPI_IN_PLACE, values, count, type, operation, team->comm),
                  "MPI_Allreduce", status);
}

bool team_max(const Team *team, double *values, int count, Status *status)
{
    return team_reduce(team, values, count, MPI_DOUBLE, MPI_MAX, status);
}

bool team_sum(const Team *team, Sum *sums, int count, Status *status)
{
    for (int i = 0; i < count; i++) {
        sum_carry(&sums[i]);
    }
    const int words = count * (int)(sizeof(Sum) / sizeof(int64_t));
    if (!team_reduce(team, sums, words, MPI_INT64_T, MPI_SUM, status)) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        sum_carry(&sums[i]);
    }
    return true;
}

bool team_max_at(const Team *team, double *value, int64_t *index, Status *status)
{
    const double own = *value;
    if (!team_max(team, value, 1, status)) {
        return false;
    }
    *index = own == *value ? *index : INT64_MAX;
    return team_reduce(team, index, 1, MPI_INT64_T, MPI_MIN, status);
}
