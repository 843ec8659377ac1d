#include "solver/forcing/forcing.h"

#include <stdlib.h>

#include "numerics/channel/boundary.h"
#include "numerics/section/section.h"
#include "solver/dam/structure_sites.h"
#include "solver/grid/channel_sites.h"

/* A step covers at most this many rows of a hydrograph, so that looking ahead is cheap. */
enum { MOST_ROWS_PER_STEP = 64 };

/* The greatest fall across a cell, from the rows of the table. A piece shorter than a cell counts
 * for nothing if it is a cliff, whose cells are level. */
static double greatest_fall(const Case *c)
{
    const double dx = case_dx(c);
    double greatest = 0;
    for (size_t row = 1; row < c->bed.count; row++) {
        const double x = 0.5 * (c->bed.at[row - 1] + c->bed.at[row]);
        const double before = polyline_value(&c->bed, x - dx) - polyline_value(&c->bed, x - dx / 2);
        const double after = polyline_value(&c->bed, x + dx / 2) - polyline_value(&c->bed, x + dx);
        greatest = fmax(greatest, 2 * fmin(fabs(before), fabs(after)));
    }
    return greatest;
}

static bool open_structures(Forcings *forcings, Status *status)
{
    const Case *c = forcings->c;
    size_t count;
    forcings->structure_list = structures_list(c, &count, status);
    dam_open(&forcings->dam, c, status);
    forcings->structures =
        (Structures){.list = forcings->structure_list,
                     .count = count,
                     .pool_dam = case_has_pool(c) && c->dam.stands ? &forcings->pool_dam : NULL,
                     .dam_face = case_has_dam(c) ? forcings->dam.structure.face : -1,
                     .passage = &forcings->passage};
    return status_ok(status);
}

bool forcings_open(Forcings *forcings, const Case *c, Status *status)
{
    *forcings = (Forcings){
        .c = c,
        .inflows = allocate(c->inflow_count, sizeof *forcings->inflows, status),
        .least_width = channel_least_width(c),
        .slope_speed = sqrt(c->g * greatest_fall(c)),
    };
    for (size_t k = 0; k < c->inflow_count && forcings->inflows; k++) {
        LateralInflow *inflow = &forcings->inflows[k];
        inflow->from = fmax((c->inflows[k].from - c->x_start) / case_dx(c), 0);
        inflow->to = fmin((c->inflows[k].to - c->x_start) / case_dx(c), (double)c->nx);
        if (inflow->to <= inflow->from) { /* a point feeds the cell that holds it */
            inflow->from = fmin(floor(inflow->from), (double)c->nx - 1);
            inflow->to = inflow->from + 1;
        }
    }
    return open_structures(forcings, status);
}

void forcings_close(Forcings *forcings)
{
    free(forcings->inflows);
    structures_free(forcings->structure_list, forcings->structures.count);
    dam_close(&forcings->dam);
}

static double mean_if_given(const Polyline *line, double from, double to)
{
    return line->count > 0 ? polyline_mean(line, from, to) : NAN;
}

/* Converts an inflow's total discharge to the rate at which it adds area to each cell that it
 * feeds. */
static double inflow_rate(const Forcings *forcings, size_t k, double discharge)
{
    const LateralInflow *inflow = &forcings->inflows[k];
    return discharge / ((inflow->to - inflow->from) * case_dx(forcings->c));
}

/* The depth of rain from t = 0. Whole rows are summed once, in their order, so the bits do not
 * depend on the steps that led here. */
static double rainfall_until(Forcings *forcings, double time)
{
    const Polyline *rain = &forcings->c->rain;
    if (time < forcings->rained_until) {
        forcings->rained_until = forcings->rainfall = 0;
    }
    for (;;) {
        const double from = forcings->rained_until;
        const double row = polyline_horizon(rain, from, 1);
        if (row > time) {
            return forcings->rainfall + (time - from) * polyline_mean(rain, from, time);
        }
        forcings->rainfall += (row - from) * polyline_mean(rain, from, row);
        forcings->rained_until = row;
    }
}

