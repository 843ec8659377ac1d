/* The conveyance and the momentum coefficient of a section, from their formulas. */
#ifndef AMERTA_NUMERICS_SECTION_SECTION_CONVEYANCE_H
#define AMERTA_NUMERICS_SECTION_SECTION_CONVEYANCE_H

#include "numerics/section/section_ground.h"
#include "numerics/section/section_table.h"

typedef struct {
    const Ground *ground;
    Strip *strips; /* the ground as it matters to the depths in focus; for free() */
    size_t count;
    ConveyanceRule rule;
    bool uniform;    /* no friction shapes the velocity, so the section is one whole */
    double exponent; /* of the hydraulic radius in the friction law */
} Conveyor;

/* Sets the drag of the ground's strips. False if memory runs out. */
bool conveyor_open(Conveyor *conveyor, Ground *ground, FrictionLaw law, ConveyanceRule rule);

/* Prepares for depths above `from` and up to `to`: ground that stays dry is left out, and ground
 * that stays under water is merged. */
void conveyor_focus(Conveyor *conveyor, double from, double to);

typedef struct {
    double area[AREAS];
    double conveyance;   /* in units of the reference roughness: A R^exponent */
    double fastest;      /* the greatest conveyance over area, of the channel and the overbanks */
    bool is_overtopping; /* some ground is within the band over its crest */
} Conveyance;

/* At a depth in focus, where the section holds a positive `area`. */
Conveyance conveyance_at(const Conveyor *conveyor, double depth, double area);

#endif
