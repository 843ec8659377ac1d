/* MUSCL-Hancock in a real channel: for the area A and the discharge Q = A u,
 *
 *     dA/dt + dQ/dx = rain T + inflow,
 *     dQ/dt + d(Q u)/dx + g A d(eta)/dx = -k |u| Q,
 *
 * with T the width of the surface and eta its level. Written with d(eta)/dx, the forces of the bed
 * and the banks need no terms of their own, and a level lake feels none. */
#include "numerics/channel/channel_faces.h"
#include "numerics/channel/channel_predict.h"
#include "numerics/simd/sum_vector.h"

/* m2/s or m3/s. Friction would take a discharge on down through the subnormals, which are slow. */
static const double NEGLIGIBLE_DISCHARGE = 1e-100;

/* The part of an inflow's rate that falls in the cell with this global index. */
static double inflow_into(const LateralInflow *inflow, int64_t cell)
{
    const double from = inflow->from > (double)cell ? inflow->from : (double)cell;
    const double to = inflow->to < (double)cell + 1 ? inflow->to : (double)cell + 1;
    return to > from ? inflow->rate * (to - from) : 0;
}

static void add_inflow(Tile *tile, const Reach *reach, const LateralInflow *inflow)
{
    const int64_t origin = reach->first + tile->first;
    const int begin = tile_touches(reach, LEFT, tile->first, tile->count) ? 0 : -1;
    const int end = tile->count + !tile_touches(reach, RIGHT, tile->first, tile->count);
    if (inflow->from < (double)(origin + end) && inflow->to > (double)(origin + begin)) {
        for (int i = begin; i < end; i++) {
            CELLS(tile->source)[i] += tile->dt * inflow_into(inflow, origin + i);
        }
    }
    /* A ghost cell must get what its image gets, or the two would disagree about the end face. */
    for (Side side = LEFT; side < SIDES; side++) {
        if (tile_touches(reach, side, tile->first, tile->count)) {
            const int ghost = side == LEFT ? -1 : tile->count;
            const int64_t image = boundary_image(reach->end[side].kind, reach->nx, origin + ghost);
            CELLS(tile->source)[ghost] += tile->dt * inflow_into(inflow, image);
        }
    }
}

static void find_sources(Tile *tile, const Step *step)
{
    const double rain = tile->dt * step->forcing.rain;
    for (int i = -HALO; i < tile->count + HALO; i += LANES) {
        const Section section = section_of(tile, tile->width, i);
        const Vec h = depth_of(section, load(tile->now.area + i));
        store(CELLS(tile->source) + i, rain * top_width_of(section, h));
    }
    for (size_t k = 0; k < step->forcing.inflow_count; k++) {
        add_inflow(tile, step->reach, &step->forcing.inflows[k]);
    }
}

/* dQ/dt = impulse/dt - (s/dt) Q over one step, with exp(s) taken as 1 + s + s^2/2. That is of
 * second order, never turns the flow round, and leaves a steady state steady whatever s. */
INLINE Vec with_friction(Vec discharge, Vec impulse, Vec s)
{
    const Vec growth = 1 + 0.5 * s;
    const Vec result = (discharge + impulse * growth) / (1 + s * growth);
    return only(~(vabs(result) < NEGLIGIBLE_DISCHARGE), result);
}

/* Leaves the volume and the energy that each cell really gained in the rows `source` and `energy`.
 */
INLINE void apply_sources(Tile *tile, Section section, int i, double dx, Vec *area, Vec *discharge)
{
    const Vec after = positive_part(*area + load(CELLS(tile->source) + i));
    const Vec added = after - *area;
    const Mask removed = added < 0;
    const Vec level = load(tile->z + i) + depth_of(section, *area + 0.5 * added);
    *discharge = pick(removed, *discharge / *area * after, *discharge);
    *area = after;
    const Vec speed = only(removed, load(CELLS(tile->u) + i));
    store(CELLS(tile->source) + i, added * dx);
    store(CELLS(tile->energy) + i, added * dx * (tile->g * level + 0.5 * speed * speed));
}

INLINE Neighbour neighbour_at(const Tile *tile, int i)
{
    return (Neighbour){load(CELLS(tile->u) + i),
                       spread_ratio(tile->side_slope) * load(CELLS(tile->c) + i)};
}

INLINE Vec thin_discharge(const Tile *tile, int i, Vec discharge, Vec area, Vec h, Vec c)
{
    const Neighbour near[] = {neighbour_at(tile, i - 1), neighbour_at(tile, i),
                              neighbour_at(tile, i + 1)};
    const Vec gained = 2 * tile->ratio * tile->g * vabs(load(CELLS(tile->half_deta) + i));
    /* A film that cannot get out would gather speed on its slope for ever. */
    const Mask moves =
        (h >= H_FILM) | (load(CELLS(tile->mass) + i) < 0) | (load(CELLS(tile->mass) + i + 1) > 0);
    return bounded_discharge(only(moves, discharge), area, spread_ratio(tile->side_slope) * c, near,
                             gained);
}

