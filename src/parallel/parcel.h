/* A message that holds the same run of cells from each of several arrays. */
#ifndef AMERTA_PARALLEL_PARCEL_H
#define AMERTA_PARALLEL_PARCEL_H

#include "parallel/team.h"

enum { MOST_PARCEL_ARRAYS = 16 };

typedef struct {
    double *from[MOST_PARCEL_ARRAYS]; /* the run's first cell in each array */
    int arrays, cells;
} Parcel;

typedef enum { SEND, RECEIVE } Direction;

/* Starts the message, straight from or into the arrays. Parcels between two ranks arrive in the
 * order in which they were posted. Not collective. */
bool parcel_post(const Parcel *parcel, Direction direction, int rank, const Team *team,
                 MPI_Request *request, Status *status);

#endif
