/* Points and vectors on the map, in the unit of its coordinates. */
#ifndef AMERTA_ANALYSIS_MAP_PLANE_H
#define AMERTA_ANALYSIS_MAP_PLANE_H

#include <math.h>

typedef struct {
    double east, north;
} PlanePoint;

static inline PlanePoint plane_from_to(PlanePoint a, PlanePoint b)
{
    return (PlanePoint){b.east - a.east, b.north - a.north};
}

static inline PlanePoint plane_moved(PlanePoint a, double times, PlanePoint step)
{
    return (PlanePoint){a.east + times * step.east, a.north + times * step.north};
}

static inline PlanePoint plane_between(PlanePoint a, PlanePoint b, double share)
{
    return plane_moved(a, share, plane_from_to(a, b));
}

static inline double plane_dot(PlanePoint a, PlanePoint b)
{
    return a.east * b.east + a.north * b.north;
}

/* Positive if b points to the left of a. */
static inline double plane_cross(PlanePoint a, PlanePoint b)
{
    return a.east * b.north - a.north * b.east;
}

/* Not hypot, whose last bit depends on the C library. */
static inline double plane_distance(PlanePoint a, PlanePoint b)
{
    return sqrt(plane_dot(plane_from_to(a, b), plane_from_to(a, b)));
}

/* Of length 1; east if the points coincide. */
static inline PlanePoint plane_direction(PlanePoint a, PlanePoint b)
{
    const double length = plane_distance(a, b);
    return length > 0 ? (PlanePoint){(b.east - a.east) / length, (b.north - a.north) / length}
                      : (PlanePoint){1, 0};
}

#endif
