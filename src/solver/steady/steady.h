/* start = steady: the state that a time step leaves as it is, under the values at t = 0.
 *
 * A profile is marched along the channel (steady_flows.h), implicit steps take it to the kernel's
 * own fixed point (steady_newton.h), and real time steps show that it stays there (steady_trial.h).
 */
#ifndef AMERTA_SOLVER_STEADY_STEADY_H
#define AMERTA_SOLVER_STEADY_STEADY_H

#include "solver/forcing/forcing.h"
#include "solver/grid/patch.h"

enum { UNREST_SIZE, UNREST_X, UNREST_DOUBLING, UNREST_NUMBERS };

/* How the search went. The same on every rank. */
typedef struct {
    double discharge[SIDES]; /* through the ends, towards +x */
    int iterations;          /* of Newton's method */
    int64_t steps;           /* explicit time steps, in all */
    double movement;         /* m: the most that a level moved in the last trial */
    /* If the flow never rests, that movement and its place. If it is unstable, the place and the
     * seconds in which a disturbance doubles. The others are 0. */
    double unrest[UNREST_NUMBERS];
} SteadyReport;

/* `should_stop` is called often, and not collectively. If it returns true on any rank, the search
 * ends with STATUS_STOPPED. It may be NULL. */
typedef struct {
    bool (*should_stop)(void *context, const SteadyReport *so_far);
    void *context;
} SteadyWatch;

/* Whether the case's initial water is to be left out: the default depths are those of a dam break,
 * and no guess of a river. */
bool steady_guesses_dry(const Case *c);

/* Replaces the water at home, which is the case's initial state, by the steady flow; or by one of
 * its states, if it never quite rests. The ends must have noted that initial state, and keep it.
 * Collective; the bits do not depend on the team. Fails with the place and the reason. */
bool steady_find(const Team *team, const Scheme *scheme, Forcings *forcings, Patch *home,
                 SteadyWatch watch, SteadyReport *report, Status *status);

#endif
