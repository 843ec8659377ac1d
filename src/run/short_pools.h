/* The warning that a reported level lies where the grid may hide a pool. */
#ifndef AMERTA_RUN_SHORT_POOLS_H
#define AMERTA_RUN_SHORT_POOLS_H

#include "analysis/snapshot.h"

/* Collective. Adds a line if that is so at a gauge or a surveyed section. */
bool short_pool_warning(const Snapshot *last, const Team *team, Text *lines, Status *status);

#endif
