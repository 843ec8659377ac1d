/* What a member of an ensemble does to one value of its case. */
#ifndef AMERTA_CASE_ADJUSTMENT_H
#define AMERTA_CASE_ADJUSTMENT_H

#include <math.h>

typedef enum { ADJUST_NOT, ADJUST_SET, ADJUST_SCALE, ADJUST_SHIFT } AdjustmentKind;

/* {0} changes nothing. */
typedef struct {
    AdjustmentKind kind;
    double number;
} Adjustment;

/* A number that the case leaves out is NAN. */
static inline double given_or(double given, double fallback)
{
    return isnan(given) ? fallback : given;
}

static inline double adjusted(Adjustment adjustment, double value)
{
    return adjustment.kind == ADJUST_NOT     ? value
           : adjustment.kind == ADJUST_SET   ? adjustment.number
           : adjustment.kind == ADJUST_SCALE ? value * adjustment.number
                                             : value + adjustment.number;
}

#endif
