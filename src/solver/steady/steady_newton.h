/* Newton's method for the fixed point of the kernel's own time step. */
#ifndef AMERTA_SOLVER_STEADY_STEADY_NEWTON_H
#define AMERTA_SOLVER_STEADY_STEADY_NEWTON_H

#include "solver/steady/steady_search.h"

/* Moves the water towards the fixed point as far as it can, and says whether it is there. It uses
 * `kept`, `trend` and `highest`, and keeps its best state in `lowest`. */
bool newton_solve(Search *search, bool *is_fixed, Status *status);

/* Prepares band_solve for (shift - dr/dw), at the present water. It uses `kept` and `trend`. */
bool newton_linearise(Search *search, double shift, Status *status);

#endif
