/* The scheme of the paper (Irawan et al., amerta): minmod MUSCL on (h, q), the HLLC flux, and
 * Shu and Osher's two-stage Runge-Kutta step
 *
 *     U1 = U + dt L(U),    U' = (U + U1 + dt L(U1)) / 2,
 *
 * with the depth held at H_FLOOR or above after each stage. */
#include "numerics/flat/fluxes.h"
#include "numerics/flat/limiters.h"
#include "numerics/simd/tile.h"

enum { TILE = 256 };

typedef struct {
    TILE_ROW(h, TILE);
    TILE_ROW(root_h, TILE);
    TILE_ROW(q, TILE);
} FaceRows;

/* Every row is indexed by face; face i lies between cells i - 1 and i. */
struct Tile {
    FaceRows from[SIDES]; /* the state on each side of the face */
    TILE_ROW(root_mean, TILE);
    TILE_ROW(mass, TILE);
    TILE_ROW(momentum, TILE);
    Field cells; /* the first member that is no row */
    double g, root_g;
};

INLINE void put_face(FaceRows *rows, int i, Vec h, Vec q)
{
    store(ROW(rows->h) + i, vmax(splat(H_FLOOR), h));
    store(ROW(rows->q) + i, q);
}

INLINE HllcState get_face(const FaceRows *rows, int i)
{
    return (HllcState){load(ROW(rows->h) + i), load(ROW(rows->root_h) + i), load(ROW(rows->q) + i)};
}

/* The two faces of cell i - 1. */
INLINE void reconstruct(Tile *tile, int i)
{
    const Field cells = tile->cells;
    const Vec h = load(cells.area + i - 1);
    const Vec q = load(cells.discharge + i - 1);
    const Vec half_dh = 0.5 * minmod_at(cells.area + i - 1);
    const Vec half_dq = 0.5 * minmod_at(cells.discharge + i - 1);
    put_face(&tile->from[RIGHT], i - 1, h - half_dh, q - half_dq);
    put_face(&tile->from[LEFT], i, h + half_dh, q + half_dq);
}

INLINE void take_roots(Tile *tile, int i)
{
    const Vec left = load(ROW(tile->from[LEFT].h) + i);
    const Vec right = load(ROW(tile->from[RIGHT].h) + i);
    store(ROW(tile->from[LEFT].root_h) + i, vsqrt_off_divider(left));
    store(ROW(tile->from[RIGHT].root_h) + i, vsqrt(right));
    store(ROW(tile->root_mean) + i, vsqrt(0.5 * (left + right)));
}

INLINE void solve_face(Tile *tile, int i)
{
    const Flux flux = hllc_flux(get_face(&tile->from[LEFT], i), get_face(&tile->from[RIGHT], i),
                                load(ROW(tile->root_mean) + i), tile->g, tile->root_g);
    store(ROW(tile->mass) + i, flux.mass);
    store(ROW(tile->momentum) + i, flux.momentum);
}

/* The fluxes through all count + 1 faces of `count` cells. */
static void find_fluxes(Tile *tile, Field cells, int count, double g)
{
    tile->cells = cells;
    tile->g = g;
    tile->root_g = sqrt(g);
    run_staggered(tile, 0, count + 2, reconstruct, take_roots, solve_face);
}

INLINE void store_floored(Field to, int i, Vec h, Vec q)
{
    store(to.area + i, vmax(splat(H_FLOOR), h));
    store(to.discharge + i, only(~(h < H_FLOOR), q));
}

static void first_stage(const Step *step, Tile *tile, Field now, Field middle, int count)
{
    const double ratio = step->dt / step->grid->dx;
    find_fluxes(tile, now, count, step->grid->g);
    for (int i = 0; i < count; i += LANES) {
        store_floored(middle, i, load(now.area + i) - ratio * net_outflow(ROW(tile->mass) + i),
                      load(now.discharge + i) - ratio * net_outflow(ROW(tile->momentum) + i));
    }
}

