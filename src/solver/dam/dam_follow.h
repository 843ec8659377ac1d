/* Keeps the Dam up to date on every rank. Only one rank computes the flux through the dam's face,
 * and a reduction gives it to the others. `structures` are always those of the latest step. */
#ifndef AMERTA_SOLVER_DAM_DAM_FOLLOW_H
#define AMERTA_SOLVER_DAM_DAM_FOLLOW_H

#include "analysis/snapshot.h"
#include "solver/dam/dam.h"
#include "solver/skip/active_cells.h"

/* The entries of a `dam_flux`: the volume that passed the dam in a step, the two numbers of a
 * BreachFlow, and the water level behind the dam. Each is -INFINITY on all ranks but the one that
 * computed it, so a maximum over the ranks finds it. */
enum {
    DAM_FLUX_VOLUME,
    DAM_FLUX_BREACH_SHARE,
    DAM_FLUX_BREACH_CUT,
    DAM_FLUX_LEVEL,
    DAM_FLUX_ENTRIES
};

/* Fills in what this rank knows of the step just taken. At t = 0 only the level has a meaning. Not
 * collective. */
void dam_find_flux(const Structures *structures, const ActiveCells *active,
                   double dam_flux[DAM_FLUX_ENTRIES]);

/* Returns what a record stores of the dam's present state. Not collective. */
DamReading dam_reading(const Dam *dam, double time);

/* The rest are collective. */

/* Advances the dam by the step that ends at `time`, and starts the breach if it is due. `dam_flux`
 * must already be the maximum over the ranks. */
bool dam_apply_flux(Dam *dam, const Structures *structures, ActiveCells *active,
                    const double dam_flux[DAM_FLUX_ENTRIES], double time, Status *status);

/* Keeps the discharges of the probe step just taken, for the readings that follow. */
bool dam_take_probe(Dam *dam, const Structures *structures, const ActiveCells *active,
                    Status *status);

/* Finds the reading at the end of a side step to `time`, whose cells must have been gathered. */
bool dam_read_ahead(const Dam *dam, const Structures *structures, const ActiveCells *active,
                    double time, DamReading *reading, Status *status);

#endif
