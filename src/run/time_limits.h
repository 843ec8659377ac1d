/* Watches the wall clock and the stop flag, and says when to sync, checkpoint or stop. Local: the
 * step's reduction makes the request the team's. */
#ifndef AMERTA_RUN_TIME_LIMITS_H
#define AMERTA_RUN_TIME_LIMITS_H

#include <signal.h>

#include "solver/solver.h"

/* Returns a time in seconds that never runs backwards. Unlike MPI_Wtime, it works before
 * MPI_Init. */
double wall_clock(void);

typedef struct {
    const Case *c;
    const volatile sig_atomic_t *stop;
    double started;
    double last_look, longest_turn; /* of the time loop */
    double next_sync, last_checkpoint;
} TimeLimits;

TimeLimits time_limits_start(const Case *c, double started, const volatile sig_atomic_t *stop);

static inline bool time_limits_are_signalled(const TimeLimits *limits)
{
    return limits->stop && *limits->stop;
}

/* `bytes` is what a checkpoint would have to write now. */
Request time_limits_request(TimeLimits *limits, double bytes);

/* Call this when a request has been served. `begun` is the wall_clock() at which serving it
 * began. */
void time_limits_met(TimeLimits *limits, Request request, double begun);

#endif
