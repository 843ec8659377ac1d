/* The requests are not persistent ones. Within a node, Open MPI completes a persistent send only
 * once the receiver calls MPI again, which would make a barrier of every stage. */
#include "parallel/halo.h"

Halo halo_of(const Team *team, Cell cells, const int neighbours[SIDES])
{
    return (Halo){team->comm, cells, .neighbour = {neighbours[LEFT], neighbours[RIGHT]}};
}

static bool start_side(Halo *halo, Side side, Field field, Status *status)
{
    for (Cell k = 0; k < HALO; k++) {
        const Cell cell = halo->cells < HALO ? 0 : side == LEFT ? k : halo->cells - HALO + k;
        halo->outgoing[side][k] = field.area[cell];
        halo->outgoing[side][HALO + k] = field.discharge[cell];
    }
    /* The tag is the side that a message arrives on: both neighbours may be the same rank. */
    MPI_Request *pair = &halo->requests[halo->request_count];
    halo->request_count += 2;
    return mpi_ok(MPI_Irecv(halo->incoming[side], 2 * HALO, MPI_DOUBLE, halo->neighbour[side],
                            (int)side, halo->comm, &pair[0]),
                  "MPI_Irecv", status) &&
           mpi_ok(MPI_Isend(halo->outgoing[side], 2 * HALO, MPI_DOUBLE, halo->neighbour[side],
                            side == LEFT ? RIGHT : LEFT, halo->comm, &pair[1]),
                  "MPI_Isend", status);
}

bool halo_start(Halo *halo, Field field, Status *status)
{
    halo->request_count = 0;
    return (!halo_joins(halo, LEFT) || start_side(halo, LEFT, field, status)) &&
           (!halo_joins(halo, RIGHT) || start_side(halo, RIGHT, field, status));
}

bool halo_finish(Halo *halo, Field field, Status *status)
{
    if (!mpi_ok(MPI_Waitall(halo->request_count, halo->requests, MPI_STATUSES_IGNORE),
                "MPI_Waitall", status)) {
        return false;
    }
    for (Side side = LEFT; side < SIDES; side++) {
        for (Cell k = 0; k < HALO && halo_joins(halo, side); k++) {
            const Cell ghost = side == LEFT ? k - HALO : halo->cells + k;
            field.area[ghost] = halo->incoming[side][k];
            field.discharge[ghost] = halo->incoming[side][HALO + k];
        }
    }
    return true;
}
