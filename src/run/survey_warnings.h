/* What the highest water shows to be doubtful in a survey's sections. */
#ifndef AMERTA_RUN_SURVEY_WARNINGS_H
#define AMERTA_RUN_SURVEY_WARNINGS_H

#include "analysis/snapshot.h"

/* Collective. Adds a line for each warning. */
bool survey_warnings(const Snapshot *last, const Team *team, Text *lines, Status *status);

#endif
