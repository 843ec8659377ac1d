/* What a heading says of the dates below it. */
#ifndef AMERTA_INPUT_TABLE_TIME_HINTS_H
#define AMERTA_INPUT_TABLE_TIME_HINTS_H

#include "input/date.h"

typedef struct {
    double zone;     /* or NAN */
    Span zone_name;  /* of a zone that is a region, is not known, or is the user's; or empty */
    DateOrder order; /* or ORDER_UNKNOWN */
    bool year_first;
} TimeHints;

/* Takes the zone and the order of day and month from a heading or a unit, if it states them. */
void hints_take(Span heading, TimeHints *hints);

#endif
