/* All the structures of a case and its level pool, as they are during one time step. */
#ifndef AMERTA_NUMERICS_CHANNEL_STRUCTURES_STEP_H
#define AMERTA_NUMERICS_CHANNEL_STRUCTURES_STEP_H

#include "numerics/channel/structure_face.h"

/* What a step passed through the face of the dam, or out of the pool. */
typedef struct {
    double volume;
    BreachFlow breach;
} DamPassage;

struct Structures {
    const Structure *list; /* between two cells, in the order of their faces */
    size_t count;
    Pool pool;                /* if the left end is BOUNDARY_RESERVOIR */
    const Openings *pool_dam; /* or NULL */
    int64_t dam_face;
    DamPassage *passage; /* filled by the one thread that computes the cell right of `dam_face` */
};

#endif
