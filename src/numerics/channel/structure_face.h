/* A weir, a gate or a dam on a face. The water on its two sides shares one discharge: that which
 * its law gives for the levels that the discharge itself leaves there. So the law
 * is implicit, and neither overshoots nor needs a shorter time step, however stiff it is. */
#ifndef AMERTA_NUMERICS_CHANNEL_STRUCTURE_FACE_H
#define AMERTA_NUMERICS_CHANNEL_STRUCTURE_FACE_H

#include "numerics/channel/half_cell.h"
#include "numerics/structure/opening.h"
#include "numerics/structure/pool.h"

typedef struct {
    int64_t face;           /* of the whole grid */
    Site site[SIDES];       /* the channel just to each side of it */
    double approach[SIDES]; /* from the centre of each cell: see the length of a HalfCell */
    Openings openings;
} Structure;

/* Both are 0 while no breach flows. */
typedef struct {
    double share; /* of the structure's discharge */
    double cut;   /* the share of its free flow, under the same head, that the valley holds back */
} BreachFlow;

typedef struct {
    FaceFlow side[SIDES]; /* for the cell on each side */
    BreachFlow breach;
} StructureFlow;

StructureFlow structure_between(const Openings *openings, const HalfCell half[SIDES]);

/* From a pool into the cell on its right; `dam` may be NULL. Only side[RIGHT] is filled. */
StructureFlow structure_below_pool(const Openings *dam, const Pool *pool, const HalfCell *half);

/* What leaves a still pool at this level, towards +x, against this level on the other side. */
double structure_discharge(const LocalGrid *grid, const Structure *structure, double level,
                           double tailwater);

#endif
