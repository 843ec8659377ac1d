/* The ranks that run one job, and how they agree. Every function that takes a Team is collective,
 * and succeeds or fails on all ranks alike unless the status is `stranded`. */
#ifndef AMERTA_PARALLEL_TEAM_H
#define AMERTA_PARALLEL_TEAM_H

#include <mpi.h>

#include "base/status.h"
#include "numerics/sum.h"

typedef struct {
    MPI_Comm comm;        /* a private copy of the caller's, on which errors are returned */
    MPI_Comm status_comm; /* another, so that team_agree never meets a different collective */
    int rank, size;
} Team;

bool team_open(Team *team, MPI_Comm comm, Status *status);
void team_close(Team *team);

/* Rank 0 does what only one rank may: it reads the input and writes the text files. */
static inline bool team_leads(const Team *team)
{
    return team->rank == 0;
}

/* Whether all ranks are fine. If not, all take the status of the lowest rank that failed. A rank
 * that has failed waits only so long for the others, and then is `stranded`. */
bool team_agree(const Team *team, Status *status);

/* Like team_agree, with no limit on the wait. Use it where every rank is sure to arrive, however
 * late. */
bool team_agree_patiently(const Team *team, Status *status);

/* Checks the result of an MPI call. Not collective. A failure is `stranded`. */
bool mpi_ok(int result, const char *call, Status *status);

/* These work in place, and give every rank the result. */
bool team_broadcast(const Team *team, void *bytes, size_t count, Status *status); /* from rank 0 */
bool team_reduce(const Team *team, void *values, int count, MPI_Datatype type, MPI_Op operation,
                 Status *status);
bool team_max(const Team *team, double *values, int count, Status *status);
bool team_sum(const Team *team, Sum *sums, int count, Status *status);

/* The greatest value, and the least index that comes with it on any rank. */
bool team_max_at(const Team *team, double *value, int64_t *index, Status *status);

#endif