INLINE void update(Tile *tile, const Step *step, Peak *peak)
{
    const Outputs to = outputs_from(step, tile->first);
    Peak speeds = *peak;
    for (int i = 0; i < tile->count; i += LANES) {
        const Section section = section_of(tile, tile->width, i);
        const Vec impulse =
            (load(CELLS(tile->at[LEFT].push) + i) - load(CELLS(tile->at[RIGHT].push) + i)) +
            load(CELLS(tile->pull) + i);
        Vec area = load(tile->now.area + i) - net_outflow(CELLS(tile->mass) + i);
        Vec discharge = load(tile->now.discharge + i);
        discharge = tile->drag ? with_friction(discharge, impulse, load(CELLS(tile->damping) + i))
                               : discharge + impulse;
        if (tile->has_sources) {
            apply_sources(tile, section, i, step->reach->dx, &area, &discharge);
        }
        const Vec h = depth_of(section, area);
        const Vec c = celerity_of(section, h, tile->g);
        /* A puddle that no water enters or leaves is at rest, or it would keep its speed. */
        const Mask connected =
            (load(CELLS(tile->mass) + i) != 0) | (load(CELLS(tile->mass) + i + 1) != 0);
        discharge = only(connected & (h > H_FLOOR), discharge);
        const Mask thin = is_thin(h, CELLS(tile->h) + i);
        if (__builtin_expect(any(thin), 0)) {
            discharge = pick(thin, thin_discharge(tile, i, discharge, area, h, c), discharge);
        }
        const Vec speed = vabs(discharge) / vmax(splat(DBL_MIN), area);
        if (step->envelope) {
            const Envelope *e = step->envelope;
            const Cell cell = tile->first + i;
            const Vec passing =
                vabs(load(CELLS(tile->mass) + i) + load(CELLS(tile->mass) + i + 1)) *
                (0.5 / tile->ratio);
            store(e->discharge_max + cell, vmax(passing, load(e->discharge_max + cell)));
            store(e->hazard_max + cell, vmax(h * speed, load(e->hazard_max + cell)));
            store(e->peak_time + cell,
                  pick(h > load(e->h_max + cell), splat(to.time), load(e->peak_time + cell)));
        }
        put_cell(&to, i, area, discharge, h, speed);
        peak_add(&speeds, speed + c, tile->count - i);
    }
    *peak = speeds;
}

static void start_tile(Tile *tile, const Step *step, Cell first, Cell end)
{
    const Reach *reach = step->reach;
    tile->now = field_from(step->now, first);
    tile->z = reach->z + first;
    tile->width = reach->width ? reach->width + first : NULL;
    tile->drag = reach->drag ? reach->drag + first : NULL;
    tile->first = first;
    tile->count = tile_cells(first, end, TILE);
    tile->g = reach->g;
    tile->inverse_g = 1 / reach->g;
    tile->dt = step->dt;
    tile->ratio = step->dt / reach->dx;
    tile->side_slope = reach->side_slope;
    tile->friction = reach->friction;
    tile->has_sources = step->forcing.has_sources;
    tile->has_sills = false;
}

static double kernel(const Step *step, Cell begin, Cell end, Ledger *ledger)
{
    Tile tile;
    Peak peak = {0};
    for (Cell first = begin; first < end; first += TILE) {
        start_tile(&tile, step, first, end);
        const int past = tile.count + HALO;
        if (tile.has_sources) {
            find_sources(&tile, step);
        }
        run_staggered(&tile, -HALO, past, find_primitives, find_slopes, predict_centres);
        run_staggered(&tile, -HALO, past, find_resistance, predict_faces, find_openings);
        run_pass(&tile, 0, tile.count + 1, find_transfers);
        if (tile.has_sills) {
            run_pass(&tile, 0, tile.count + 1, find_sill_transfers);
        }
        close_ends(&tile, step, ledger);
        for (int i = 0;
             step->passing && i < tile.count + (first + tile.count == step->reach->cells); i++) {
            step->passing[first + i] = CELLS(tile.mass)[i] / tile.ratio;
        }
        update(&tile, step, &peak);
        if (tile.has_sources) {
            sum_consume(&ledger->entry[LEDGER_SOURCES], CELLS(tile.source), tile.count);
            sum_consume(&ledger->entry[LEDGER_ENERGY], CELLS(tile.energy), tile.count);
        }
    }
    return peak_value(peak);
}

const Scheme AT_THIS_WIDTH(HANCOCK_CHANNEL) = {1, {kernel}, kernel};
