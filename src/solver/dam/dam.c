#include "solver/dam/dam.h"

#include <float.h>
#include <stdlib.h>

#include "numerics/channel/boundary.h"
#include "numerics/section/section.h"
#include "solver/dam/structure_sites.h"
#include "solver/grid/local_grid.h"

/* A step may raise a level pool by at most this many metres past the level that starts the
 * breach. */
static const double TRIGGER_MARGIN = 1e-4;

bool dam_open(Dam *dam, const Case *c, Status *status)
{
    *dam = (Dam){.c = c, .grid = grid_without_cells(c)};
    const CaseDam *given = &c->dam;
    if (given->stands) {
        dam->structure = dam_structure(c);
    }
    if (case_has_pool(c) && c->pool.curve.count > 0) {
        PoolRow *rows = allocate(c->pool.curve.count + 1, sizeof *rows, status);
        if (rows) {
            dam->shape = pool_shape(&c->pool.curve, c->pool.by_area, rows);
        }
    }
    dam_reset(dam);
    return status_ok(status);
}

void dam_close(Dam *dam)
{
    free(dam->shape.rows);
}

void dam_note_level(DamState *state, double level)
{
    state->level = level;
    state->level_max = fmax(state->level_max, level);
}

void dam_reset(Dam *dam)
{
    dam->state = (DamState){.level = NAN,
                            .first_volume = NAN,
                            .level_max = -INFINITY,
                            .breach = NO_BREACH,
                            .tailwater_cut = NAN};
    if (case_has_pool(dam->c)) {
        dam_note_level(&dam->state, dam->c->pool.level);
    }
    if (dam->shape.count > 0) {
        dam->state.first_volume = dam->state.volume.value =
            pool_volume(&dam->shape, dam->state.level);
    }
}

static void set_openings_at(const Dam *dam, double time, double release, Openings *openings)
{
    openings->dam_count = 0;
    openings_add_to_dam(openings, dam->structure.openings.dam[0]);
    openings->gap = (CrestGap){0};
    openings->release = release;
    breach_cut(&dam->state.breach, &dam->c->dam, time, openings);
    if (dam->c->dam.spillway.count > 0) {
        openings_add_to_dam(openings, (Opening){OPENING_SPILLWAY, .rating = &dam->c->dam.spillway});
    }
}

void dam_set_openings(const Dam *dam, double from, double to, Openings *openings)
{
    set_openings_at(dam, 0.5 * (from + to), polyline_mean(&dam->c->dam.release, from, to),
                    openings);
}

/* How far into the step the pool's level is evaluated. Half way is right to second order, but would
 * overshoot in a pool that the channel can draw down in less than half a step. In such a pool the
 * level is taken later. */
static double lead_of(const Dam *dam, double dt)
{
    const Site site = dam->grid.end[LEFT].site;
    const Fill mouth = section_filled(&dam->grid, site, fmax(dam->state.level - site.z, 0));
    const double conductance = sqrt(dam->grid.g * mouth.area * mouth.width); /* T c */
    const double response = pool_area(&dam->shape, dam->state.level) / conductance;
    return conductance > 0 ? fmax(0.5 * dt, dt - response) : dt;
}

Pool dam_pool(const Dam *dam, double from, double to, double dt)
{
    Pool pool = {.shape = &dam->shape, .level = dam->state.level, .dt = dt};
    if (dam->shape.count > 0) {
        pool.volume = fmax(dam->state.volume.value, 0);
        pool.inflow = polyline_mean(&dam->c->end[LEFT].discharge, from, to);
        pool.inflow = pool.inflow * dt < -pool.volume ? -pool.volume / dt : pool.inflow;
        pool.lead = lead_of(dam, dt);
    }
    return pool;
}

/* Knuth's two-sum. */
static void add_to(RunningSum *sum, double term)
{
    const double more = term + sum->remainder;
    const double total = sum->value + more;
    const double taken = total - sum->value;
    sum->remainder = (sum->value - (total - taken)) + (more - taken);
    sum->value = total;
}

DamState dam_after(const Dam *dam, const Pool *pool, double time, DamPassage passage, double level)
{
    DamState state = dam->state;
    if (dam->shape.count > 0) {
        add_to(&state.entered, pool->inflow * pool->dt);
        add_to(&state.volume, pool->inflow * pool->dt);
        add_to(&state.volume, -passage.volume);
        if (state.volume.value != dam->state.volume.value) { /* else keep the level's bits */
            dam_note_level(&state, pool_level(&dam->shape, state.volume.value));
        }
    } else if (!case_has_pool(dam->c)) {
        dam_note_level(&state, level);
    }
    state.discharge = passage.volume / pool->dt;
    if (state.discharge > state.discharge_max) {
        state.discharge_max = state.discharge;
        state.peak_time = time - 0.5 * pool->dt;
        state.tailwater_cut = passage.breach.share > 0 ? passage.breach.cut : NAN;
    }
    return state;
}

static bool awaits_breach(const Dam *dam)
{
    const CaseDam *given = &dam->c->dam;
    return given->stands && given->breach.mode != BREACH_NONE && isnan(dam->state.breach.start);
}

double dam_breach_due(const Dam *dam, double time)
{
    const CaseBreach *breach = &dam->c->dam.breach;
    if (!awaits_breach(dam)) {
        return NAN;
    }
    if (time * (1 + 4 * DBL_EPSILON) >= breach->start) { /* the step was cut to end there */
        return breach->start;
    }
    return dam->state.level >= breach->trigger_level ? time : NAN;
}

static double greatest_inflow(const Dam *dam, double time, double dt)
{
    const Polyline *inflow = &dam->c->end[LEFT].discharge;
    return dam->shape.count > 0 ? fmax(polyline_extent(inflow, time, time + dt).greatest, 0) : 0;
}

double dam_cut_step(const Dam *dam, double time, double dt)
{
    const CaseBreach *breach = &dam->c->dam.breach;
    if (!awaits_breach(dam)) {
        return dt;
    }
    dt = fmin(dt, breach->start - time);
    if (dam->shape.count == 0 || isinf(breach->trigger_level)) {
        return dt;
    }
    const double gain = greatest_inflow(dam, time, dt) - dam->state.discharge;
    const double room =
        pool_volume(&dam->shape, breach->trigger_level + TRIGGER_MARGIN) - dam->state.volume.value;
    return room > 0 && gain * dt > room ? room / gain : dt;
}

/* The pool rises only while less leaves it than enters, which bounds the outflow of a small one. */
double dam_speed_after(const Dam *dam, double time, double speed, double dt)
{
    const LocalGrid *grid = &dam->grid;
    const Site site = grid->end[LEFT].site;
    const double inflow = greatest_inflow(dam, time, dt);
    const double level = dam->state.level;
    const double raised =
        inflow > 0 ? pool_level(&dam->shape, dam->state.volume.value + inflow * dt) : level;
    if (!dam->c->dam.stands) {
        const double rise = raised - fmax(level, site.z);
        return rise > 0 ? fmax(speed, fmin(sqrt(speed * speed + 4 * grid->g * rise),
                                           inflow_speed(grid, site, inflow, NAN)))
                        : speed;
    }
    Structure later = dam->structure;
    set_openings_at(dam, time + dt, polyline_extent(&dam->c->dam.release, time, time + dt).greatest,
                    &later.openings);
    double outflow = structure_discharge(grid, &later, level, -INFINITY);
    if (inflow > outflow) {
        outflow = fmin(inflow, structure_discharge(grid, &later, raised, -INFINITY));
    }
    return outflow > 0 ? fmax(speed, inflow_speed(grid, site, outflow, NAN)) : speed;
}
