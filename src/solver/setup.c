#include "solver/setup.h"

#include "numerics/channel/section.h"
#include "solver/arena.h"

static size_t array_count(const Case *c)
{
    enum { STATE = 4, ENVELOPE = 3, RIVER_ENVELOPE = 3, PASSING = 1 };
    const size_t count = STATE + (c->scheme == SCHEME_HANCOCK ? ENVELOPE : 0);
    return count + (kernel_kind(c) == HANCOCK_CHANNEL ? RIVER_ENVELOPE + PASSING : 0);
}

size_t bytes_per_cell(const Case *c)
{
    /* One more for the variable being written. */
    return (array_count(c) + reach_array_count(c) + 1) * sizeof(double);
}

static Field take_field(Arena *arena)
{
    double *area = arena_take(arena, true);
    return (Field){area, arena_take(arena, true)};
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

bool setup_arrays(Solver *solver, Status *status)
{
    const Case *c = solver->c;
    const Cell cells = solver->partition.count;
    Arena arena;
    if (solver->scheme->stages > 1) {
        /* Only the pages at its two ends are ever touched, so only they take memory. */
        solver->middle_memory = arena_open(&arena, cells, 2, status);
        solver->middle = solver->middle_memory ? take_field(&arena) : (Field){0};
    }
    solver->memory = arena_open(&arena, cells, array_count(c), status);
    if (!solver->memory || !status_ok(status)) {
        return false;
    }
    solver->now = take_field(&arena);
    solver->next = take_field(&arena);
    solver->envelope.h_max = arena_take(&arena, c->scheme == SCHEME_HANCOCK);
    solver->envelope.u_max = arena_take(&arena, c->scheme == SCHEME_HANCOCK);
    solver->envelope.arrival = arena_take(&arena, c->scheme == SCHEME_HANCOCK);
    const bool is_river = kernel_kind(c) == HANCOCK_CHANNEL;
    solver->envelope.discharge_max = arena_take(&arena, is_river);
    solver->envelope.peak_time = arena_take(&arena, is_river);
    solver->envelope.hazard_max = arena_take(&arena, is_river);
    solver->passing = arena_take(&arena, is_river);
    if (!reach_open(&solver->reach, c, solver->partition.first, cells, solver->resources.threads,
                    status)) {
        return false;
    }

    /* First touch: each page lands near the thread that will work on it. */
#pragma omp parallel for num_threads(solver->resources.threads) schedule(static)
    for (Cell cell = 0; cell < cells; cell++) {
        const int64_t index = solver->reach.first + cell;
        setup_cell(solver, cell, initial_water(c, case_x(c, index), bed_at(&solver->reach, cell)));
        solver->next.area[cell] = solver->next.discharge[cell] = 0;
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
        if (envelope.discharge_max) {
            envelope.discharge_max[cell] = envelope.peak_time[cell] = 0;
            envelope.hazard_max[cell] = flow.h * fabs(flow.u);
        }
    }
}