static const Structures *structures_over(Forcings *forcings, double from, double to, double dt)
{
    Structures *structures = &forcings->structures;
    for (size_t k = 0; k < structures->count; k++) {
        Structure *structure = &forcings->structure_list[k];
        Openings *openings = &structure->openings;
        if (structure->face == structures->dam_face) {
            dam_set_openings(&forcings->dam, from, to, openings);
        }
        for (size_t i = 0; i < openings->count; i++) {
            Opening *at = &openings->list[i];
            at->height = at->heights ? polyline_mean(at->heights, from, to) : at->height;
            at->gap = openings->gap;
        }
    }
    if (structures->pool_dam) {
        dam_set_openings(&forcings->dam, from, to, &forcings->pool_dam);
    }
    if (case_has_dam(forcings->c)) {
        structures->pool = dam_pool(&forcings->dam, from, to, dt);
        forcings->passage = (DamPassage){-INFINITY, {-INFINITY, -INFINITY}};
    }
    return structures->count > 0 || case_has_pool(forcings->c) ? structures : NULL;
}

Forcing forcings_over(Forcings *forcings, double from, double to)
{
    return forcings_of_step(forcings, from, to, to - from);
}

Forcing forcings_of_step(Forcings *forcings, double from, double to, double dt)
{
    const Case *c = forcings->c;
    Forcing forcing = {.has_sources = c->rain.count > 0 || c->inflow_count > 0,
                       .rain = polyline_mean(&c->rain, from, to),
                       .inflows = forcings->inflows,
                       .inflow_count = c->inflow_count,
                       .structures = structures_over(forcings, from, to, dt)};
    double rainfall = rainfall_until(forcings, from);
    if (c->steady_start) { /* the water beyond the ends is in balance with the first rain too */
        const double excess = rainfall - from * polyline_value(&c->rain, 0);
        rainfall = fmin(fmax(excess, fmin(rainfall, 0)), fmax(rainfall, 0));
    }
    for (Side side = LEFT; side < SIDES; side++) {
        const CaseEnd *end = &c->end[side];
        forcing.end[side] = (EndValues){mean_if_given(&end->discharge, from, to),
                                        mean_if_given(&end->depth, from, to),
                                        mean_if_given(&end->level, from, to), rainfall};
    }
    if (case_has_pool(c)) {
        forcing.end[LEFT].level = forcings->dam.state.level;
    }
    for (size_t k = 0; k < c->inflow_count; k++) {
        forcings->inflows[k].rate =
            inflow_rate(forcings, k, polyline_mean(&c->inflows[k].discharge, from, to));
    }
    return forcing;
}

/* The longest step from `time` that the CFL condition and the tables allow. */
static double longest_step(const Case *c, double time, double speed)
{
    double horizon = polyline_horizon(&c->rain, time, MOST_ROWS_PER_STEP);
    for (Side side = LEFT; side < SIDES; side++) {
        const Polyline *lines[] = {&c->end[side].discharge, &c->end[side].depth,
                                   &c->end[side].level};
        for (size_t k = 0; k < COUNT_OF(lines); k++) {
            horizon = fmin(horizon, polyline_horizon(lines[k], time, MOST_ROWS_PER_STEP));
        }
    }
    for (size_t k = 0; k < c->inflow_count; k++) {
        horizon =
            fmin(horizon, polyline_horizon(&c->inflows[k].discharge, time, MOST_ROWS_PER_STEP));
    }
    const double limit = fmin(c->t_final, horizon - time);
    return speed > 0 ? fmin(c->cfl * case_dx(c) / speed, limit) : limit;
}

static Extent extent_if_given(const Polyline *line, double from, double to)
{
    return line->count > 0 ? polyline_extent(line, from, to) : (Extent){NAN, NAN};
}

