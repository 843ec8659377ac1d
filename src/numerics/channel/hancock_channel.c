/* scheme = hancock in a real channel: for the area A and the discharge Q = A u,
 *
 *     dA/dt + dQ/dx = rain T + inflow,
 *     dQ/dt + d(beta Q u)/dx + g A d(eta)/dx = -k |u| Q,
 *
 * with T the width of the surface and eta its level. The forces act on the faces (link.h), so a
 * cell's discharge changes only by the waves that they send into it. */
#include "numerics/channel/channel_structures.h"
#include "numerics/channel/channel_update.h"
#include "numerics/simd/sum_vector.h"

static void start_tile(Tile *tile, const Step *step, Cell first, Cell end)
{
    const LocalGrid *grid = step->grid;
    tile->now = field_from(step->now, first);
    tile->z = grid->z + first;
    tile->shape = tile->channel.form != FORM_WIDE ? grid->shape + first : NULL;
    tile->drag = tile->channel.friction != FRICTION_NONE ? grid->drag + first : NULL;
    tile->first = first;
    tile->count = tile_cells(first, end, TILE);
    tile->dt = step->dt;
    tile->ratio = step->dt / grid->dx;
    tile->inverse_ratio = 1 / tile->ratio;
    tile->to = outputs_from(step, first);
    tile->rain = step->dt * step->forcing.rain;
    tile->has_sources = step->forcing.has_sources;
    tile->has_inflows = step->forcing.inflow_count > 0;
    if (tile->has_inflows) {
        find_inflows(tile, step);
    }
}

/* No cell gives more than it holds, but the water beyond an open end has no such limit. */
static void close_ends(Tile *tile, const Step *step, const double energy[SIDES], Ledger *ledger)
{
    const LocalGrid *grid = step->grid;
    for (Side side = LEFT; side < SIDES; side++) {
        if (tile_touches(grid, side, tile->first, tile->count)) {
            const int face = side == LEFT ? 0 : tile->count;
            const double sign = side == LEFT ? 1 : -1;
            const double wanted = tile->ratio * FACES(tile->discharge)[face];
            double *mass = ROW(tile->mass) + face;
            if (boundary_is_open(grid->end[side].kind) && sign * wanted > sign * *mass &&
                sign * wanted > 0) {
                const double u = CELLS(tile->u)[side == LEFT ? -1 : face];
                FACES(tile->side[RIGHT - side].push)[face] += (wanted - *mass) * u;
                *mass = wanted;
            }
            *mass = grid->end[side].kind == BOUNDARY_WALL ? 0 : *mass;
            ledger_add_end(ledger, side, sign * *mass * grid->dx, energy[side]);
        }
    }
}

static void put_passing(const Tile *tile, const Step *step)
{
    const bool is_last = tile->first + tile->count == step->grid->cells;
    for (int i = 0; i < tile->count + is_last; i++) {
        step->passing[tile->first + i] = ROW(tile->mass)[i] / tile->ratio;
    }
}

static double kernel(const Step *step, Cell begin, Cell end, Ledger *ledger)
{
    const LocalGrid *grid = step->grid;
    Tile tile;
    clear_margins(&tile, offsetof(Tile, braking), TILE, end - begin);
    memset(tile.braking, 0, sizeof tile.braking);
    memset(tile.swept, 0, sizeof tile.swept);
    tile.grid = grid;
    tile.channel = channel_of(grid, grid->form);
    tile.channel.lanes = LANES;
    tile.cursor = (PieceCursor){0};
    tile.memo = grid->memo;
    tile.peak = (Peak){0};
    for (Cell first = begin; first < end; first += TILE) {
        start_tile(&tile, step, first, end);
        find_cells(&tile);
        solve_faces(&tile);
        double energy[SIDES] = {0};
        impose_ends(&tile, step, energy);
        if (step->forcing.structures) {
            impose_structures(&tile, step);
        }
        find_transfers(&tile);
        close_ends(&tile, step, energy, ledger);
        if (step->forcing.structures) {
            structures_note_transfers(step, first, tile.count, ROW(tile.mass));
        }
        if (step->passing) {
            put_passing(&tile, step);
        }
        update_cells(&tile);
        if (tile.has_sources) {
            sum_consume(&ledger->entry[LEDGER_SOURCES], CELLS(tile.source), tile.count);
            sum_consume(&ledger->entry[LEDGER_ENERGY], CELLS(tile.energy), tile.count);
        }
    }
    return peak_value(tile.peak);
}

const Scheme AT_THIS_WIDTH(HANCOCK_CHANNEL) = {1, {kernel}, kernel};
