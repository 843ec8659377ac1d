/* What the highest water shows to be doubtful in a survey's sections. */
#ifndef AMERTA_RUN_SURVEY_WARNINGS_H
#define AMERTA_RUN_SURVEY_WARNINGS_H

#include "analysis/section_water.h"

/* Adds a line for each warning. `water` is NULL without a survey. */
void survey_warnings(const Case *c, const SectionWater *water, Text *lines);

#endif
