/* Keeps a solver's Dam up to date. Only one rank computes the dam's face, and tells the others. */
#ifndef AMERTA_SOLVER_DAM_FOLLOW_H
#define AMERTA_SOLVER_DAM_FOLLOW_H

#include "solver/solver.h"

/* What a step did at the dam. Each is -INFINITY but on one rank, so the greatest is the team's. */
enum { NEWS_VOLUME, NEWS_BREACH_SHARE, NEWS_LEVEL, DAM_NEWS };

/* This rank's, of the step just taken, or of none at t = 0. Not collective. */
void dam_find_news(const Solver *solver, double news[DAM_NEWS]);

/* The rest are collective. */

/* Takes the team's news of the step to this clock, and starts the breach if it is due. */
bool dam_take_news(Solver *solver, const double news[DAM_NEWS], Clock clock, Status *status);

/* After a probe step: notes its discharges, for dam_reading. */
bool dam_take_probe(Solver *solver, Status *status);

/* After a side step, once it is gathered: the reading at its end. */
bool dam_read_ahead(const Solver *solver, double time, DamReading *reading, Status *status);

/* Of the present state. Not collective. */
DamReading dam_reading(const Solver *solver);

#endif
