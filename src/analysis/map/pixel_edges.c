/* Rounding the place where two edges cross could make new crossings. Snap rounding avoids that:
 * a pixel that holds an end or a crossing is "hot", and every edge is bent through the centre of
 * each hot pixel that it passes. The pieces then either coincide or meet only at their ends. */
#include "analysis/map/pixel_edges.h"

#include <stdlib.h>

#include "base/sorted.h"

void edges_add(PixelEdges *edges, PixelEdge edge)
{
    if (edges->count == edges->capacity) {
        const size_t capacity = 2 * edges->capacity + 1;
        PixelEdge *grown = edges->failed ? NULL : realloc(edges->all, capacity * sizeof *grown);
        if (!grown) {
            edges->failed = true;
            return;
        }
        edges->all = grown;
        edges->capacity = capacity;
    }
    edges->all[edges->count++] = edge;
}

static int compare(int64_t a, int64_t b)
{
    return (a > b) - (a < b);
}

/* Morton's order, in which neighbours in a list are mostly neighbours on the map. The coordinate
 * that differs in the higher bit decides. */
static int compare_pixels(Pixel a, Pixel b)
{
    const int64_t x = a.x ^ b.x, y = a.y ^ b.y;
    return y < x && y < (x ^ y) ? compare(a.x, b.x) : compare(a.y, b.y);
}

static int compare_edges(const void *one, const void *other)
{
    const PixelEdge *a = one, *b = other;
    const int order = compare_pixels(a->from, b->from);
    return order != 0 ? order : compare_pixels(a->to, b->to);
}

static void sort(PixelEdges *edges)
{
    if (edges->count > 0) {
        qsort(edges->all, edges->count, sizeof *edges->all, compare_edges);
    }
}

static PixelEdge reversed(PixelEdge edge)
{
    return (PixelEdge){edge.to, edge.from, -edge.turns};
}

void edges_merge(PixelEdges *edges)
{
    PixelEdge *all = edges->all;
    for (size_t k = 0; k < edges->count; k++) {
        const Pixel from = all[k].from, to = all[k].to;
        all[k] = (from.y != to.y ? from.y > to.y : from.x > to.x) ? reversed(all[k]) : all[k];
    }
    sort(edges);
    size_t kept = 0;
    for (size_t k = 0; k < edges->count; k++) {
        if (kept > 0 && compare_edges(&all[kept - 1], &all[k]) == 0) {
            all[kept - 1].turns += all[k].turns;
            kept -= all[kept - 1].turns == 0;
        } else {
            all[kept++] = all[k];
        }
    }
    edges->count = kept;
}

typedef struct {
    Pixel low, high;
} PixelBox;

static PixelBox box_around(PixelBox a, PixelBox b)
{
    return (PixelBox){
        {a.low.x < b.low.x ? a.low.x : b.low.x, a.low.y < b.low.y ? a.low.y : b.low.y},
        {a.high.x > b.high.x ? a.high.x : b.high.x, a.high.y > b.high.y ? a.high.y : b.high.y}};
}

static PixelBox box_of(const PixelEdge *edge)
{
    return box_around((PixelBox){edge->from, edge->from}, (PixelBox){edge->to, edge->to});
}

/* A tree of boxes, for free(). Box k holds boxes 2k and 2k + 1, and box count + k holds edge k. */
static PixelBox *index_of(const PixelEdges *edges)
{
    PixelBox *boxes = calloc(2 * edges->count + 1, sizeof *boxes);
    for (size_t k = 2 * edges->count; boxes && k-- > 1;) {
        boxes[k] = k >= edges->count ? box_of(&edges->all[k - edges->count])
                                     : box_around(boxes[2 * k], boxes[2 * k + 1]);
    }
    return boxes;
}

typedef struct {
    const PixelEdges *edges;
    const PixelBox *index;
    PixelBox within;
    size_t node; /* the next to look at: 1 at first, and 0 at the end */
} EdgeSearch;

/* The next edge whose box meets the one that is searched; or NULL. */
static const PixelEdge *next_edge(EdgeSearch *search)
{
    const size_t count = search->edges->count;
    while (search->node > 0 && count > 0) {
        const size_t node = search->node;
        const PixelBox a = search->index[node], b = search->within;
        const bool meets = a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y &&
                           b.low.y <= a.high.y;
        if (meets && node < count) {
            search->node *= 2;
            continue;
        }
        while (search->node % 2 == 1) {
            search->node /= 2;
        }
        search->node += search->node > 0;
        if (meets) {
            return &search->edges->all[node - count];
        }
    }
    return NULL;
}

static bool straddles(const PixelEdge *a, const PixelEdge *b)
{
    return compare(pixel_turn(b->from, b->to, a->from), 0) *
               compare(pixel_turn(b->from, b->to, a->to), 0) <
           0;
}

/* A pixel includes its lower and left sides, so a half is rounded up. */
static Pixel crossing_of(const PixelEdge *a, const PixelEdge *b)
{
    const int64_t before = llabs(pixel_turn(b->from, b->to, a->from));
    const int64_t after = llabs(pixel_turn(b->from, b->to, a->to));
    const int64_t whole = before + after;
    return (Pixel){(a->from.x * after + a->to.x * before + whole / 2) / whole,
                   (a->from.y * after + a->to.y * before + whole / 2) / whole};
}

