/* Whether a steady flow is stable. */
#ifndef AMERTA_SOLVER_STEADY_STEADY_STABILITY_H
#define AMERTA_SOLVER_STEADY_STEADY_STABILITY_H

#include "solver/steady/steady_search.h"

/* If a disturbance of the fixed point in `kept` grows, says so in the report's `unrest`. */
bool stability_judge(Search *search, Status *status);

#endif
