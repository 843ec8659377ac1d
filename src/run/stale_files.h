/* What an earlier run of the same name wrote, and this one does not write over. */
#ifndef AMERTA_RUN_STALE_FILES_H
#define AMERTA_RUN_STALE_FILES_H

#include "run/log.h"
#include "run/output_tables.h"

/* All on rank 0 alone, once the run has finished. */

/* Removes a table that this run does not write, with its figure. A user's own file stays, and so do
 * the tables of an earlier result that stays. */
void stale_table_remove(const RunSpec *spec, TableId id, Log *log);

/* Renames the map of an ensemble, if that has the name which this run's map needs. */
void ensemble_map_move_aside(const RunSpec *spec, Log *log);

/* A result may have cost days, so it is never removed. */
void stale_result_warn(const RunSpec *spec, Log *log);

#endif
