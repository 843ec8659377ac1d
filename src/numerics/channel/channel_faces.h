/* The channel kernel's second pass: the flow through each face, to first order. */
#ifndef AMERTA_NUMERICS_CHANNEL_CHANNEL_FACES_H
#define AMERTA_NUMERICS_CHANNEL_CHANNEL_FACES_H

#include "numerics/channel/channel_cells.h"
#include "numerics/channel/structures_flow.h"

/* Supercritical flow carries the cell's waves on, so they push the next cell too. */
INLINE void put_carry(Tile *tile, const CellState *left, const CellState *right, const Link *link,
                      const LinkFlow *flow, Mask throttled, int i)
{
    const Mask rightward = flow->discharge > 0;
    const Vec receiver = pick(rightward, link->area[RIGHT], link->area[LEFT]);
    const Vec spread = receiver * pick(rightward, link->inverse[LEFT], link->inverse[RIGHT]);
    const Mask carries =
        ~(flow->coupled | throttled) & (flow->discharge != 0) & (spread < JET_SPREAD);
    store(FACES(tile->carry) + i, only(carries, spread));
    /* A supercritical cell's friction is centred in time already. */
    const Mask subcritical = pick(rightward, left->v - left->c, -right->v - right->c) <= 0;
    const Vec braking = only(subcritical, flow->friction_rate) +
                        0.5 * (left->v + right->v) * (link->inverse[LEFT] - link->inverse[RIGHT]);
    store(FACES(tile->braking) + i, receiver * pick(rightward, braking, -braking));
    const Vec against = pick(rightward, flow->slow, flow->fast);
    const Vec stays = pick(rightward, flow->discharge - link->arriving[LEFT],
                           link->arriving[RIGHT] - flow->discharge);
    store(FACES(tile->swept) + i, 1 - only(stays * against > 0, vmin(stays / against, splat(1))));
}

INLINE void put_flow(Tile *tile, const Link *link, const LinkFlow *flow, int i)
{
    store(FACES(tile->discharge) + i, flow->discharge);
    store(FACES(tile->slow) + i, flow->slow);
    store(FACES(tile->fast) + i, flow->fast);
    store(FACES(tile->friction_damping) + i, flow->friction_damping);
    store(FACES(tile->unspent) + i, flow->unspent);
    store(FACES(tile->carry) + i, splat(0));
    store(FACES(tile->bed_rise) + i, link->bed_rise);
    store(FACES(tile->widening) + i, link->widening);
    for (Side side = LEFT; side < SIDES; side++) {
        store(FACES(tile->side[side].push) + i, flow->push[side]);
        store(FACES(tile->side[side].speed) + i, link->speed[side]);
        store(FACES(tile->side[side].gain) + i, flow->compliance * link->inverse[side]);
    }
}

INLINE void solve_any_face(Tile *tile, const Channel *channel, int i)
{
    const CellState left = cell_in(tile, channel, i - 1);
    const CellState right = cell_in(tile, channel, i);
    const Link link = link_of(channel, &left, &right);
    const int used = tile->count + 2 - i;
    Passage room;
    const Passage *passage = find_passage(tile->grid, tile->first + i, used < LANES ? used : LANES,
                                          &left, &right, &room);
    LinkFlow flow = link_solve(channel, &left, &right, &link, passage);
    flow.compliance = only(flow.coupled, flow.compliance);
    put_flow(tile, &link, &flow, i);
    if (any(~flow.coupled)) {
        const Vec most = passage
                             ? pick(flow.discharge > 0, passage->most[LEFT], passage->most[RIGHT])
                             : splat(INFINITY);
        put_carry(tile, &left, &right, &link, &flow, vabs(flow.discharge) == most, i);
    }
}

OUT_OF_LINE void solve_hard_faces(Tile *tile)
{
    for (int k = 0; k < tile->hard_count; k++) {
        run_channel_pass(tile, tile->hard[k], tile->hard[k] + 1, solve_any_face);
    }
}

/* Whether the vector of faces at i has narrows. Moves the tile's cursor past them. */
INLINE bool pass_narrows(Tile *tile, int i)
{
    const Narrows *const first = tile->narrows;
    while (tile->narrows < tile->narrows_end && tile->narrows->face < tile->first + i + LANES) {
        tile->narrows++;
    }
    return tile->narrows > first;
}

INLINE bool any_of(Mask where, int lanes)
{
    return __builtin_expect(any(where), 0) && any(where & first_lanes(lanes));
}

INLINE void solve_plain_face(Tile *tile, const Channel *channel, int i)
{
    const CellState left = cell_in(tile, channel, i - 1);
    const CellState right = cell_in(tile, channel, i);
    const int used = tile->count + 2 - i;
    if (!pass_narrows(tile, i) && !any_of(plainness(&left, &right) <= 0, used)) {
        const Link link = with_waves(channel, &left, &right, even_link(channel, &left, &right));
        const LinkFlow flow = link_solve_plain(channel, &left, &right, &link);
        put_flow(tile, &link, &flow, i);
        if (!any_of(~flow.coupled, used)) {
            return;
        }
    }
    tile->hard[tile->hard_count++] = i;
}

OUT_OF_LINE void solve_faces(Tile *tile)
{
    tile->hard_count = 0;
    tile->narrows = narrows_from(tile->grid, tile->first - 1);
    tile->narrows_end = narrows_from(tile->grid, tile->first + tile->count + 2);
    run_channel_pass(tile, -1, tile->count + 2, solve_plain_face);
    solve_hard_faces(tile);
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
            const FaceFlow flow = end_flow(step, side, inflow, i == 0);
            impose(tile, i, RIGHT - side, flow);
            energy[side] = flow.energy;
            /* For the bound on a thin end cell. */
            CELLS(tile->u)[ghost] = side == LEFT ? -flow.u : flow.u;
            CELLS(tile->c)[ghost] = flow.c;
        }
    }
}

#endif
