/* The slope of a surveyed valley, over a length that hides its pools and riffles. */
#ifndef AMERTA_CASE_VALLEY_SLOPE_H
#define AMERTA_CASE_VALLEY_SLOPE_H

#include "input/survey/survey.h"

/* Its size around each section, for free(). NULL if memory runs out. */
double *valley_slopes(const Survey *survey);

#endif
