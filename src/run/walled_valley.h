/* The check that a weir or a gate of a given length has not stood in for a whole valley. */
#ifndef AMERTA_RUN_WALLED_VALLEY_H
#define AMERTA_RUN_WALLED_VALLEY_H

#include "analysis/snapshot.h"

/* Collective. Adds a line for each that held water above the banks, over a greater width than its
 * own. */
bool walled_valley_warnings(const Snapshot *last, const Team *team, Text *lines, Status *status);

#endif
