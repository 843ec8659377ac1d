/* The channel kernel's second pass: the flow through each face, to first order. */
#ifndef AMERTA_NUMERICS_CHANNEL_CHANNEL_FACES_H
#define AMERTA_NUMERICS_CHANNEL_CHANNEL_FACES_H

#include "numerics/channel/channel_cells.h"
#include "numerics/channel/narrows.h"
#include "numerics/channel/structures_flow.h"

static Approach approach_in(const Tile *tile, const Channel *channel, int i, Side face)
{
    const Site site = {tile->z[i], tile->shape ? tile->shape[i] : 1, 0};
    const double u = CELLS(tile->u)[i];
    return (Approach){site,
                      CELLS(tile->eta)[i],
                      tile->now.area[i],
                      channel->form == FORM_WIDE ? 1 : CELLS(tile->width)[i],
                      CELLS(tile->c)[i],
                      face == RIGHT ? u : -u};
}

/* Returns whether the tile has any narrows. */
static bool find_passages(Tile *tile, const Channel *channel, const LocalGrid *grid)
{
    const Narrows *narrows = narrows_from(grid, tile->first - 1);
    const Narrows *past = narrows_from(grid, tile->first + tile->count + 2);
    for (int i = -1; narrows < past && i < tile->count + 2; i += LANES) {
        store(FACES(tile->impact) + i, splat(0));
        for (Side side = LEFT; side < SIDES; side++) {
            store(FACES(tile->from[side].most) + i, splat(INFINITY));
            store(FACES(tile->from[side].loss) + i, splat(0));
            store(FACES(tile->from[side].jet_area) + i, splat(INFINITY));
        }
    }
    for (const Narrows *at = narrows; at < past; at++) {
        const int i = (int)(at->face - tile->first);
        FACES(tile->impact)[i] = IMPACT_LOSS * at->abruptness;
        const Approach water[] = {approach_in(tile, channel, i - 1, RIGHT),
                                  approach_in(tile, channel, i, LEFT)};
        for (Side side = LEFT; side < SIDES; side++) {
            const Squeeze squeeze = narrows_squeeze(grid, at, &water[side], &water[RIGHT - side]);
            FACES(tile->from[side].most)[i] = squeeze.most;
            FACES(tile->from[side].loss)[i] = squeeze.loss;
            FACES(tile->from[side].jet_area)[i] = squeeze.jet_area;
        }
    }
    return narrows < past;
}

INLINE Passage passage_in(const Tile *tile, int i)
{
    Passage passage = {.impact = load(FACES(tile->impact) + i)};
    for (Side side = LEFT; side < SIDES; side++) {
        passage.most[side] = load(FACES(tile->from[side].most) + i);
        passage.loss[side] = load(FACES(tile->from[side].loss) + i);
        passage.jet_area[side] = load(FACES(tile->from[side].jet_area) + i);
    }
    return passage;
}

/* Supercritical flow carries the cell's waves on, so they push the next cell too. */
INLINE void put_carry(Tile *tile, const CellState *left, const CellState *right, const Link *link,
                      const Crossing *crossing, Mask throttled, int i)
{
    const Mask rightward = crossing->discharge > 0;
    const Vec receiver = pick(rightward, link->area[RIGHT], link->area[LEFT]);
    const Vec spread = receiver * pick(rightward, link->inverse[LEFT], link->inverse[RIGHT]);
    const Mask carries =
        ~(crossing->joined | throttled) & (crossing->discharge != 0) & (spread < JET_SPREAD);
    store(FACES(tile->carry) + i, only(carries, spread));
    /* A supercritical cell's friction is centred in time already. */
    const Mask subcritical = pick(rightward, left->v - left->c, -right->v - right->c) <= 0;
    const Vec braking = only(subcritical, crossing->friction_rate) +
                        0.5 * (left->v + right->v) * (link->inverse[LEFT] - link->inverse[RIGHT]);
    store(FACES(tile->braking) + i, receiver * pick(rightward, braking, -braking));
    const Vec against = pick(rightward, crossing->slow, crossing->fast);
    const Vec stays = pick(rightward, crossing->discharge - link->arriving[LEFT],
                           link->arriving[RIGHT] - crossing->discharge);
    store(FACES(tile->swept) + i, 1 - only(stays * against > 0, vmin(stays / against, splat(1))));
}

INLINE void put_crossing(Tile *tile, const Link *link, const Crossing *crossing, int i)
{
    store(FACES(tile->discharge) + i, crossing->discharge);
    store(FACES(tile->slow) + i, crossing->slow);
    store(FACES(tile->fast) + i, crossing->fast);
    store(FACES(tile->friction_damping) + i, crossing->friction_damping);
    store(FACES(tile->unspent) + i, crossing->unspent);
    store(FACES(tile->carry) + i, splat(0));
    store(FACES(tile->bed_rise) + i, link->bed_rise);
    store(FACES(tile->widening) + i, link->widening);
    for (Side side = LEFT; side < SIDES; side++) {
        store(FACES(tile->side[side].push) + i, crossing->push[side]);
        store(FACES(tile->side[side].speed) + i, link->speed[side]);
        store(FACES(tile->side[side].gain) + i, crossing->compliance * link->inverse[side]);
    }
}

