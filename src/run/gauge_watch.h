/* Follows the stage at each gauge from step to step, for the times at which things happen there.
 *
 * The cells of one gauge may be on different ranks. So each rank notes what it has seen, and the
 * notes of many steps are shared at once. A gauge is left alone once all has happened. */
#ifndef AMERTA_RUN_GAUGE_WATCH_H
#define AMERTA_RUN_GAUGE_WATCH_H

#include "analysis/stage.h"
#include "run/intact_flood.h"
#include "solver/solver.h"

/* All doubles, which a checkpoint holds. A time is the end of a step, or INFINITY for not yet. */
typedef struct {
    double threshold; /* or NAN */
    double first_h;
    double arrived; /* the depth is arrival_depth above the first */
    double flooded; /* the level is above the threshold */
    double warned;  /* after the breach's start, it is arrival_depth above that without failure */
    DepthAt latest;
    StencilWater water;
} GaugeTrack;

enum { MOST_NOTED_STEPS = 64 };

/* Starts as {0}. */
typedef struct {
    const Solver *solver;
    size_t count;
    StagePlace *places;
    GaugeTrack *tracks;
    /* With `without_failure`, the flood to compare with. In the case that is run for it, the one to
     * fill. Otherwise NULL. */
    IntactFlood *intact;

    StencilWater *notes; /* a row of gauges for each step; negative where this rank saw nothing */
    double times[MOST_NOTED_STEPS];
    size_t steps, most_steps;
} GaugeWatch;

/* All collective. The first starts from the solver's initial state, and borrows the solver. */
bool gauge_watch_open(GaugeWatch *watch, const Solver *solver, IntactFlood *intact, Status *status);
bool gauge_watch_step(GaugeWatch *watch, Status *status);  /* after every step */
bool gauge_watch_agree(GaugeWatch *watch, Status *status); /* brings the tracks up to date */

/* Fails if the tracks, as a checkpoint gave them, are of other thresholds. Not collective. */
bool gauge_watch_check(const GaugeWatch *watch, Status *status);

void gauge_watch_free(GaugeWatch *watch);

#endif
