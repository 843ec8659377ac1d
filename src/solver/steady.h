/* start = steady: the state that a time step leaves as it is, under the values at t = 0.
 *
 * A profile is marched along the channel (steady_flows.h), Newton's method takes it to the kernel's
 * own fixed point (steady_newton.h), and real time steps show that it stays there. */
#ifndef AMERTA_SOLVER_STEADY_H
#define AMERTA_SOLVER_STEADY_H

#include "solver/solver.h"

/* Replaces the water at home, which is the case's initial state, by the steady flow. The ends must
 * have noted that initial state, and keep it. Collective; the bits do not depend on the team. Fails
 * with the place and the reason if there is no steady flow. */
bool steady_find(Solver *solver, Status *status);

/* Adds a line for the log on how that went. Not collective. */
void steady_describe(const Solver *solver, Text *text);

#endif
