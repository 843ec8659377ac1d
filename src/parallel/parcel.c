#include "parallel/parcel.h"

#include "base/physics.h"

enum { PARCEL_TAG = SIDES }; /* the halo's tags are the sides */

bool parcel_post(const Parcel *parcel, Direction direction, int rank, const Team *team,
                 MPI_Request *request, Status *status)
{
    MPI_Aint addresses[MOST_PARCEL_ARRAYS];
    for (int k = 0; k < parcel->arrays; k++) {
        MPI_Get_address(parcel->from[k], &addresses[k]);
    }
    MPI_Datatype type;
    if (!mpi_ok(MPI_Type_create_hindexed_block(parcel->arrays, parcel->cells, addresses, MPI_DOUBLE,
                                               &type),
                "MPI_Type_create_hindexed_block", status)) {
        return false;
    }
    const bool posted =
        mpi_ok(MPI_Type_commit(&type), "MPI_Type_commit", status) &&
        (direction == SEND
             ? mpi_ok(MPI_Isend(MPI_BOTTOM, 1, type, rank, PARCEL_TAG, team->comm, request),
                      "MPI_Isend", status)
             : mpi_ok(MPI_Irecv(MPI_BOTTOM, 1, type, rank, PARCEL_TAG, team->comm, request),
                      "MPI_Irecv", status));
    MPI_Type_free(&type); /* it lasts as long as the message needs it */
    return posted;
}
