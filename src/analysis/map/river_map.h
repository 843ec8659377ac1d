/* Where a surveyed river lies on the map. Nothing here is collective. */
#ifndef AMERTA_ANALYSIS_MAP_RIVER_MAP_H
#define AMERTA_ANALYSIS_MAP_RIVER_MAP_H

#include "analysis/map/plane.h"
#include "input/survey/survey.h"

typedef struct {
    double at; /* its distance along the line; it rises strictly */
    PlanePoint point;
} TrackPoint;

/* A line on the map, straight between its points and beyond its ends. */
typedef struct {
    TrackPoint *points;
    size_t count;
} Track;

PlanePoint track_at(const Track *track, double at);

/* The first of its points beyond `at`; or their count. */
size_t track_next(const Track *track, double at);

/* Distances across a section are in m from its first point, as its offsets give them. */
typedef struct {
    const SurveyedSection *surveyed;
    Track line;
    double width, thalweg; /* the distances of its last point, and of its channel's lowest */
    double along;          /* its place on the axis */
    bool is_reversed;      /* it was surveyed from the other bank than the first section */
} PlacedSection;

/* The sections from the first to the last that have coordinates. Those between them that have none
 * are placed by their x. */
typedef struct {
    PlacedSection *sections;
    size_t first, count; /* of the survey's */
    /* The river's own line where the file has one, and else straight from one thalweg to the next.
     * Its distances are in the map's unit. */
    Track axis;
    double metres_per_unit; /* 1 or a foot; NAN if the coordinates are in neither */
} RiverMap;

/* Of a survey that has a map, which it borrows. False if memory runs out; call river_map_free even
 * then. */
bool river_map_make(const Survey *survey, RiverMap *map);
void river_map_free(RiverMap *map);

/* The last section at or before x, short of the very last; NULL if x is off the map. */
const PlacedSection *river_section_before(const RiverMap *map, double x);

/* The place on the axis of an x from that section to the next. */
double river_along(const PlacedSection *before, double x);

/* Where a point passes `along`, on its way down the river from `start` to `end`. Each of those has
 * the place on the axis that it lies beside. */
PlanePoint river_carry(const RiverMap *map, TrackPoint start, TrackPoint end, double along);

#endif
