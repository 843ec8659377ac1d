/* One step of a scheme on one rank, with the halo exchange hidden behind the interior. */
#ifndef AMERTA_SOLVER_STEPPER_H
#define AMERTA_SOLVER_STEPPER_H

#include "solver/solver.h"

/* A side step leaves no trace but in `next`; a probe step also fills `passing`. */
typedef enum { REAL_STEP, SIDE_STEP, PROBE_STEP } StepKind;

/* Fills solver->next from solver->now, and finds the rank's greatest new speed. Collective among
 * neighbours. */
bool stepper_advance(Solver *solver, double dt, double end_time, StepKind kind, double *speed,
                     Status *status);

#endif
