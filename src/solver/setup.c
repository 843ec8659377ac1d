#include "solver/setup.h"

#include "numerics/channel/boundary.h"
#include "numerics/channel/section.h"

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

static size_t array_count(const Case *c)
{
    enum { STATE = 4, ENVELOPE = 3 };
    size_t count = STATE + (c->scheme == SCHEME_HANCOCK ? ENVELOPE : 0);
    count += kernel_kind(c) == HANCOCK_CHANNEL;
    count += c->width.count > 0;
    return count + (c->friction != FRICTION_NONE);
}

size_t bytes_per_cell(const Case *c)
{
    return (array_count(c) + 1) * sizeof(double); /* one more for the variable being written */
}

/* Hands out padded arrays that start on cache lines. */
typedef struct {
    double *next;
    size_t stride;
} Arena;

/* Arrays a multiple of 4 KiB apart would fight for the same sets of the cache, and their loads
 * would seem to depend on each other's stores. So each starts five lines further into a page. */
static double *open_arena(Arena *arena, Cell cells, size_t arrays, Status *status)
{
    enum { PAGE = 512, LINE = 8, STAGGER = 5 * LINE }; /* in doubles */
    arena->stride = ((size_t)(cells + PADDING + PADDING) + PAGE - 1) / PAGE * PAGE + STAGGER;
    double *memory = allocate(arrays * arena->stride + LINE, sizeof *memory, status);
    arena->next = memory ? memory + (LINE - (uintptr_t)memory / sizeof *memory % LINE) : NULL;
    return memory;
}

static double *take(Arena *arena, bool wanted)
{
    if (!wanted) {
        return NULL;
    }
    arena->next += arena->stride;
    return arena->next - arena->stride + PADDING;
}

static Field take_field(Arena *arena)
{
    double *area = take(arena, true);
    return (Field){area, take(arena, true)};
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

static Water initial_water(const Case *c, double x, double z)
{
    if (c->initial_surface.count == 0) {
        const DamSide *side = &c->dam[x < c->x_dam ? LEFT : RIGHT];
        return (Water){isnan(side->eta) ? side->h : fmax(side->eta - z, 0), side->u};
    }
    const double h =
        fmax(polyline_value(&c->initial_surface, x) - (c->initial_is_level ? z : 0), 0);
    const double flow = polyline_value(&c->initial_flow, x);
    return (Water){h, c->initial_is_q && h > 0 ? flow / h : flow};
}

void setup_cell(Solver *solver, Cell cell, Water water)
{
    const double area = area_of(section_at(&solver->reach, cell), splat(water.h))[0];
    solver->now.area[cell] = area;
    solver->now.discharge[cell] = water.h > H_FLOOR ? area * water.u : 0;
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

static Reach reach_of(const Case *c, Partition partition, Geometry geometry)
{
    Reach reach = {.nx = c->nx,
                   .first = partition.first,
                   .cells = partition.count,
                   .g = c->g,
                   .dx = case_dx(c),
                   .z = geometry.z,
                   .width = geometry.width,
                   .side_slope = c->side_slope,
                   .friction = c->friction,
                   .drag = geometry.drag};
    const bool holds[SIDES] = {partition.first == 0, partition.first + partition.count == c->nx};
    for (Side side = LEFT; side < SIDES; side++) {
        reach.end[side] = (End){.is_here = holds[side] && partition.count > 0,
                                .kind = c->end[side].kind,
                                .fall = fall_towards(c, side)};
    }
    return reach;
}

bool setup_arrays(Solver *solver, Status *status)
{
    const Case *c = solver->c;
    const Cell cells = solver->partition.count;
    Arena arena;
    if (solver->scheme->stages > 1) {
        /* Only the pages at its two ends are ever touched, so only they take memory. */
        solver->middle_memory = open_arena(&arena, cells, 2, status);
        solver->middle = solver->middle_memory ? take_field(&arena) : (Field){0};
    }
    solver->memory = open_arena(&arena, cells, array_count(c), status);
    if (!solver->memory || !status_ok(status)) {
        return false;
    }
    solver->now = take_field(&arena);
    solver->next = take_field(&arena);
    solver->envelope.h_max = take(&arena, c->scheme == SCHEME_HANCOCK);
    solver->envelope.u_max = take(&arena, c->scheme == SCHEME_HANCOCK);
    solver->envelope.arrival = take(&arena, c->scheme == SCHEME_HANCOCK);
    Geometry geometry;
    geometry.z = take(&arena, kernel_kind(c) == HANCOCK_CHANNEL);
    geometry.width = take(&arena, c->width.count > 0);
    geometry.drag = take(&arena, c->friction != FRICTION_NONE);
    solver->reach = reach_of(c, solver->partition, geometry);

    /* First touch: each page lands near the thread that will work on it. */
#pragma omp parallel for num_threads(solver->resources.threads) schedule(static)
    for (Cell cell = 0; cell < cells; cell++) {
        const int64_t index = solver->reach.first + cell;
        sample_channel(c, geometry, cell, index);
        setup_cell(solver, cell, initial_water(c, case_x(c, index), bed_at(&solver->reach, cell)));
        solver->next.area[cell] = solver->next.discharge[cell] = 0;
    }
    for (Side side = LEFT; side < SIDES && geometry.z && cells > 0; side++) {
        fill_channel_halo(c, &solver->reach, geometry, side);
    }
    return true;
}

void setup_envelope(Solver *solver)
{
    const Envelope envelope = solver->envelope;
    const Cell cells = envelope.h_max ? solver->reach.cells : 0;
#pragma omp parallel for num_threads(solver->resources.threads) schedule(static)
    for (Cell cell = 0; cell < cells; cell++) {
        const Flow flow = flow_at(&solver->reach, solver->now, cell);
        envelope.h_max[cell] = flow.h;
        envelope.u_max[cell] = fabs(flow.u);
        envelope.arrival[cell] = -(flow.h + solver->c->arrival_depth);
    }
}
