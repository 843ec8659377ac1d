/* The exchange of HALO cells with the ranks on either side, without blocking. */
#ifndef AMERTA_PARALLEL_HALO_H
#define AMERTA_PARALLEL_HALO_H

#include "numerics/step.h"
#include "parallel/team.h"

/* Starts as {0}. The requests are persistent and point into the struct, which must not move. */
typedef struct {
    Cell cells;
    bool has_neighbour[SIDES];
    double outgoing[SIDES][2 * HALO], incoming[SIDES][2 * HALO];
    MPI_Request requests[2 * SIDES];
    int request_count;
} Halo;

/* `neighbours` are ranks, or MPI_PROC_NULL. Of a rank's halos, one at a time may use each side. */
bool halo_open(Halo *halo, const Team *team, Cell cells, const int neighbours[SIDES],
               Status *status);
void halo_close(Halo *halo);

/* Between the two, the field may be read, but its ghost cells are not yet up to date. */
bool halo_start(Halo *halo, Field field, Status *status);
bool halo_finish(Halo *halo, Field field, Status *status);

#endif
