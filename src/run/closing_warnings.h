/* What a finished run shows to be doubtful in its own answer. */
#ifndef AMERTA_RUN_CLOSING_WARNINGS_H
#define AMERTA_RUN_CLOSING_WARNINGS_H

#include "analysis/section_water.h"
#include "run/tally.h"

/* Collective. Adds a line for each warning, with its remedy. The text is the same on every rank. */
bool closing_warnings(const Snapshot *last, const Tally *tally, const SectionWater *sections,
                      const Team *team, Text *lines, Status *status);

/* Adds a line for each end that a wave has reached by `time`. */
void closing_waves_at_ends(const Reference *reference, double time, Text *lines);

#endif
