/* Directed edges between the points of a square grid, on which all geometry is exact. */
#ifndef AMERTA_ANALYSIS_MAP_PIXEL_EDGES_H
#define AMERTA_ANALYSIS_MAP_PIXEL_EDGES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Coordinates run from 0 to 2^PIXEL_BITS. With more, the place of a crossing would overflow. */
enum { PIXEL_BITS = 20 };

typedef struct {
    int64_t x, y;
} Pixel;

typedef struct {
    Pixel from, to;
    int64_t turns; /* by which the winding number on its left exceeds that on its right */
} PixelEdge;

/* Starts as {0}. If memory runs out, `failed` is set and additions are dropped. */
typedef struct {
    PixelEdge *all; /* for free() */
    size_t count, capacity;
    bool failed;
} PixelEdges;

static inline bool pixels_equal(Pixel a, Pixel b)
{
    return a.x == b.x && a.y == b.y;
}

/* Twice the area of the triangle; positive if c lies to the left of the way from a to b. */
static inline int64_t pixel_turn(Pixel a, Pixel b, Pixel c)
{
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/* What the edge from a to b adds to the winding number just above the middle of `of`. */
int pixel_winding(Pixel a, Pixel b, const PixelEdge *of);

void edges_add(PixelEdges *edges, PixelEdge edge);

/* Points each edge upwards, or else to the right, and sums those that coincide. */
void edges_merge(PixelEdges *edges);

/* Replaces closed paths, which may cross, by the boundary of all that they wind around
 * anticlockwise. Its edges meet only at their ends, and have the inside on their left. */
void edges_reduce_to_boundary(PixelEdges *edges);

/* The first of the boundary's edges that leave a point of it. The others follow that one. */
size_t edges_leaving(const PixelEdges *edges, Pixel point);

#endif
