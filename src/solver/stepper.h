/* One step of a scheme on one rank, with the halo exchange hidden behind the interior. */
#ifndef AMERTA_SOLVER_STEPPER_H
#define AMERTA_SOLVER_STEPPER_H

#include "solver/skip/active_cells.h"
#include "solver/thread_count.h"

/* The volumes and energy that one thread has counted in and out, on cache lines of their own. */
typedef struct {
    Ledger steps;     /* all steps so far */
    Ledger side_step; /* the latest side step */
    char gap[64];
} ThreadLedgers;

/* What a step is to do. */
typedef struct {
    const Scheme *scheme;
    Step step;              /* the stepper fills in the fields of each patch */
    bool is_real;           /* only a real step updates the envelope and `steps` ledger */
    bool fills_passing;     /* if the patch has a `passing` array */
    ThreadLedgers *ledgers; /* one for each thread */
} StepOrder;

typedef struct {
    double speed;              /* the greatest new |u| + c of the rank's cells */
    double laying_out, waited; /* seconds, to review the active cells and for halos */
} StepOutcome;

/* Fills `next` from `now` in the rank's active cells. Collective. */
bool stepper_advance(ActiveCells *active, ThreadCount *thread_count, const StepOrder *order,
                     StepOutcome *outcome, Status *status);

/* The threads that a step would now use. Not collective. */
int stepper_threads(const ActiveCells *active, const ThreadCount *thread_count);

#endif
