/* A number with its unit, as in "2 km", "6h", "0.1 %" or "1/1000". */
#ifndef AMERTA_INPUT_QUANTITY_H
#define AMERTA_INPUT_QUANTITY_H

#include "input/number.h"
#include "input/units.h"

typedef struct {
    Number number; /* NUMBER_MALFORMED if the text does not start with one */
    Span digits;   /* the text of that number */
    Span unit;     /* all that follows it, known or not; empty for a plain number */
} Quantity;

Quantity quantity_scan(Span text);

/* Reads the whole of a slope that is a ratio: "1/1000" or "1 in 1000", which give the fall first;
 * "1V:2H" or "2H:1V". It is given as fall per length, or as its inverse if `run_per_rise`. The bare
 * "1:1000" is only read as a fall, since engineers write a bank's slope in both orders. */
bool quantity_scan_ratio(Span text, bool run_per_rise, double *slope);

/* Reads the whole of a length of time in several units, as "1 h 30 min" or "2d6h". */
bool quantity_scan_times(Span text, double *seconds);

#endif