static double end_speed(const Case *c, const LocalGrid *grid, Side side, Field field, double time)
{
    /* The end cell's own speed bounds the step, and is the same on any partition. */
    const Flow flow = flow_at(grid, field, side == LEFT ? 0 : grid->cells - 1);
    const double until = time + longest_step(c, time, flow.speed);
    const Extent discharge = extent_if_given(&c->end[side].discharge, time, until);
    const Extent depth = extent_if_given(&c->end[side].depth, time, until);
    const Extent level = extent_if_given(&c->end[side].level, time, until);
    const EndValues extremes[] = {{discharge.greatest, depth.greatest, level.greatest, 0},
                                  {discharge.least, depth.least, level.least, 0}};
    const bool varies = discharge.least < discharge.greatest || depth.least < depth.greatest ||
                        level.least < level.greatest;
    return boundary_speed(grid, side, extremes, varies ? 2 : 1, flow);
}

double forcings_end_speed(const Forcings *forcings, const LocalGrid *grid, Field field, double time)
{
    double speed = 0;
    for (Side side = LEFT; side < SIDES; side++) {
        const End end = grid->end[side];
        const bool is_held = end.kind == BOUNDARY_DISCHARGE || end.kind == BOUNDARY_DEPTH ||
                             end.kind == BOUNDARY_LEVEL;
        if (end.is_here && is_held) {
            speed = fmax(speed, end_speed(forcings->c, grid, side, field, time));
        } else if (end.is_here && end.kind == BOUNDARY_RESERVOIR && !forcings->c->dam.stands) {
            const EndValues pool = {NAN, NAN, forcings->dam.state.level, 0};
            speed = fmax(speed, boundary_speed(grid, side, &pool, 1, flow_at(grid, field, 0)));
        }
    }
    return speed;
}

/* Estimates the greatest depth that this area can have, which is in the narrowest section. */
static double rise_in_narrowest(const Forcings *forcings, double area)
{
    const Case *c = forcings->c;
    if (c->is_surveyed) {
        return fmax(area / forcings->least_width, sqrt(area / forcings->least_width));
    }
    const Trapezoid narrowest = {splat(forcings->least_width), c->side_slope, c->width.count == 0};
    return depth_of(narrowest, splat(area))[0];
}

/* A bound on the speed once the sources of a step of dt have deepened the water. */
static double speed_after_sources(const Forcings *forcings, double time, double speed, double dt)
{
    const Case *c = forcings->c;
    double area = 0;
    for (size_t k = 0; k < c->inflow_count; k++) {
        const double most = polyline_extent(&c->inflows[k].discharge, time, time + dt).greatest;
        area += dt * inflow_rate(forcings, k, fmax(most, 0));
    }
    const double rise = rise_in_narrowest(forcings, area) +
                        dt * fmax(polyline_extent(&c->rain, time, time + dt).greatest, 0);
    speed = sqrt(speed * speed + c->g * rise);
    return case_has_pool(c) ? dam_speed_after(&forcings->dam, time, speed, dt) : speed;
}

static double shortened_for_sources(const Forcings *forcings, double time, double speed, double dt)
{
    const Case *c = forcings->c;
    if (c->rain.count == 0 && c->inflow_count == 0 && !case_has_pool(c)) {
        return dt;
    }
    /* What is safe for the sources of a long step is safe for a shorter one, but may be needlessly
     * short; so halve until the two are close. */
    for (;; dt *= 0.5) {
        const double safe = c->cfl * case_dx(c) / speed_after_sources(forcings, time, speed, dt);
        if (!(safe < 0.5 * dt)) {
            return fmin(safe, dt);
        }
    }
}

double forcings_time_step(const Forcings *forcings, double time, double speed)
{
    speed = fmax(speed, forcings->slope_speed);
    const double dt = dam_cut_step(&forcings->dam, time, longest_step(forcings->c, time, speed));
    return shortened_for_sources(forcings, time, speed, dt);
}

double forcings_free_step(const Forcings *forcings, double speed)
{
    const Case *c = forcings->c;
    speed = fmax(speed, forcings->slope_speed);
    return shortened_for_sources(forcings, 0, speed,
                                 speed > 0 ? c->cfl * case_dx(c) / speed : c->t_final);
}
