/* The outline of the water on the map, from its level at each surveyed section and beside each
 * structure. */
#ifndef AMERTA_ANALYSIS_MAP_FLOOD_OUTLINE_H
#define AMERTA_ANALYSIS_MAP_FLOOD_OUTLINE_H

#include "analysis/map/polygons.h"
#include "analysis/map/river_map.h"

/* A place where the level changes at once, as at a structure. Depths are in m. */
typedef struct {
    double x;
    double depth[SIDES]; /* just above and just below it; 0 where it is dry */
} LevelJump;

typedef struct {
    LevelJump *all; /* for free(); their x rises strictly */
    size_t count;
} LevelJumps;

/* `levels` has one for each section of the survey, which is NAN where that is dry. Not collective.
 * False if memory runs out; call polygons_free even then. */
bool flood_outline(const RiverMap *map, const double *levels, LevelJumps jumps, Polygons *outline);

/* The outermost edges of the water at one section, in the order of the first section's ends. Both
 * are at the thalweg if it is dry. False if memory runs out. */
bool flood_edges(const PlacedSection *section, double level, PlanePoint edges[SIDES]);

#endif
