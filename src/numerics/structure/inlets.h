/* The constants of a culvert's inlet, for the equations of inlet control. With the rise D, the full
 * area A and the barrel's slope S, the intensity is x = 1.811 Q / (A sqrt(D)). The head over the
 * invert is
 *
 *     free, form 1:  H / D = H_critical / D + k x^m + slope S
 *     free, form 2:  H / D = k x^m
 *     drowned:       H / D = c x^2 + y + slope S */
#ifndef AMERTA_NUMERICS_STRUCTURE_INLETS_H
#define AMERTA_NUMERICS_STRUCTURE_INLETS_H

#include "numerics/structure/crossing.h"

typedef struct {
    int chart, scale;
    int form;
    double k, m, c, y, slope;
} Inlet;

/* That of the culvert's chart and scale. If those have no constants here, it is the nearest inlet
 * that has, and its own numbers tell which. */
Inlet inlet_of(const Culvert *culvert);

static inline bool inlet_stands_in(Inlet inlet, const Culvert *culvert)
{
    return inlet.chart != culvert->chart || inlet.scale != culvert->scale;
}

#endif
