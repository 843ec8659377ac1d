/* A made-up river for timing: a main channel between two flood plains, no two sections alike. */
#ifndef AMERTA_STUDY_SAMPLE_SURVEY_H
#define AMERTA_STUDY_SAMPLE_SURVEY_H

#include "base/text.h"

/* Adds the table of its sections, from x = 0 to `length`, with Manning's roughness. The bed falls
 * at `slope`, the banks are about 3 m high, and the valley's sides 12 m. */
void sample_survey(double length, double slope, Text *table);

#endif