INLINE void find_any_crossing(Tile *tile, const Channel *channel, int i)
{
    const CellState left = cell_in(tile, channel, i - 1);
    const CellState right = cell_in(tile, channel, i);
    const Link link = link_of(channel, &left, &right);
    const Passage passage = tile->has_narrows ? passage_in(tile, i) : (Passage){0};
    Crossing crossing =
        link_solve(channel, &left, &right, &link, tile->has_narrows ? &passage : NULL);
    crossing.compliance = only(crossing.joined, crossing.compliance);
    put_crossing(tile, &link, &crossing, i);
    if (any(~crossing.joined)) {
        const Vec most = pick(crossing.discharge > 0, passage.most[LEFT], passage.most[RIGHT]);
        put_carry(tile, &left, &right, &link, &crossing, vabs(crossing.discharge) == most, i);
    }
}

OUT_OF_LINE void find_hard_crossings(Tile *tile)
{
    for (int k = 0; k < tile->hard_count; k++) {
        run_channel_pass(tile, tile->hard[k], tile->hard[k] + 1, find_any_crossing);
    }
}

INLINE bool is_narrow(const Tile *tile, int i)
{
    if (!tile->has_narrows) {
        return false;
    }
    const Passage passage = passage_in(tile, i);
    return any((vmin(passage.most[LEFT], passage.most[RIGHT]) < INFINITY) |
               (passage.loss[LEFT] + passage.loss[RIGHT] > 0));
}

INLINE bool any_of(Mask where, int lanes)
{
    return __builtin_expect(any(where), 0) && any(where & first_lanes(lanes));
}

INLINE void find_plain_crossing(Tile *tile, const Channel *channel, int i)
{
    const CellState left = cell_in(tile, channel, i - 1);
    const CellState right = cell_in(tile, channel, i);
    const int used = tile->count + 2 - i;
    if (!any_of(plainness(&left, &right) <= 0, used) && !is_narrow(tile, i)) {
        const Link link = with_waves(channel, &left, &right, even_link(channel, &left, &right));
        const Crossing crossing = link_solve_plain(channel, &left, &right, &link);
        put_crossing(tile, &link, &crossing, i);
        if (!any_of(~crossing.joined, used)) {
            return;
        }
    }
    tile->hard[tile->hard_count++] = i;
}

OUT_OF_LINE void find_crossings(Tile *tile)
{
    tile->hard_count = 0;
    run_channel_pass(tile, -1, tile->count + 2, find_plain_crossing);
    find_hard_crossings(tile);
}

/* Puts a flow in the place of what the link found for the cell on one `side` of face i. The face
 * then has no waves to limit, so it and the cells beside it are of first order. */
static void impose(Tile *tile, int i, Side side, FaceFlow flow)
{
    FACES(tile->discharge)[i] = side == LEFT ? flow.discharge : 0 - flow.discharge;
    FACES(tile->side[side].push)[i] = flow.push;
    FACES(tile->side[LEFT].gain)[i] = FACES(tile->side[RIGHT].gain)[i] = 0;
    FACES(tile->slow)[i] = FACES(tile->fast)[i] = FACES(tile->carry)[i] = 0;
    FACES(tile->bed_rise)[i] = FACES(tile->widening)[i] = FACES(tile->unspent)[i] = 0;
    FACES(tile->friction_damping)[i] = 1;
}

INLINE double inflow_in(const Tile *tile, int i)
{
    return tile->has_sources ? CELLS(tile->inflow)[i] : 0;
}

/* Leaves the energy per unit mass of the water that crosses each end. A tile need not touch an end
 * to see it: its face can be the last in the halo. */
static void impose_ends(Tile *tile, const Step *step, double energy[SIDES])
{
    const LocalGrid *grid = step->grid;
    for (Side side = LEFT; side < SIDES; side++) {
        const End *end = &grid->end[side];
        const Cell face = (side == LEFT ? 0 : grid->cells) - tile->first;
        if (!end->is_here || face < -1 || face > tile->count + 1) {
            continue;
        }
        const int i = (int)face;
        if (end->kind == BOUNDARY_PERIODIC) {
            /* What leaves comes back the same but for the height of the bed. */
            energy[side] = 0.5 * grid->g * (tile->z[i - 1] + tile->z[i]);
        } else if (end->kind != BOUNDARY_WALL) {
            const int ghost = side == LEFT ? i - 1 : i;
            const double inflow = inflow_in(tile, side == LEFT ? i : i - 1);
            const FaceFlow flow =
                end->kind == BOUNDARY_RESERVOIR
                    ? structures_pool_flow(step, inflow, i == 0)
                    : boundary_flow(grid, side, step->forcing.end[side], step->now, inflow);
            impose(tile, i, RIGHT - side, flow);
            energy[side] = flow.energy;
            /* For the bound on a thin end cell. */
            CELLS(tile->u)[ghost] = side == LEFT ? -flow.u : flow.u;
            CELLS(tile->c)[ghost] = flow.c;
        }
    }
}

#endif
