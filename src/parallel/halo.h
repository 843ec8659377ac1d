/* The exchange of HALO cells with the ranks on either side, without blocking. */
#ifndef AMERTA_PARALLEL_HALO_H
#define AMERTA_PARALLEL_HALO_H

#include "numerics/step.h"
#include "parallel/partition.h"
#include "parallel/team.h"

/* Starts as {0}. The requests are persistent and point into the struct, which must not move. */
typedef struct {
    Cell cells;
    bool has_neighbour[SIDES];
    double outgoing[SIDES][2 * HALO], incoming[SIDES][2 * HALO];
    MPI_Request requests[2 * SIDES];
    int request_count;
} Halo;

bool halo_open(Halo *halo, const Team *team, Partition partition, bool periodic, Status *status);
void halo_close(Halo *halo);

/* Between the two, the field may be read, but its ghost cells are not yet up to date. */
bool halo_start(Halo *halo, Field field, Status *status);
bool halo_finish(Halo *halo, Field field, Status *status);

#endif
