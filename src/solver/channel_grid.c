#include "solver/channel_grid.h"

#include <stdlib.h>

#include "numerics/channel/boundary.h"
#include "numerics/channel/section.h"
#include "solver/arena.h"

KernelKind kernel_kind(const Case *c)
{
    if (c->scheme == SCHEME_MUSCL_HLLC) {
        return MUSCL_HLLC;
    }
    bool plain = !case_has_channel(c);
    for (Side side = LEFT; side < SIDES; side++) {
        plain &= c->end[side].kind == BOUNDARY_TRANSMISSIVE || !boundary_is_open(c->end[side].kind);
    }
    return plain ? HANCOCK_FLAT : HANCOCK_CHANNEL;
}

typedef struct {
    double *z, *width, *drag;
} Geometry;

/* Gives local cell `cell` the channel at the centre of the grid's cell `source`. */
static void sample_channel(const Case *c, Geometry geometry, Cell cell, int64_t source)
{
    const double x = case_x(c, source);
    if (geometry.z) {
        geometry.z[cell] = polyline_value(&c->bed, x);
    }
    if (geometry.width) {
        geometry.width[cell] = polyline_value(&c->width, x);
    }
    if (geometry.drag) {
        geometry.drag[cell] = drag_of(c->friction, polyline_value(&c->roughness, x), c->g);
    }
}

static void fill_channel_halo(const Case *c, const Reach *reach, Geometry geometry, Side side)
{
    const End end = reach->end[side];
    const double rise =
        polyline_value(&c->bed, c->x_start + c->length) - polyline_value(&c->bed, c->x_start);
    for (Cell layer = 0; layer < HALO; layer++) {
        const Cell ghost = side == LEFT ? -1 - layer : reach->cells + layer;
        const int64_t index = reach->first + ghost;
        const int64_t image = end.is_here ? boundary_image(end.kind, c->nx, index) : index;
        sample_channel(c, geometry, ghost, image);
        if (end.is_here && end.kind == BOUNDARY_PERIODIC) {
            /* The bed goes on at its slope, as in an endless incline. */
            geometry.z[ghost] += rise * ((double)(index - image) / (double)c->nx);
        } else if (end.is_here && boundary_is_open(end.kind)) {
            geometry.z[ghost] = boundary_extrapolate(reach, side, geometry.z);
            if (geometry.width && end.kind != BOUNDARY_TRANSMISSIVE) {
                geometry.width[ghost] = fmax(boundary_extrapolate(reach, side, geometry.width),
                                             0.5 * geometry.width[ghost]);
            }
        }
    }
}

/* The slope of the bed down towards an end, over the last cell. */
static double fall_towards(const Case *c, Side side)
{
    const double dx = case_dx(c);
    const double x = case_x(c, side == LEFT ? 0 : c->nx - 1);
    const double outward = (side == LEFT ? -0.5 : 0.5) * dx;
    return fmax(polyline_value(&c->bed, x - outward) - polyline_value(&c->bed, x + outward), 0) /
           dx;
}

static Reach reach_of(const Case *c, int64_t first, Cell cells, Geometry geometry)
{
    Reach reach = {.nx = c->nx,
                   .first = first,
                   .cells = cells,
                   .g = c->g,
                   .dx = case_dx(c),
                   .z = geometry.z,
                   .width = geometry.width,
                   .side_slope = c->side_slope,
                   .friction = c->friction,
                   .drag = geometry.drag};
    const bool holds[SIDES] = {first == 0, first + cells == c->nx};
    for (Side side = LEFT; side < SIDES; side++) {
        reach.end[side] = (End){.is_here = holds[side] && cells > 0,
                                .kind = c->end[side].kind,
                                .fall = fall_towards(c, side)};
    }
    return reach;
}

size_t reach_array_count(const Case *c)
{
    return (size_t)(kernel_kind(c) == HANCOCK_CHANNEL) + (c->width.count > 0) +
           (c->friction != FRICTION_NONE);
}

bool reach_open(Reach *reach, const Case *c, int64_t first, Cell cells, int threads, Status *status)
{
    Arena arena;
    double *memory = arena_open(&arena, cells, reach_array_count(c), status);
    *reach = (Reach){0};
    if (!memory) {
        return false;
    }
    Geometry geometry;
    geometry.z = arena_take(&arena, kernel_kind(c) == HANCOCK_CHANNEL);
    geometry.width = arena_take(&arena, c->width.count > 0);
    geometry.drag = arena_take(&arena, c->friction != FRICTION_NONE);
    *reach = reach_of(c, first, cells, geometry);
    reach->memory = memory;
#pragma omp parallel for num_threads(threads) schedule(static)
    for (Cell cell = 0; cell < cells; cell++) {
        sample_channel(c, geometry, cell, first + cell);
    }
    for (Side side = LEFT; side < SIDES && geometry.z && cells > 0; side++) {
        fill_channel_halo(c, reach, geometry, side);
    }
    return true;
}

void reach_close(Reach *reach)
{
    free(reach->memory);
}
