/* What the search for a steady flow tells its caller, while it goes on and at its end. */
#ifndef AMERTA_SOLVER_STEADY_STEADY_REPORT_H
#define AMERTA_SOLVER_STEADY_STEADY_REPORT_H

#include "numerics/step.h"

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

#endif
