#include "run/time_limits.h"

#include <math.h>
#include <time.h>

/* Syncs come at least a second apart, and take at most a hundredth of the time. */
static const double LEAST_SYNC_SECONDS = 1;
static const double SYNC_SPACING = 100;

/* A run stops early enough before max_walltime to write a checkpoint on a disk this slow, with a
 * share of the time to spare for shutting down. */
static const double SLOW_BYTES_PER_SECOND = 50e6;
static const double SPARE_SHARE = 0.1;
static const double MOST_SPARE_SECONDS = 30;

double wall_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

TimeLimits time_limits_start(const Case *c, double started, const volatile sig_atomic_t *stop)
{
    const double now = wall_clock();
    return (TimeLimits){.c = c,
                        .stop = stop,
                        .started = started > 0 ? started : now,
                        .last_look = now,
                        .next_sync = now + LEAST_SYNC_SECONDS,
                        .last_checkpoint = now};
}

Request time_limits_request(TimeLimits *limits, double bytes)
{
    const Case *c = limits->c;
    const double now = wall_clock();
    limits->longest_turn = fmax(limits->longest_turn, now - limits->last_look);
    limits->last_look = now;
    const double in_hand = 2 * limits->longest_turn + bytes / SLOW_BYTES_PER_SECOND +
                           fmin(SPARE_SHARE * c->max_walltime, MOST_SPARE_SECONDS);
    if (time_limits_are_signalled(limits) ||
        (c->max_walltime > 0 && now - limits->started + in_hand >= c->max_walltime)) {
        return REQUEST_STOP;
    }
    if (c->checkpoint_interval > 0 && now - limits->last_checkpoint >= c->checkpoint_interval) {
        return REQUEST_CHECKPOINT;
    }
    return now >= limits->next_sync ? REQUEST_SYNC : REQUEST_NONE;
}

void time_limits_met(TimeLimits *limits, Request request, double begun)
{
    const double now = wall_clock();
    limits->next_sync = now + fmax(LEAST_SYNC_SECONDS, SYNC_SPACING * (now - begun));
    limits->last_checkpoint = request >= REQUEST_CHECKPOINT ? now : limits->last_checkpoint;
}
