#include "run/schedule.h"

#include <math.h>

#include "solver/estimate.h"

static const double AUTO_BUDGET_BYTES = 256.0 * 1024 * 1024;
static const double ESTIMATE_ALLOWANCE = 1.25; /* how far past the budget a run may still go */
static const double SAME_TIME = 1e-12;         /* as a fraction of the end time */

double ticks_next(const Ticks *ticks)
{
    const double time = (double)(ticks->passed + 1) * ticks->interval;
    return ticks->interval > 0 && time < ticks->end * (1 - SAME_TIME) ? time : INFINITY;
}

static void thin(Schedule *schedule, double time)
{
    Ticks *ticks = &schedule->records;
    schedule->every = 0;
    ticks->interval = ticks->end / (double)(schedule->frames - 1);
    ticks->passed = (int64_t)(time / ticks->interval);
    ticks->passed += ticks_next(ticks) <= time;
}

Schedule schedule_of(const Case *c, double record_bytes)
{
    const double steps = estimated_steps(c);
    Schedule schedule = {.every = c->output_every > 0 ? c->output_every : 0,
                         .records = {c->output_interval, c->t_final, 0},
                         .gauges = {c->gauge_count > 0 ? c->gauge_interval : 0, c->t_final, 0}};
    if (c->output_every == OUTPUT_EVERY_AUTO && c->output_interval == 0) {
        schedule.every = 1;
        schedule.frames = (int64_t)fmax(2, fmin((double)c->anim_frames, steps + 1));
        schedule.most_records = ESTIMATE_ALLOWANCE * AUTO_BUDGET_BYTES / record_bytes;
        if ((steps + 1) * record_bytes > AUTO_BUDGET_BYTES) {
            thin(&schedule, 0);
        }
    }
    const double by_steps = schedule.every > 0 ? ceil(steps / (double)schedule.every) : 0;
    const double interval = schedule.records.interval;
    const double by_time = interval > 0 ? ceil(c->t_final * (1 - SAME_TIME) / interval) : 0;
    schedule.likely_records = 1 + fmax(1, by_steps + by_time);
    if (c->gauge_count > 0) {
        const double times = 1 + fmax(1, ceil(c->t_final * (1 - SAME_TIME) / c->gauge_interval));
        schedule.gauge_samples = times * (double)c->gauge_count;
    }
    return schedule;
}

bool schedule_keep_in_budget(Schedule *schedule, int64_t records, double time)
{
    const bool outgrown =
        schedule->frames > 0 && schedule->every > 0 && (double)records >= schedule->most_records;
    if (outgrown) {
        thin(schedule, time);
    }
    return outgrown;
}
