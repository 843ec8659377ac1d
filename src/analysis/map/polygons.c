#include "analysis/map/polygons.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

Polygons polygons_within(PlanePoint low, PlanePoint high)
{
    const double extent = fmax(high.east - low.east, high.north - low.north);
    const double farthest = fmax(fabs(low.east), fabs(low.north)) + extent;
    int exponent;
    frexp(fmax(extent / ((1 << PIXEL_BITS) - 1), 2 * DBL_EPSILON * farthest), &exponent);
    const double pixel = ldexp(1, exponent);
    return (Polygons){{floor(low.east / pixel) * pixel, floor(low.north / pixel) * pixel},
                      .pixel = pixel};
}

static int64_t on_grid(double pixels)
{
    return llround(fmin(fmax(pixels, 0), 1 << PIXEL_BITS));
}

static Pixel pixel_of(const Polygons *polygons, PlanePoint point)
{
    const PlanePoint from_origin = plane_from_to(polygons->origin, point);
    return (Pixel){on_grid(from_origin.east / polygons->pixel),
                   on_grid(from_origin.north / polygons->pixel)};
}

PlanePoint polygons_corner(const Polygons *polygons, size_t corner)
{
    const Pixel p = polygons->corners[corner];
    return plane_moved(polygons->origin, polygons->pixel, (PlanePoint){(double)p.x, (double)p.y});
}

void polygons_add_triangle(Polygons *polygons, PlanePoint a, PlanePoint b, PlanePoint c)
{
    const Pixel p[] = {pixel_of(polygons, a), pixel_of(polygons, b), pixel_of(polygons, c)};
    const int64_t turns = pixel_turn(p[0], p[1], p[2]) < 0 ? -1 : 1;
    for (size_t k = 0; k < 3; k++) {
        if (!pixels_equal(p[k], p[(k + 1) % 3])) {
            edges_add(&polygons->edges, (PixelEdge){p[k], p[(k + 1) % 3], turns});
        }
    }
    /* Most sides are shared and cancel, so this keeps the memory to that of the outline. */
    if (polygons->edges.count > 4 * polygons->merged) {
        edges_merge(&polygons->edges);
        polygons->merged = polygons->edges.count;
    }
}

/* Where several edges leave a point, the one that turns most to the left keeps to the same patch of
 * the inside. Patches that only touch so become separate polygons. */
static size_t edge_after(const PixelEdges *edges, size_t edge)
{
    const Pixel from = edges->all[edge].from, at = edges->all[edge].to;
    size_t best = edges_leaving(edges, at);
    for (size_t k = best + 1; k < edges->count && pixels_equal(edges->all[k].from, at); k++) {
        const Pixel to = edges->all[k].to, best_to = edges->all[best].to;
        const bool is_left = pixel_turn(from, at, to) > 0;
        const bool best_is_left = pixel_turn(from, at, best_to) > 0;
        best = (is_left != best_is_left ? is_left : pixel_turn(at, best_to, to) > 0) ? k : best;
    }
    return best;
}

static void add_ring(Polygons *polygons, const Pixel *corners, size_t count)
{
    Ring *ring = &polygons->rings[polygons->ring_count];
    const size_t first = polygons->ring_count > 0 ? ring[-1].first + ring[-1].count : 0;
    *ring = (Ring){first, count, .polygon = polygons->ring_count++};
    memcpy(&polygons->corners[first], corners, count * sizeof *corners);
    for (size_t k = 2; k < count; k++) {
        ring->area += pixel_turn(corners[0], corners[k - 1], corners[k]);
    }
}

/* Walks the boundary from one edge, and clears the `turns` of those that it passes. Each time that
 * it comes back to a point, the loop since then is a ring. `place` has each point's place on the
 * `path`, under the first edge that leaves it; one that the path does not bear out is stale. */
static void trace(Polygons *polygons, size_t edge, Pixel *path, size_t *place)
{
    PixelEdges *edges = &polygons->edges;
    for (size_t length = 0;; edge = edge_after(edges, edge)) {
        const Pixel point = edges->all[edge].from;
        size_t *seen = &place[edges_leaving(edges, point)];
        if (*seen < length && pixels_equal(path[*seen], point)) {
            add_ring(polygons, &path[*seen], length - *seen);
            length = *seen;
        }
        if (edges->all[edge].turns == 0) {
            return;
        }
        edges->all[edge].turns = 0;
        *seen = length;
        path[length++] = point;
    }
}

static bool encloses(const Polygons *polygons, const Ring *outer, const Ring *hole)
{
    const Pixel *p = &polygons->corners[outer->first];
    const PixelEdge side = {polygons->corners[hole->first], polygons->corners[hole->first + 1], 1};
    int winding = 0;
    for (size_t k = 0; k < outer->count; k++) {
        winding += pixel_winding(p[k], p[k + 1 < outer->count ? k + 1 : 0], &side);
    }
    return winding != 0;
}

/* A hole belongs to the smallest outer ring around it. */
static void assign_hole(const Polygons *polygons, Ring *hole)
{
    int64_t least = INT64_MAX;
    for (size_t k = 0; k < polygons->ring_count; k++) {
        const Ring *ring = &polygons->rings[k];
        if (ring->area > -hole->area && ring->area < least && encloses(polygons, ring, hole)) {
            least = ring->area;
            hole->polygon = ring->polygon;
        }
    }
}

static int compare_rings(const void *one, const void *other)
{
    const Ring *a = one, *b = other;
    if (a->polygon != b->polygon) {
        return a->polygon < b->polygon ? -1 : 1;
    }
    return a->area != b->area ? (a->area > b->area ? -1 : 1)
                              : (a->first > b->first) - (a->first < b->first);
}

bool polygons_unite(Polygons *polygons)
{
    edges_reduce_to_boundary(&polygons->edges);
    const size_t count = polygons->edges.count;
    polygons->corners = calloc(count + 1, sizeof *polygons->corners);
    polygons->rings = calloc(count / 3 + 1, sizeof *polygons->rings);
    Pixel *path = calloc(count + 1, sizeof *path);
    size_t *place = calloc(count + 1, sizeof *place);
    const bool ok =
        !polygons->edges.failed && polygons->corners && polygons->rings && path && place;
    for (size_t edge = 0; ok && edge < count; edge++) {
        trace(polygons, edge, path, place);
    }
    for (size_t k = 0; ok && k < polygons->ring_count; k++) {
        if (polygons->rings[k].area < 0) {
            assign_hole(polygons, &polygons->rings[k]);
        }
    }
    if (ok) {
        qsort(polygons->rings, polygons->ring_count, sizeof *polygons->rings, compare_rings);
    }
    free(path);
    free(place);
    return ok;
}

void polygons_free(Polygons *polygons)
{
    free(polygons->edges.all);
    free(polygons->corners);
    free(polygons->rings);
}
