/* The exchange of HALO cells with the ranks on either side, without blocking. */
#ifndef AMERTA_PARALLEL_HALO_H
#define AMERTA_PARALLEL_HALO_H

#include "numerics/step.h"
#include "parallel/team.h"

typedef struct {
    MPI_Comm comm;
    Cell cells;
    int neighbour[SIDES];
    double outgoing[SIDES][2 * HALO], incoming[SIDES][2 * HALO];
    MPI_Request requests[2 * SIDES];
    int request_count;
} Halo;

/* `neighbours` are ranks, or MPI_PROC_NULL. Of a rank's halos, one at a time may use each side. */
Halo halo_of(const Team *team, Cell cells, const int neighbours[SIDES]);

static inline bool halo_joins(const Halo *halo, Side side)
{
    return halo->cells > 0 && halo->neighbour[side] != MPI_PROC_NULL;
}

static inline bool halo_is_needed(const Halo *halo)
{
    return halo_joins(halo, LEFT) || halo_joins(halo, RIGHT);
}

/* Between the two, the field may be read, but its ghost cells are not yet up to date. */
bool halo_start(Halo *halo, Field field, Status *status);
bool halo_finish(Halo *halo, Field field, Status *status);

#endif
