/* MUSCL-Hancock in a real channel: for the area A and the discharge Q = A u,
 *
 *     dA/dt + dQ/dx = rain T + inflow,
 *     dQ/dt + d(Q u)/dx + g A d(eta)/dx = -k |u| Q,
 *
 * with T the width of the surface and eta its level. Written with d(eta)/dx, the forces of the bed
 * and the banks need no terms of their own, and a level lake feels none. */
#include "numerics/channel_faces.h"
#include "numerics/channel_predict.h"
#include "numerics/sum_vector.h"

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
            ROW(tile->source)[i] += tile->dt * inflow_into(inflow, origin + i);
        }
    }
    /* A ghost cell must get what its image gets, or the two would disagree about the end face. */
    for (Side side = LEFT; side < SIDES; side++) {
        if (tile_touches(reach, side, tile->first, tile->count)) {
            const int ghost = side == LEFT ? -1 : tile->count;
            const int64_t image = boundary_image(reach->end[side].kind, reach->nx, origin + ghost);
            ROW(tile->source)[ghost] += tile->dt * inflow_into(inflow, image);
        }
    }
}

INLINE void find_sources(Tile *tile, const Step *step, bool is_wide)
{
    const double rain = tile->dt * step->forcing.rain;
    for (int i = -1; i < tile->count + 1; i += LANES) {
        const Vec width = top_width_of(cell_section(tile, is_wide, i), load(ROW(tile->h) + i));
        store(ROW(tile->source) + i, rain * width);
    }
    for (size_t k = 0; k < step->forcing.inflow_count; k++) {
        add_inflow(tile, step->reach, &step->forcing.inflows[k]);
    }
}

/* The change of discharge from the fluxes and from the slope of the surface within the cell. */
INLINE Vec impulse_at(const Tile *tile, Section section, int i)
{
    const FaceRows *left = &tile->at[LEFT];
    const FaceRows *right = &tile->at[RIGHT];
    const Vec area = mean_area_of(section, load(ROW(left->h) + i), load(ROW(right->h) + i));
    const Vec fall = load(ROW(left->eta) + i) - load(ROW(right->eta) + i);
    return (load(ROW(left->push) + i) - load(ROW(right->push) + i)) +
           tile->ratio * tile->g * area * fall;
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
    const Vec after = positive_part(*area + load(ROW(tile->source) + i));
    const Vec added = after - *area;
    const Mask removed = added < 0;
    const Vec level = load(tile->z + i) + depth_of(section, *area + 0.5 * added);
    *discharge = pick(removed, *discharge / *area * after, *discharge);
    *area = after;
    const Vec speed = only(removed, load(ROW(tile->u) + i));
    store(ROW(tile->source) + i, added * dx);
    store(ROW(tile->energy) + i, added * dx * (tile->g * level + 0.5 * speed * speed));
}

INLINE void update(Tile *tile, const Step *step, bool is_wide, Peak *peak)
{
    const double g = tile->g;
    const double time = step->end_time;
    const Field next = field_from(step->next, tile->first);
    const Envelope envelope = step->envelope ? *step->envelope : (Envelope){0};
    Peak speeds = *peak;
    for (int i = 0; i < tile->count; i += LANES) {
        const Section section = cell_section(tile, is_wide, i);
        const Vec impulse = impulse_at(tile, section, i);
        Vec area = load(tile->now.area + i) - net_outflow(ROW(tile->mass) + i);
        Vec discharge = load(tile->now.discharge + i);
        discharge = tile->friction == FRICTION_NONE
                        ? discharge + impulse
                        : with_friction(discharge, impulse, load(ROW(tile->damping) + i));
        if (tile->has_sources) {
            apply_sources(tile, section, i, step->reach->dx, &area, &discharge);
        }
        const Vec h = depth_of(section, area);
        const Vec gained = 2 * tile->ratio * g * vabs(load(ROW(tile->half_deta) + i));
        /* A puddle that no water enters or leaves is at rest, or it would keep its speed for ever.
         */
        const Mask connected =
            (load(ROW(tile->mass) + i) != 0) | (load(ROW(tile->mass) + i + 1) != 0);
        discharge = bounded_discharge(discharge, area, connected & (h > H_FLOOR),
                                      greatest_of_three(ROW(tile->top_speed) + i) + gained);
        store(next.area + i, area);
        store(next.discharge + i, discharge);
        const Vec speed = vabs(discharge) / vmax(splat(DBL_MIN), area);
        peak_add(&speeds, speed + celerity_of(section, h, g), tile->count - i);
        if (envelope.h_max) {
            track_envelope(envelope, tile->first + i, h, speed, time);
        }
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
    tile->dt = step->dt;
    tile->ratio = step->dt / reach->dx;
    tile->side_slope = reach->side_slope;
    tile->friction = reach->friction;
    tile->has_sources = step->forcing.has_sources;
}

INLINE double advance(const Step *step, Cell begin, Cell end, Ledger *ledger, bool is_wide)
{
    Tile tile;
    Peak peak = {0};
    for (Cell first = begin; first < end; first += TILE) {
        start_tile(&tile, step, first, end);
        find_primitives(&tile, is_wide);
        if (tile.has_sources) {
            find_sources(&tile, step, is_wide);
        }
        find_slopes(&tile);
        predict_centres(&tile, is_wide);
        if (tile.friction != FRICTION_NONE) {
            find_damping(&tile, is_wide);
        }
        predict_faces(&tile);
        find_transfers(&tile, is_wide);
        close_ends(&tile, step, ledger);
        update(&tile, step, is_wide, &peak);
        if (tile.has_sources) {
            sum_consume(&ledger->entry[LEDGER_SOURCES], ROW(tile.source), tile.count);
            sum_consume(&ledger->entry[LEDGER_ENERGY], ROW(tile.energy), tile.count);
        }
    }
    return peak_value(peak);
}

static double kernel(const Step *step, Cell begin, Cell end, Ledger *ledger)
{
    return step->reach->width ? advance(step, begin, end, ledger, false)
                              : advance(step, begin, end, ledger, true);
}

const Scheme AT_THIS_WIDTH(HANCOCK_CHANNEL) = {1, {kernel}, kernel};
