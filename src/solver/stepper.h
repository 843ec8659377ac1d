/* One step of a scheme on one rank, with the halo exchange hidden behind the interior. */
#ifndef AMERTA_SOLVER_STEPPER_H
#define AMERTA_SOLVER_STEPPER_H

#include "solver/solver.h"

/* A side step leaves no trace but in `next`; a probe step also fills `passing`. */
typedef enum { REAL_STEP, SIDE_STEP, PROBE_STEP } StepKind;

/* Fills `next` from `now` in the cells of the rank's work, and finds their greatest new speed.
 * Collective. */
bool stepper_advance(Solver *solver, double dt, double end_time, StepKind kind, double *speed,
                     Status *status);

/* The threads that a step would now use. Not collective. */
int stepper_threads(const Solver *solver);

#endif
