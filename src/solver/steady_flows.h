/* The discharges of the steady flow, and the first profile that carries them. */
#ifndef AMERTA_SOLVER_STEADY_FLOWS_H
#define AMERTA_SOLVER_STEADY_FLOWS_H

#include "solver/steady_search.h"

/* Replaces the water by that profile. Fails if the ends and the sources cannot balance. */
bool flows_lay_profile(Search *search, Status *status);

/* "m3/s", or "m2/s" in a wide channel. */
static inline const char *discharge_unit(const Case *c)
{
    return case_has_width(c) ? "m3/s" : "m2/s";
}

#endif
