/* One step of a scheme on one rank, with the halo exchange hidden behind the interior. */
#ifndef AMERTA_SOLVER_STEPPER_H
#define AMERTA_SOLVER_STEPPER_H

#include "solver/skip/active_cells.h"
#include "solver/thread_count.h"

/* The books of one thread, on cache lines of their own. */
typedef struct {
    Ledger steps;     /* all steps so far */
    Ledger side_step; /* the latest side step */
    char gap[64];
} ThreadLedgers;

/* What a step is to do. */
typedef struct {
    const Scheme *scheme;
    Step step;              /* but for the fields of a patch, which the stepper fills in */
    bool is_real;           /* if not, it leaves the envelope and the books of the steps alone */
    bool fills_passing;     /* where there is one */
    ThreadLedgers *ledgers; /* one for each thread */
} StepOrder;

typedef struct {
    double speed;           /* the greatest new |u| + c of the rank's cells */
    double seconds, waited; /* in all, and of those for halos */
} StepOutcome;

/* Fills `next` from `now` in the cells of the rank's work. Collective. */
bool stepper_advance(ActiveCells *active, ThreadCount *thread_count, const StepOrder *order,
                     StepOutcome *outcome, Status *status);

/* The threads that a step would now use. Not collective. */
int stepper_threads(const ActiveCells *active, const ThreadCount *thread_count);

#endif
