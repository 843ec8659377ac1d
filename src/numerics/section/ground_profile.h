/* The width of a section's ground below each level, as a weir across the whole section sees it. */
#ifndef AMERTA_NUMERICS_SECTION_GROUND_PROFILE_H
#define AMERTA_NUMERICS_SECTION_GROUND_PROFILE_H

#include "numerics/step.h"

/* At a depth. */
double ground_width(const LocalGrid *grid, Site site, double h);

/* Level -> width, from `floor` up, and the narrower of the two sites at each level. It starts from
 * no width, and does not fall under an overhang. Returns false if memory runs out. Free `at`, which
 * also holds `value`. */
bool ground_profile(const LocalGrid *grid, const Site site[SIDES], double floor, Polyline *profile);

#endif
