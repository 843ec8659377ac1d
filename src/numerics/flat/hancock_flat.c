/* MUSCL-Hancock on a flat, wide, frictionless bed, in the Riemann invariants w = u +- 2c:
 *
 *     dw/dt + (u +- c) dw/dx = 0.
 *
 * Each invariant is limited on its own, so one wave does not make the other ring, and is carried
 * half a step along its characteristic to the faces. The HLL flux between the face states then
 * updates (h, q) in conservation form. */
#include "numerics/flat/hancock.h"
#include "numerics/flat/limiters.h"

enum { TILE = 256 };

/* Row k of an invariant is cell k - HALO; of a face state, cell k - 1: so passes store aligned. */
struct Tile {
    TILE_ROW(forward, TILE);  /* u/2 + c */
    TILE_ROW(backward, TILE); /* u/2 - c */
    struct {
        TILE_ROW(u, TILE);
        TILE_ROW(c, TILE);
        TILE_ROW(allowance, TILE);
    } at[SIDES];
    TILE_ROW(mass, TILE); /* the transfer through each cell's left face */
    TILE_ROW(momentum, TILE);
    Field now;                     /* the first member that is no row */
    double g, ratio, ratio_over_g; /* ratio = dt/dx */
};

INLINE void find_invariants(Tile *tile, int k)
{
    const Field now = tile->now;
    const Vec h = load(now.area + k - HALO);
    const Vec half_u = only(h > H_FLOOR, load(now.discharge + k - HALO) / (h + h));
    const Vec c = vsqrt_off_divider(tile->g * h);
    store(ROW(tile->forward) + k, half_u + c);
    store(ROW(tile->backward) + k, half_u - c);
}

/* Beside a front the two slopes could give a thin cell a deep face, hence the upper bound. */
INLINE void put_face(Tile *tile, Side side, int k, Vec forward, Vec backward, Vec twice_c)
{
    store(ROW(tile->at[side].u) + k, forward + backward);
    store(ROW(tile->at[side].c) + k, clamp(0.5 * (forward - backward), splat(0), twice_c));
}

INLINE void predict_faces(Tile *tile, int k)
{
    const double ratio = tile->ratio;
    const Vec forward = load(ROW(tile->forward) + k + 1);
    const Vec backward = load(ROW(tile->backward) + k + 1);
    const Vec forward_slope = half_van_leer_at(ROW(tile->forward) + k + 1);
    const Vec backward_slope = half_van_leer_at(ROW(tile->backward) + k + 1);
    const Vec twice_c = forward - backward;
    const Vec courant_u = ratio * (forward + backward);
    const Vec courant_c = 0.5 * ratio * twice_c;
    const Vec forward_half = forward - (courant_u + courant_c) * forward_slope;
    const Vec backward_half = backward - (courant_u - courant_c) * backward_slope;
    put_face(tile, LEFT, k, forward_half - forward_slope, backward_half - backward_slope, twice_c);
    put_face(tile, RIGHT, k, forward_half + forward_slope, backward_half + backward_slope, twice_c);

    const Vec h = load(tile->now.area + k - 1);
    const Allowance allowance = allowance_of(only(h > H_FLOOR, h), courant_u);
    store(ROW(tile->at[LEFT].allowance) + k, allowance.left);
    store(ROW(tile->at[RIGHT].allowance) + k, allowance.right);
}

/* In units of g: the area is g h = c^2. */
INLINE HllState get_face(const Tile *tile, Side side, int k)
{
    const Vec c = load(ROW(tile->at[side].c) + k);
    const Vec area = c * c;
    return (HllState){area, load(ROW(tile->at[side].u) + k), c, 0.5 * area * area};
}

INLINE void find_transfers(Tile *tile, int i)
{
    const HllState left = get_face(tile, RIGHT, i);
    const HllState right = get_face(tile, LEFT, i + 1);
    const Flux transfer = grant(hll_transfer(left, right, tile->ratio_over_g),
                                load(ROW(tile->at[RIGHT].allowance) + i),
                                load(ROW(tile->at[LEFT].allowance) + i + 1), left.u, right.u);
    store(ROW(tile->mass) + i, transfer.mass);
    store(ROW(tile->momentum) + i, transfer.momentum);
}

INLINE Neighbour neighbour_at(const Tile *tile, int i)
{
    const Vec forward = load(ROW(tile->forward) + i + HALO);
    const Vec backward = load(ROW(tile->backward) + i + HALO);
    return (Neighbour){forward + backward, forward - backward};
}

static void update(const Step *step, const Tile *tile, Cell first, int count, Peak *peak)
{
    const double g = tile->g;
    const Field now = tile->now;
    const Outputs to = outputs_from(step, first);
    Peak speeds = *peak;
    for (int i = 0; i < count; i += LANES) {
        const Vec h = load(now.area + i) - net_outflow(ROW(tile->mass) + i);
        const Vec c = vsqrt(g * h);
        Vec q = only(h > H_FLOOR, load(now.discharge + i) - net_outflow(ROW(tile->momentum) + i));
        const Mask thin = is_thin(h, now.area + i);
        if (__builtin_expect(any(thin), 0)) {
            const Neighbour near[] = {neighbour_at(tile, i - 1), neighbour_at(tile, i),
                                      neighbour_at(tile, i + 1)};
            q = pick(thin, bounded_discharge(q, h, 2 * c, near, splat(0)), q);
        }
        const Vec speed = vabs(q) / vmax(splat(H_FLOOR), h);
        put_cell(&to, i, h, q, h, speed);
        peak_add(&speeds, speed + c, count - i);
    }
    *peak = speeds;
}

/* At a transmissive end the face has the end cell's state. What leaves a periodic channel comes
 * back with the same energy. */
static void book_ends(const Step *step, const Tile *tile, Cell first, int count, Ledger *ledger)
{
    const LocalGrid *grid = step->grid;
    for (Side side = LEFT; side < SIDES; side++) {
        if (tile_touches(grid, side, first, count)) {
            const int i = side == LEFT ? 0 : count - 1;
            const double inward = side == LEFT ? ROW(tile->mass)[0] : -ROW(tile->mass)[count];
            const double u = ROW(tile->at[side].u)[i + 1];
            const double energy = 0.5 * u * u + grid->g * step->now.area[first + i];
            ledger_add_end(ledger, side, inward * grid->dx,
                           grid->end[side].kind == BOUNDARY_PERIODIC ? 0 : energy);
        }
    }
}

static double kernel(const Step *step, Cell begin, Cell end, Ledger *ledger)
{
    Tile tile;
    clear_margins(&tile, offsetof(Tile, now), TILE, end - begin);
    tile.g = step->grid->g;
    tile.ratio = step->dt / step->grid->dx;
    tile.ratio_over_g = tile.ratio / tile.g;
    Peak peak = {0};
    for (Cell first = begin; first < end; first += TILE) {
        const int count = tile_cells(first, end, TILE);
        tile.now = field_from(step->now, first);
        run_staggered(&tile, 0, count + 2 * HALO, find_invariants, predict_faces, find_transfers);
        update(step, &tile, first, count, &peak);
        book_ends(step, &tile, first, count, ledger);
    }
    return peak_value(peak);
}

const Scheme AT_THIS_WIDTH(HANCOCK_FLAT) = {1, {kernel}, kernel};
