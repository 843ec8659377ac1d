/* What the keys `bridge` and `culvert` share. Each makes a Crossing of no length at one place in
 * the channel, with a level road across the whole section. */
#ifndef AMERTA_CASE_CROSSING_RULES_H
#define AMERTA_CASE_CROSSING_RULES_H

#include <math.h>

#include "case/validation.h"

extern const Range CROSSING_SIZES, CROSSING_LEVELS; /* m */

#define LEVEL(optional)                                                                            \
    {                                                                                              \
        &CROSSING_LEVELS, UNIT_METRE, optional                                                     \
    }
#define SIZE(optional)                                                                             \
    {                                                                                              \
        &CROSSING_SIZES, UNIT_METRE, optional                                                      \
    }
#define NUMBER(range)                                                                              \
    {                                                                                              \
        &(range), UNIT_NUMBER, true                                                                \
    }

/* Adds the first part of a crossing, with room for its rating; or is NULL after any fault. */
CaseStructure *open_crossing(Resolver *r, const Setting *setting, StructureKind kind, double x);

/* Adds its road. `coefficient` is NAN for the default. */
void add_road(Resolver *r, const Setting *setting, const CaseStructure *first, double level,
              double coefficient);

/* Gives one end a level road, with a gap of that width under it about y = 0. */
void lay_deck(Resolver *r, double road, double soffit, double gap, CrossingEnd *end);

#endif
