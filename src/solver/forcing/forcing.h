/* What drives the flow from outside (ends, rain, inflows, gates, the dam), and the time step that
 * it allows. Nothing here is collective, and nothing depends on the partition. */
#ifndef AMERTA_SOLVER_FORCING_FORCING_H
#define AMERTA_SOLVER_FORCING_FORCING_H

#include "solver/dam/dam.h"

typedef struct {
    const Case *c;
    LateralInflow *inflows;
    double least_width;
    double slope_speed; /* what water at rest gains in falling across the steepest cell */
    double rainfall, rained_until; /* the depth of rain up to a row of its table */
    Dam dam;
    Structure *structure_list;
    Structures structures;
    Openings pool_dam;
    DamPassage passage; /* -INFINITY until a kernel on this rank fills it */
} Forcings;

bool forcings_open(Forcings *forcings, const Case *c, Status *status);
void forcings_close(Forcings *forcings);

/* Returns the exact means of the forcing over a step. What they point to lasts until the next
 * call. */
Forcing forcings_over(Forcings *forcings, double from, double to);

/* Like forcings_over, for a step whose length dt may differ from to - from by rounding. */
Forcing forcings_of_step(Forcings *forcings, double from, double to, double dt);

/* The greatest |u| + c that the ends held by this rank can have in the step that starts now. */
double forcings_end_speed(const Forcings *forcings, const LocalGrid *grid, Field field,
                          double time);

/* The time step is cfl dx / speed. It is shorter where sources or the bed slope would speed the
 * water up within the step, as they do from a dry start. */
double forcings_time_step(const Forcings *forcings, double time, double speed);

/* The same at t = 0, but not cut short by the end of the run, the rows of a table or a breach. */
double forcings_free_step(const Forcings *forcings, double speed);

#endif
