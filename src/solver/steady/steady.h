/* start = steady: the state that a time step leaves as it is, under the values at t = 0.
 *
 * A profile is marched along the channel (steady_flows.h), Newton's method takes it to the kernel's
 * own fixed point (steady_newton.h), and real time steps show that it stays there. */
#ifndef AMERTA_SOLVER_STEADY_STEADY_H
#define AMERTA_SOLVER_STEADY_STEADY_H

#include "solver/forcing/forcing.h"
#include "solver/grid/patch.h"

/* How the search went. The same on every rank. */
typedef struct {
    double discharge[SIDES]; /* through the ends, towards +x */
    int iterations;          /* of Newton's method */
    int64_t steps;           /* of the last trial of the result */
    double drift;            /* m: the most that a level moved in that trial */
} SteadyReport;

/* Whether the case's initial water is to be left out: the default depths are those of a dam break,
 * and no guess of a river. */
bool steady_guesses_dry(const Case *c);

/* Replaces the water at home, which is the case's initial state, by the steady flow. The ends must
 * have noted that initial state, and keep it. Collective; the bits do not depend on the team. Fails
 * with the place and the reason if there is no steady flow. */
bool steady_find(const Team *team, const Scheme *scheme, Forcings *forcings, Patch *home,
                 SteadyReport *report, Status *status);

/* Adds a line for the log. */
void steady_report_text(const Case *c, const SteadyReport *report, Text *text);

#endif
