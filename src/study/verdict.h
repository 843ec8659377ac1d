/* Whether the finest grid of a sweep in a channel can be relied on. */
#ifndef AMERTA_STUDY_VERDICT_H
#define AMERTA_STUDY_VERDICT_H

#include "study/convergence.h"

/* Whether every profile has converged. Adds one line that says so, and speaks of the worst. */
bool verdict_on_levels(const Level *levels, size_t count, Text *verdict);

#endif
