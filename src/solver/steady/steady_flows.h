/* The discharges of the steady flow, and the first profile that carries them. */
#ifndef AMERTA_SOLVER_STEADY_STEADY_FLOWS_H
#define AMERTA_SOLVER_STEADY_STEADY_FLOWS_H

#include "solver/steady/steady_search.h"

/* Replaces the water by that profile. Fails if the ends and the sources cannot balance. */
bool flows_lay_profile(Search *search, Status *status);

#endif
