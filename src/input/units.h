/* The units that a value or a table's header may state, and their conversion to SI. */
#ifndef AMERTA_INPUT_UNITS_H
#define AMERTA_INPUT_UNITS_H

#include "input/faults.h"
#include "input/span.h"

/* What a quantity is held in. */
typedef enum {
    UNIT_NUMBER, /* no unit */
    UNIT_METRE,
    UNIT_SQUARE_METRE,
    UNIT_CUBIC_METRE,
    UNIT_SECOND,
    UNIT_METRE_PER_SECOND,
    UNIT_RAIN, /* m/s; a table may also give the depth of each interval */
    UNIT_ACCELERATION,
    UNIT_SQUARE_METRE_PER_SECOND,
    UNIT_DISCHARGE,           /* m3/s, in a channel with a width */
    UNIT_DISCHARGE_PER_METRE, /* m2/s, in a wide channel */
    UNIT_SLOPE,               /* m/m */
    UNIT_BANK_SLOPE,          /* horizontal per vertical */
    UNIT_ROUGHNESS,           /* that of any friction law */
    UNIT_TEXT,                /* a column of names */
    UNIT_COUNT,
} Unit;

/* One `text`, such as "km", "[ft³ s⁻¹]" or "m NAVD88", in `unit`; 0 if it is of another kind. */
double unit_scale(Span text, Unit unit);

/* Whether `text` is a unit of any kind. */
bool unit_known(Span text);

/* Whether it is that of a level, as "m AOD" and "ft NAVD88" are. */
bool unit_has_datum(Span text);

/* Whether a stated unit says nothing, as "" and "-" do. */
bool unit_is_blank(Span text);

/* As unit_scale, but a blank unit gives 1, and one of another kind is reported. A total discharge
 * passes for one per metre, with a warning. */
double unit_check(Span stated, Unit expected, Place place, Faults *faults);

/* `value` times `scale`, to 15 digits unless the scale is 1, so that 1.1 km is just 1100 m. */
double unit_convert(double value, double scale);

/* "m3/s"; or "" for a plain number. */
const char *unit_name(Unit unit);

#endif
