/* The first guess in a sealed channel, which has no outlet to march from. */
#ifndef AMERTA_SOLVER_STEADY_STEADY_LAKE_H
#define AMERTA_SOLVER_STEADY_STEADY_LAKE_H

#include "solver/steady/steady_search.h"

/* Makes the water one lake of the same volume, unless a ridge or a structure would divide that. */
bool lake_level_off(Search *search, Status *status);

#endif
