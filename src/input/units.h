/* The units that a table's header may state. Nothing is converted: they are only checked. */
#ifndef AMERTA_INPUT_UNITS_H
#define AMERTA_INPUT_UNITS_H

#include "input/faults.h"
#include "input/span.h"

typedef enum {
    UNIT_METRE,
    UNIT_SECOND,
    UNIT_METRE_PER_SECOND,
    UNIT_SQUARE_METRE_PER_SECOND,
    UNIT_DISCHARGE,           /* m3/s, in a channel with a width */
    UNIT_DISCHARGE_PER_METRE, /* m2/s, in a wide channel */
    UNIT_ROUGHNESS,           /* that of any friction law */
    UNIT_FOREIGN,             /* known, and not SI */
    UNIT_COUNT,
} Unit;

/* Whether `text` is a spelling of `unit`, with or without brackets. */
bool unit_is(Span text, Unit unit);

/* Whether `text` is a spelling of any unit. */
bool unit_known(Span text);

/* Reports a unit that is not `expected`. An empty one, or "-", states nothing. */
void unit_check(Span stated, Unit expected, Place place, Faults *faults);

#endif
