/* Keeps the Dam of a Forcings up to date. Only one rank computes the dam's face, and it tells the
 * others. */
#ifndef AMERTA_SOLVER_DAM_DAM_FOLLOW_H
#define AMERTA_SOLVER_DAM_DAM_FOLLOW_H

#include "analysis/snapshot.h"
#include "solver/forcing/forcing.h"
#include "solver/skip/active_cells.h"

/* What a step did at the dam. Each is -INFINITY but on one rank, so the greatest is the team's. */
enum { NEWS_VOLUME, NEWS_BREACH_SHARE, NEWS_LEVEL, DAM_NEWS };

/* This rank's, of the step just taken, or of none at t = 0. Not collective. */
void dam_find_news(const Forcings *forcings, const ActiveCells *active, double news[DAM_NEWS]);

/* Of the present state. Not collective. */
DamReading dam_reading(const Dam *dam, double time);

/* The rest are collective. */

/* Takes the team's news of the step that ends at `time`, and starts the breach if it is due. */
bool dam_take_news(Forcings *forcings, ActiveCells *active, const double news[DAM_NEWS],
                   double time, Status *status);

/* After a probe step: notes its discharges, for the readings. */
bool dam_take_probe(Forcings *forcings, const ActiveCells *active, Status *status);

/* After a side step to `time`, once it is gathered. */
bool dam_read_ahead(const Forcings *forcings, const ActiveCells *active, double time,
                    DamReading *reading, Status *status);

#endif
