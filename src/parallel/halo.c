#include "parallel/halo.h"

bool halo_open(Halo *halo, const Team *team, Cell cells, const int neighbours[SIDES],
               Status *status)
{
    *halo = (Halo){.cells = cells};
    for (Side side = LEFT; side < SIDES && cells > 0; side++) {
        const int neighbour = neighbours[side];
        halo->has_neighbour[side] = neighbour != MPI_PROC_NULL;
        if (!halo->has_neighbour[side]) {
            continue;
        }
        /* The tag is the side that a message arrives on: both neighbours may be the same rank. */
        MPI_Request *pair = &halo->requests[halo->request_count];
        if (!mpi_ok(MPI_Recv_init(halo->incoming[side], 2 * HALO, MPI_DOUBLE, neighbour, (int)side,
                                  team->comm, &pair[0]),
                    "MPI_Recv_init", status) ||
            !mpi_ok(MPI_Send_init(halo->outgoing[side], 2 * HALO, MPI_DOUBLE, neighbour,
                                  side == LEFT ? RIGHT : LEFT, team->comm, &pair[1]),
                    "MPI_Send_init", status)) {
            return false;
        }
        halo->request_count += 2;
    }
    return true;
}

void halo_close(Halo *halo)
{
    while (halo->request_count > 0) {
        MPI_Request_free(&halo->requests[--halo->request_count]);
    }
}

bool halo_start(Halo *halo, Field field, Status *status)
{
    if (halo->request_count == 0) {
        return true;
    }
    for (Side side = LEFT; side < SIDES; side++) {
        for (Cell k = 0; k < HALO; k++) {
            const Cell cell = halo->cells < HALO ? 0 : side == LEFT ? k : halo->cells - HALO + k;
            halo->outgoing[side][k] = field.area[cell];
            halo->outgoing[side][HALO + k] = field.discharge[cell];
        }
    }
    return mpi_ok(MPI_Startall(halo->request_count, halo->requests), "MPI_Startall", status);
}

bool halo_finish(Halo *halo, Field field, Status *status)
{
    if (halo->request_count == 0) {
        return true;
    }
    if (!mpi_ok(MPI_Waitall(halo->request_count, halo->requests, MPI_STATUSES_IGNORE),
                "MPI_Waitall", status)) {
        return false;
    }
    for (Side side = LEFT; side < SIDES; side++) {
        for (Cell k = 0; k < HALO && halo->has_neighbour[side]; k++) {
            const Cell ghost = side == LEFT ? k - HALO : halo->cells + k;
            field.area[ghost] = halo->incoming[side][k];
            field.discharge[ghost] = halo->incoming[side][HALO + k];
        }
    }
    return true;
}
