/* A cross-section as it was surveyed, looking downstream. Lengths are in m. */
#ifndef AMERTA_NUMERICS_SECTION_CROSS_SECTION_H
#define AMERTA_NUMERICS_SECTION_CROSS_SECTION_H

#include <stdbool.h>
#include <stddef.h>

#include "base/physics.h"

typedef struct {
    double y, z;
    double roughness; /* from here to the next point, in the friction law's unit; NAN if unknown */
} GroundPoint;

typedef enum {
    BLOCK_OBSTRUCTION, /* solid up to its level */
    BLOCK_INEFFECTIVE, /* its water conveys nothing until the surface passes its level */
    BLOCK_PERMANENT,   /* its water below its level never conveys */
    BLOCK_LEVEE,       /* the ground behind a levee, dry until the surface passes its level */
} GroundBlockKind;

/* Something that stands on a stretch of the ground. The level may be infinite. */
typedef struct {
    GroundBlockKind kind;
    double from, to, level;
} GroundBlock;

typedef struct {
    double x;
    GroundPoint *points; /* from left to right; y goes back under an overhang */
    size_t count;
    size_t bank[SIDES]; /* the points that bound the main channel; the ends if there are none */
    bool composite;     /* the main channel flows as one, however its roughness changes */
    GroundBlock *blocks;
    size_t block_count;
} CrossSection;

#endif
