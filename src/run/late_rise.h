/* The check that a run has not ended before its flood's peak. */
#ifndef AMERTA_RUN_LATE_RISE_H
#define AMERTA_RUN_LATE_RISE_H

#include "solver/solver.h"

typedef enum { NOTHING_RISES, RIVER_RISES, POOL_RISES, BREACH_GROWS, INFLOW_RISES } Rising;

/* What is kept beside the depths. A checkpoint holds both. */
enum { LATE_IS_TAKEN, LATE_POOL_LEVEL, LATE_OUTFLOW, LATE_RISE_NUMBERS };

/* Starts as {0}. A fine grid is looked at in evenly spaced cells, so that this takes no memory for
 * each cell. */
typedef struct {
    double *depths; /* the greatest in those cells, shortly before the end; to free() */
    size_t count;
    int64_t stride;
    double then[LATE_RISE_NUMBERS];
    /* The verdict. */
    Rising rising;
    int64_t most; /* the cell that rose most */
    /* The peak may be still to come in all cells from `from` on, and in all up to `up_to`. */
    double from, up_to;
} LateRise;

bool late_rise_open(LateRise *rise, const Case *c, Status *status); /* not collective */

/* Both collective. Call the first before every step. The second finds whether the water has risen
 * to new heights since, or a breach or an inflow is still gaining. */
bool late_rise_follow(LateRise *rise, Solver *solver, Status *status);
bool late_rise_judge(LateRise *rise, const Solver *solver, const Snapshot *last, Status *status);

/* Whether the peak at these cells may be still to come: water rises there, or upstream. */
bool late_rise_reaches(const LateRise *rise, Extent cells);

/* Adds the verdict as a phrase, unless nothing rises. */
void late_rise_describe(const LateRise *rise, const Case *c, Text *text);

/* A warning is that phrase and then this. */
static const char LATE_RISE_ADVICE[] =
    ". The flood has not peaked everywhere, so some of its greatest values are too low, and "
    "still_rising marks those gauges. Lengthen the run";

#endif
