/* The places where the highest water may change its level at once: structures, the dam, and the
 * step between two initial states. An outline drawn from the sections alone would smear them. */
#ifndef AMERTA_RUN_LEVEL_JUMPS_H
#define AMERTA_RUN_LEVEL_JUMPS_H

#include "analysis/map/flood_outline.h"
#include "analysis/section_water.h"

/* Collective. Those of a run so far; none unless its survey has a map. */
bool level_jumps_find(const Snapshot *snapshot, const Team *team, LevelJumps *jumps,
                      Status *status);

/* The same, from the greatest values in every cell of the grid. Not collective. */
bool level_jumps_among(const Case *c, const CellPeak *cells, LevelJumps *jumps, Status *status);

#endif
