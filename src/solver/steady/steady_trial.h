/* Real time steps from the water of a Search, and what they show of it. */
#ifndef AMERTA_SOLVER_STEADY_STEADY_TRIAL_H
#define AMERTA_SOLVER_STEADY_STEADY_TRIAL_H

#include "solver/steady/steady_search.h"

/* m. A trial in which no level moves this far shows a flow at rest. */
static const double STILL = 5e-5;

/* A trial is not drawn out beyond this to show an instability. It is a few seconds of work. */
static const double MOST_CELL_STEPS = 3e7;

typedef struct {
    Worst movement;   /* m: the furthest that a level got from its start; INFINITY after a NaN */
    bool is_still;    /* neither a level nor the wave of a change of speed reached STILL */
    bool grows;       /* that distance doubled in the second half */
    bool is_large;    /* too much of the channel moved for its first state to stand for the flow */
    bool drifts;      /* the water is on its way to another state, not rocking about this one */
    bool is_balanced; /* see Change */
} Trial;

/* Leaves the first state in `kept`, and the last in `water`. A fixed point may be unstable, which
 * rounding would take too long to show; so `with_ripple` disturbs it. */
bool trial_run(Search *search, int64_t steps, bool with_ripple, Trial *trial, Status *status);

#endif
