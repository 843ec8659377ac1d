/* The conveyance and the momentum coefficient of a section, from their formulas. */
#ifndef AMERTA_NUMERICS_CHANNEL_SECTION_CONVEYANCE_H
#define AMERTA_NUMERICS_CHANNEL_SECTION_CONVEYANCE_H

#include "numerics/channel/section_ground.h"

/* A strip's share of the friction is its length times its `drag`, which is 1 at the reference
 * roughness. Adding these over a wetted perimeter is Horton's composite roughness. */
typedef struct {
    const Ground *ground;
    double *drag; /* for each strip; for free() */
    ConveyanceRule rule;
    bool uniform;    /* no friction shapes the velocity, so the section is one whole */
    double exponent; /* of the hydraulic radius in the friction law */
} Conveyor;

/* False if memory runs out. */
bool conveyor_open(Conveyor *conveyor, const Ground *ground, FrictionLaw law, ConveyanceRule rule);

typedef struct {
    double perimeter, beta; /* as in SectionRow */
} Conveyance;

/* At a positive depth, where the section holds a positive `area`. */
Conveyance conveyance_at(const Conveyor *conveyor, double depth, double area);

#endif
