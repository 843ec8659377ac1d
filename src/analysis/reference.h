/* The exact solution that a run is compared with, where there is one. */
#ifndef AMERTA_ANALYSIS_REFERENCE_H
#define AMERTA_ANALYSIS_REFERENCE_H

#include "case/case.h"
#include "exact/riemann.h"

typedef struct {
    bool exists;
    bool dries_right; /* the paper's comparison for `ritter`: the shallow side is taken as dry */
    double x_dam;
    Riemann initial, later; /* at t = 0, and after; they differ only if dries_right */
    double reaches[SIDES];  /* when the first wave gets to each end; may be INFINITY */
} Reference;

/* Whether the case is two states on a flat, wide, frictionless bed. */
bool is_riemann_problem(const Case *c);

/* With `true_solution`, a case of type `ritter` too is compared with the solution of its data. */
Reference reference_of(const Case *c, bool true_solution);

static inline Water reference_at(const Reference *reference, double x, double t)
{
    return riemann_sample(t > 0 ? &reference->later : &reference->initial, x - reference->x_dam, t);
}

#endif
