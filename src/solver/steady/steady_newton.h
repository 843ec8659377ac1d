/* Newton's method for the fixed point of the kernel's own time step. */
#ifndef AMERTA_SOLVER_STEADY_STEADY_NEWTON_H
#define AMERTA_SOLVER_STEADY_STEADY_NEWTON_H

#include "solver/steady/steady_search.h"

typedef struct {
    int iterations; /* added to */
    bool has_converged;
} Polish;

/* Moves the water towards the fixed point, as far as it can. It uses `kept`. */
bool newton_polish(Search *search, Polish *polish, Status *status);

#endif
