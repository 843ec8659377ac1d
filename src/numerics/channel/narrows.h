/* Crests and throats that lie between two cell centres, and the loss at a sudden widening. */
#ifndef AMERTA_NUMERICS_CHANNEL_NARROWS_H
#define AMERTA_NUMERICS_CHANNEL_NARROWS_H

#include "numerics/step.h"

/* The share of a sheer fall that the water loses where it lands. */
static const double IMPACT_LOSS = 0.25;

/* The water on one side of a face. */
typedef struct {
    Site site;
    double eta, area, width, c;
    double toward; /* its velocity, towards the face */
} Approach;

/* See Passage. */
typedef struct {
    double most, loss, jet_area;
} Squeeze;

/* For the flow from one side to the other. */
Squeeze narrows_squeeze(const LocalGrid *grid, const Narrows *narrows, const Approach *from,
                        const Approach *to);

/* The first of the reach's narrows that is not before `face`, or one past the last. */
const Narrows *narrows_from(const LocalGrid *grid, Cell face);

/* Those on this face, or NULL. */
const Narrows *narrows_on(const LocalGrid *grid, Cell face);

#endif
