/* The warning that a flood left by a part of a rating curve that nobody gave. */
#ifndef AMERTA_RUN_RATING_WARNINGS_H
#define AMERTA_RUN_RATING_WARNINGS_H

#include "analysis/snapshot.h"

/* Collective. Adds a line for each end at which that happened. */
bool rating_warnings(const Snapshot *last, const Team *team, Text *lines, Status *status);

#endif
