/* The check that a flood has not grown beyond what feeds it. */
#ifndef AMERTA_RUN_FLOOD_GROWTH_H
#define AMERTA_RUN_FLOOD_GROWTH_H

#include "analysis/snapshot.h"

/* Collective. Adds a line if it has. It can tell only where the given discharges alone drive a
 * rough river, from a steady flow or a dry bed. */
bool flood_growth_warning(const Snapshot *last, bool started_dry, const Team *team, Text *lines,
                          Status *status);

#endif
