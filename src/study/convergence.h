/* Errors and orders over a sequence of grids. */
#ifndef AMERTA_STUDY_CONVERGENCE_H
#define AMERTA_STUDY_CONVERGENCE_H

#include "io/dataset.h"

/* NAN stands where there is no value. */
typedef struct {
    double nx, dx, steps, solve_seconds, ranks, threads;
    double volume;           /* the integral of the final depth: the scale of l1_h */
    double l1_h, l2_h, l1_q; /* against the exact solution, or the next finer level */
    double order;            /* of l1_h, from the level before to this one */
    double richardson_l1_h;  /* the estimate of this level's own error */
    double gci_pct;          /* Roache's grid convergence index */
} Level;

/* Collective. Reads a level from its result file, with its errors against the exact solution. */
bool level_read(Dataset *file, Level *level, Status *status);

/* Collective. Sets the level's errors to its differences from a finer result, averaged over the
 * coarser cells. The grids need not be nested. */
bool level_compare(Dataset *coarse, Dataset *fine, const Team *team, Level *level, Status *status);

/* For levels from coarse to fine. Without an exact solution, also the Richardson estimates. */
void levels_find_orders(Level *levels, size_t count, bool against_exact);

#endif
