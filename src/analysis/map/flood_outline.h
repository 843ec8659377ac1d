/* The outline of the water on the map, from its level at each surveyed section. */
#ifndef AMERTA_ANALYSIS_MAP_FLOOD_OUTLINE_H
#define AMERTA_ANALYSIS_MAP_FLOOD_OUTLINE_H

#include "analysis/map/polygons.h"
#include "analysis/map/river_map.h"

/* `levels` has one for each section of the survey, which is NAN where that is dry. Not collective.
 * False if memory runs out; call polygons_free even then. */
bool flood_outline(const RiverMap *map, const double *levels, Polygons *outline);

/* The outermost edges of the water at one section, in the order of the first section's ends. Both
 * are at the thalweg if it is dry. False if memory runs out. */
bool flood_edges(const PlacedSection *section, double level, PlanePoint edges[SIDES]);

#endif
