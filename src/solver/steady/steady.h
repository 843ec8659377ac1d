/* start = steady: the state that a time step leaves as it is, under the values at t = 0.
 *
 * A profile is marched along the channel (steady_flows.h), implicit steps take it to the kernel's
 * own fixed point (steady_newton.h), and real time steps show that it stays there (steady_trial.h).
 */
#ifndef AMERTA_SOLVER_STEADY_STEADY_H
#define AMERTA_SOLVER_STEADY_STEADY_H

#include "solver/forcing/forcing.h"
#include "solver/grid/patch.h"
#include "solver/steady/steady_report.h"

/* Whether the case's initial water is to be left out: the default depths are those of a dam break,
 * and no guess of a river. */
bool steady_guesses_dry(const Case *c);

/* Replaces the water at home, which is the case's initial state, by the steady flow; or by one of
 * its states, if it never quite rests. The ends must have noted that initial state, and keep it.
 * Collective; the bits do not depend on the team. Fails with the place and the reason. */
bool steady_find(const Team *team, const Scheme *scheme, Forcings *forcings, Patch *home,
                 SteadyWatch watch, SteadyReport *report, Status *status);

#endif
