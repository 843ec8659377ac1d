/* When to store a record, and when to sample the gauges. Pure arithmetic. */
#ifndef AMERTA_RUN_SCHEDULE_H
#define AMERTA_RUN_SCHEDULE_H

#include "case/case.h"

/* The times interval, 2 interval, ... that come before `end`; none if interval is 0. */
typedef struct {
    double interval, end;
    int64_t passed;
} Ticks;

/* Returns the next time, or INFINITY after the last. A time that differs from `end` only by
 * rounding is left out, because the end has a record of its own. */
double ticks_next(const Ticks *ticks);

typedef struct {
    int64_t every; /* steps between records, or 0 */
    Ticks records, gauges;
    int64_t frames;        /* with output_every = auto, the records to fall back on; else 0 */
    double most_records;   /* the count at which to fall back */
    double likely_records; /* an estimate of the total */
    double gauge_samples;  /* the rows of the gauge file */
} Schedule;

/* `record_bytes` decides what output_every = auto means. */
Schedule schedule_of(const Case *c, double record_bytes);

/* Whether output_every = auto has given up recording every step. */
static inline bool schedule_is_thinned(const Schedule *schedule)
{
    return schedule->frames > 0 && schedule->every == 0;
}

/* Thins the rest of a run that has outgrown its estimate. Returns whether it did so now. */
bool schedule_keep_in_budget(Schedule *schedule, int64_t records, double time);

#endif
