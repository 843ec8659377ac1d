/* The union of triangles, as polygons that are valid by the OGC's rules for simple features. */
#ifndef AMERTA_ANALYSIS_MAP_POLYGONS_H
#define AMERTA_ANALYSIS_MAP_POLYGONS_H

#include "analysis/map/pixel_edges.h"
#include "analysis/map/plane.h"

/* It crosses no ring, and does not touch itself. */
typedef struct {
    size_t first, count; /* of the corners; the first is not repeated at the end */
    int64_t area;        /* twice over, in pixels; negative for a hole, which runs clockwise */
    size_t polygon;      /* alike in an outer ring and its holes, which follow it */
} Ring;

typedef struct {
    PlanePoint origin;
    double pixel; /* a power of two, so that a corner's coordinates are exact */
    PixelEdges edges;
    size_t merged; /* the count of those when they were last merged */
    Pixel *corners;
    Ring *rings;
    size_t ring_count;
} Polygons;

/* Empty polygons, for triangles between these corners. They are rounded to about a millionth of
 * that extent. */
Polygons polygons_within(PlanePoint low, PlanePoint high);

void polygons_add_triangle(Polygons *polygons, PlanePoint a, PlanePoint b, PlanePoint c);

/* Makes the rings, once all the triangles are added. False if memory has run out. */
bool polygons_unite(Polygons *polygons);

PlanePoint polygons_corner(const Polygons *polygons, size_t corner);
void polygons_free(Polygons *polygons);

#endif