static void second_stage(const Step *step, Tile *tile, Field middle, Cell first, int count,
                         Peak *peak)
{
    const double g = step->grid->g;
    const double ratio = step->dt / step->grid->dx;
    const Field now = field_from(step->now, first);
    const Field next = field_from(step->next, first);
    find_fluxes(tile, middle, count, g);
    Peak speeds = *peak;
    for (int i = 0; i < count; i += LANES) {
        const Vec h = 0.5 * (load(now.area + i) + load(middle.area + i) -
                             ratio * net_outflow(ROW(tile->mass) + i));
        const Vec q = 0.5 * (load(now.discharge + i) + load(middle.discharge + i) -
                             ratio * net_outflow(ROW(tile->momentum) + i));
        store_floored(next, i, h, q);
        const Vec speed = only(h > H_FLOOR, vabs(q) / h) + vsqrt(g * vmax(splat(H_FLOOR), h));
        peak_add(&speeds, speed, count - i);
    }
    *peak = speeds;
}

/* Each stage counts for half the step. At a transmissive end the face has the end cell's state. */
static void book_ends(const Step *step, const Tile *tile, Field from, Cell first, int count,
                      Ledger *ledger)
{
    for (Side side = LEFT; side < SIDES; side++) {
        if (tile_touches(step->grid, side, first, count)) {
            const Cell cell = side == LEFT ? first : first + count - 1;
            const double inward = side == LEFT ? ROW(tile->mass)[0] : -ROW(tile->mass)[count];
            const double h = from.area[cell];
            const double u = h > H_FLOOR ? from.discharge[cell] / h : 0;
            ledger_add_end(ledger, side, 0.5 * step->dt * inward, 0.5 * u * u + step->grid->g * h);
        }
    }
}

static double first_kernel(const Step *step, Cell begin, Cell end, Ledger *ledger)
{
    Tile tile;
    clear_margins(&tile, offsetof(Tile, cells), TILE, end - begin);
    for (Cell first = begin; first < end; first += TILE) {
        const int count = tile_cells(first, end, TILE);
        first_stage(step, &tile, field_from(step->now, first), field_from(step->middle, first),
                    count);
        book_ends(step, &tile, step->now, first, count, ledger);
    }
    return 0;
}

static double second_kernel(const Step *step, Cell begin, Cell end, Ledger *ledger)
{
    Tile tile;
    clear_margins(&tile, offsetof(Tile, cells), TILE, end - begin);
    Peak peak = {0};
    for (Cell first = begin; first < end; first += TILE) {
        const int count = tile_cells(first, end, TILE);
        second_stage(step, &tile, field_from(step->middle, first), first, count, &peak);
        book_ends(step, &tile, step->middle, first, count, ledger);
    }
    return peak_value(peak);
}

/* Both stages in each tile, so that the grid passes through memory once a step. The first stage is
 * taken HALO cells beyond the tile, as the second needs. Never at an end, so nothing is booked. */
static double whole_kernel(const Step *step, Cell begin, Cell end, Ledger *ledger)
{
    (void)ledger;
    Tile tile;
    TILE_ROW(h, TILE);
    TILE_ROW(q, TILE);
    clear_margins(&tile, offsetof(Tile, cells), TILE, end - begin);
    clear_margins(h, sizeof h, TILE, end - begin);
    clear_margins(q, sizeof q, TILE, end - begin);
    const Field middle = {ROW(h), ROW(q)};
    Peak peak = {0};
    for (Cell first = begin; first < end; first += TILE) {
        const int count = tile_cells(first, end, TILE);
        first_stage(step, &tile, field_from(step->now, first - HALO), middle, count + 2 * HALO);
        second_stage(step, &tile, field_from(middle, HALO), first, count, &peak);
    }
    return peak_value(peak);
}

const Scheme AT_THIS_WIDTH(MUSCL_HLLC) = {2, {first_kernel, second_kernel}, whole_kernel};