static void add_hot(PixelEdges *hot, Pixel pixel)
{
    edges_add(hot, (PixelEdge){pixel, pixel, 1});
}

/* As edges of no length, which can be merged and searched as any others. */
static PixelEdges hot_pixels(const PixelEdges *edges)
{
    PixelBox *index = index_of(edges);
    PixelEdges hot = {.failed = !index};
    for (size_t k = 0; index && k < edges->count; k++) {
        const PixelEdge *edge = &edges->all[k];
        add_hot(&hot, edge->from);
        add_hot(&hot, edge->to);
        EdgeSearch search = {edges, index, box_of(edge), 1};
        for (const PixelEdge *other; (other = next_edge(&search));) {
            if (other > edge && straddles(edge, other) && straddles(other, edge)) {
                add_hot(&hot, crossing_of(edge, other));
            }
        }
    }
    free(index);
    edges_merge(&hot);
    return hot;
}

/* For a pixel within the edge's box. Of its corners, only the lower left one belongs to it. */
static bool passes(const PixelEdge *edge, Pixel pixel)
{
    const int64_t dx = edge->to.x - edge->from.x, dy = edge->to.y - edge->from.y;
    const int64_t miss = 2 * pixel_turn(edge->from, edge->to, pixel);
    return llabs(miss) < llabs(dx) + llabs(dy) || miss == dx - dy;
}

typedef struct {
    Pixel pixel;
    int64_t distance; /* from the start of the edge, along the two axes */
} Waypoint;

static int compare_waypoints(const void *one, const void *other)
{
    return compare(((const Waypoint *)one)->distance, ((const Waypoint *)other)->distance);
}

static PixelEdges snapped(const PixelEdges *edges)
{
    const PixelEdges hot = hot_pixels(edges);
    PixelBox *index = index_of(&hot);
    Waypoint *way = calloc(hot.count + 1, sizeof *way);
    PixelEdges pieces = {.failed = edges->failed || hot.failed || !index || !way};
    for (size_t k = 0; index && way && k < edges->count; k++) {
        const PixelEdge *edge = &edges->all[k];
        size_t count = 0;
        EdgeSearch search = {&hot, index, box_of(edge), 1};
        for (const PixelEdge *near; (near = next_edge(&search));) {
            const Pixel p = near->from;
            if (passes(edge, p)) {
                way[count++] = (Waypoint){p, llabs(p.x - edge->from.x) + llabs(p.y - edge->from.y)};
            }
        }
        qsort(way, count, sizeof *way, compare_waypoints);
        for (size_t i = 1; i < count; i++) {
            edges_add(&pieces, (PixelEdge){way[i - 1].pixel, way[i].pixel, edge->turns});
        }
    }
    free(way);
    free(index);
    free(hot.all);
    edges_merge(&pieces);
    return pieces;
}

/* By the crossings of a ray towards +x. The middle is on the grid once all is doubled. */
int pixel_winding(Pixel a, Pixel b, const PixelEdge *of)
{
    const int64_t y = of->from.y + of->to.y;
    const int upwards = (2 * a.y <= y) - (2 * b.y <= y);
    return upwards * (pixel_turn(a, b, of->from) + pixel_turn(a, b, of->to)) > 0 ? upwards : 0;
}

static int64_t winding_on_right(const PixelEdges *edges, const PixelBox *index, const PixelEdge *of)
{
    const Pixel middle = {(of->from.x + of->to.x) / 2, (of->from.y + of->to.y) / 2};
    EdgeSearch ray = {edges, index, {middle, {INT64_MAX, middle.y}}, 1};
    int64_t winding = of->from.y == of->to.y ? -of->turns : 0; /* the ray starts on its left */
    for (const PixelEdge *other; (other = next_edge(&ray));) {
        winding += other->turns * pixel_winding(other->from, other->to, of);
    }
    return winding;
}

void edges_reduce_to_boundary(PixelEdges *edges)
{
    edges_merge(edges);
    const PixelEdges pieces = snapped(edges);
    PixelBox *index = index_of(&pieces);
    edges->count = 0;
    edges->failed = pieces.failed || !index;
    for (size_t k = 0; !edges->failed && k < pieces.count; k++) {
        const PixelEdge *piece = &pieces.all[k];
        const int64_t right = winding_on_right(&pieces, index, piece);
        if ((right > 0) != (right + piece->turns > 0)) {
            edges_add(edges, right > 0 ? reversed(*piece) : *piece);
        }
    }
    free(index);
    free(pieces.all);
    sort(edges);
}

static bool starts_before(const void *edge, const void *point)
{
    return compare_pixels(((const PixelEdge *)edge)->from, *(const Pixel *)point) < 0;
}

size_t edges_leaving(const PixelEdges *edges, Pixel point)
{
    return count_leading(edges->all, sizeof *edges->all, edges->count, starts_before, &point);
}
