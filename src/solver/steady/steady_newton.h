/* Newton's method for the fixed point of the kernel's own time step. */
#ifndef AMERTA_SOLVER_STEADY_STEADY_NEWTON_H
#define AMERTA_SOLVER_STEADY_STEADY_NEWTON_H

#include "solver/steady/steady_search.h"

typedef struct {
    int iterations; /* summed over the calls */
    bool has_converged;
} NewtonReport;

/* Moves the water towards the fixed point, as far as it can. It uses `kept`. */
bool newton_solve(Search *search, NewtonReport *newton_report, Status *status);

#endif
