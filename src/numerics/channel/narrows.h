/* Crests and throats that lie between two cell centres, and the loss at a sudden widening. */
#ifndef AMERTA_NUMERICS_CHANNEL_NARROWS_H
#define AMERTA_NUMERICS_CHANNEL_NARROWS_H

#include "numerics/step.h"

/* The water on one side of a face. */
typedef struct {
    double h, eta, moving_area, active_area, c;
    double toward;    /* its velocity, towards the face */
    double wave_rise; /* for a unit of discharge */
} Approach;

/* See Passage. */
typedef struct {
    double most, loss, jet_area;
} Squeeze;

/* For the flow from one side to the other. */
Squeeze narrows_squeeze(const LocalGrid *grid, const Narrows *narrows, const Approach *from,
                        const Approach *to);

/* The first of the grid's narrows that is not before `face`, or one past the last. */
const Narrows *narrows_from(const LocalGrid *grid, Cell face);

/* Those on this face, or NULL. */
const Narrows *narrows_on(const LocalGrid *grid, Cell face);

#endif
