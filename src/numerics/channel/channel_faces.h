/* The channel kernel's passes over faces: what crosses each, and how it pushes the cells beside it.
 *
 * Two cells may disagree about the bed and the width at their common face. The flux is taken
 * through the opening that both allow, the higher bed and the narrower width, and the rest of each
 * cell's face is a wall (the hydrostatic reconstruction of Audusse et al. 2004). */
#ifndef AMERTA_NUMERICS_CHANNEL_CHANNEL_FACES_H
#define AMERTA_NUMERICS_CHANNEL_CHANNEL_FACES_H

#include "numerics/channel/boundary.h"
#include "numerics/channel/channel_tile.h"
#include "numerics/channel/sill.h"

INLINE Approach approach(Section own, Section opening, Vec h, Vec v, Vec level)
{
    const Mask narrowed =
        area_of(opening, positive_part(level)) < SILL_AREA_RATIO * area_of(own, h);
    return (Approach){own, h, v, level, narrowed};
}

/* Face i lies between cells i - 1 and i. */
typedef struct {
    Section opening;
    Approach left, right;
} Face;

INLINE Face face_at(const Tile *tile, int i)
{
    const FaceRows *before = &tile->at[RIGHT];
    const FaceRows *after = &tile->at[LEFT];
    const Vec h[] = {load(CELLS(before->h) + i - 1), load(CELLS(after->h) + i)};
    const Vec eta[] = {load(CELLS(before->eta) + i - 1), load(CELLS(after->eta) + i)};
    const Section left = section_of(tile, CELLS(before->b), i - 1);
    const Section right = section_of(tile, CELLS(after->b), i);
    const Vec sill = vmax(eta[LEFT] - h[LEFT], eta[RIGHT] - h[RIGHT]);
    const Section opening = {vmin(left.b, right.b), left.m, left.is_wide};
    return (Face){
        opening, approach(left, opening, h[LEFT], load(CELLS(before->u) + i - 1), eta[LEFT] - sill),
        approach(right, opening, h[RIGHT], -load(CELLS(after->u) + i), eta[RIGHT] - sill)};
}

INLINE void put_exchange(Tile *tile, int i, Exchange exchange, Vec u_left, Vec u_right)
{
    FaceRows *before = &tile->at[RIGHT];
    FaceRows *after = &tile->at[LEFT];
    const Flux granted =
        grant((Flux){exchange.mass, splat(-0.0)}, load(CELLS(before->allowance) + i - 1),
              load(CELLS(after->allowance) + i), u_left, u_right);
    store(CELLS(tile->mass) + i, granted.mass);
    store(CELLS(before->push) + i - 1, exchange.push_left + granted.momentum);
    store(CELLS(after->push) + i, exchange.push_right + granted.momentum);
}

INLINE bool has_sill(const Tile *tile, Face face, int i)
{
    const Mask narrowed = face.left.narrowed | face.right.narrowed;
    return __builtin_expect(any(narrowed), 0) && any(narrowed & first_lanes(tile->count + 1 - i));
}

INLINE void put_opening(OpeningRows *rows, int i, Section opening, Vec h, double g)
{
    store(ROW(rows->h) + i, h);
    store(ROW(rows->c) + i, celerity_of(opening, h, g));
}

/* Face 0 is the first that has a cell on each side, and passes start a halo before that. */
INLINE void find_openings(Tile *tile, int place)
{
    const int i = place + HALO;
    const Face face = face_at(tile, i);
    if (has_sill(tile, face, i)) {
        tile->has_sills = true;
    }
    /* The threshold keeps rounding from wetting a bank that is level with a lake. */
    const Mask open = vmax(face.left.level, face.right.level) > H_FLOOR;
    put_opening(&tile->from[LEFT], i, face.opening, only(open, positive_part(face.left.level)),
                tile->g);
    put_opening(&tile->from[RIGHT], i, face.opening, only(open, positive_part(face.right.level)),
                tile->g);
}

INLINE HllState state_in(const Tile *tile, Section opening, Side side, int i, Vec u)
{
    const Vec h = load(ROW(tile->from[side].h) + i);
    return (HllState){area_of(opening, h), u, load(ROW(tile->from[side].c) + i),
                      thrust_of(opening, h, tile->g)};
}

INLINE Exchange open_exchange(const Tile *tile, Face face, int i)
{
    return hll_exchange(state_in(tile, face.opening, LEFT, i, face.left.v),
                        state_in(tile, face.opening, RIGHT, i, -face.right.v), tile->ratio);
}

INLINE void find_transfers(Tile *tile, int i)
{
    const Face face = face_at(tile, i);
    put_exchange(tile, i, open_exchange(tile, face, i), face.left.v, -face.right.v);
}

/* Does again the faces that are sills. */
static void find_sill_transfers(Tile *tile, int i)
{
    const Face face = face_at(tile, i);
    if (!has_sill(tile, face, i)) {
        return;
    }
    const Exchange open = open_exchange(tile, face, i);
    const SillFlow sill = sill_flow((Approach[]){face.left, face.right}, face.opening, tile->g);
    const Exchange exchange = {pick(sill.applies, tile->ratio * sill.mass, open.mass),
                               pick(sill.applies, tile->ratio * sill.push[LEFT], open.push_left),
                               pick(sill.applies, tile->ratio * sill.push[RIGHT], open.push_right)};
    put_exchange(tile, i, exchange, face.left.v, -face.right.v);
}

/* Replaces the transfer through an open end by that of its boundary condition. Returns the energy
 * per unit mass of the water that crosses. */
static double impose_end(Tile *tile, const Step *step, Side side)
{
    const Reach *reach = step->reach;
    FaceRows *face = &tile->at[side];
    const int i = side == LEFT ? 0 : tile->count - 1;
    const double h = CELLS(face->h)[i];
    const EndFace inside = {.h = h,
                            .u = CELLS(face->u)[i],
                            .z = CELLS(face->eta)[i] - h,
                            .width = reach->width ? CELLS(face->b)[i] : 1};
    const EndFace end = boundary_state(reach, side, step->forcing.end[side], inside);
    const Section section = section_with(reach, end.width);

    const double outward = side == LEFT ? -1 : 1;
    const double transfer =
        outward * fmin(outward * tile->ratio * end.discharge, CELLS(face->allowance)[i]);
    const Vec excess =
        thrust_of(section, splat(end.h), tile->g) - thrust_of(section, splat(h), tile->g);
    CELLS(tile->mass)[side == LEFT ? 0 : tile->count] = transfer;
    CELLS(face->push)[i] = transfer * end.u + tile->ratio * excess[0];
    const int ghost = side == LEFT ? -1 : tile->count; /* for the bound on a thin end cell */
    CELLS(tile->h)[ghost] = end.h;
    CELLS(tile->u)[ghost] = end.u;
    CELLS(tile->c)[ghost] = celerity_of(section, splat(end.h), tile->g)[0];
    return 0.5 * end.u * end.u + tile->g * (end.z + end.h);
}

static void close_ends(Tile *tile, const Step *step, Ledger *ledger)
{
    const Reach *reach = step->reach;
    for (Side side = LEFT; side < SIDES; side++) {
        if (tile_touches(reach, side, tile->first, tile->count)) {
            const int face = side == LEFT ? 0 : tile->count;
            /* What leaves a periodic channel comes back the same but for the height of the bed. */
            const double energy = boundary_is_open(reach->end[side].kind)
                                      ? impose_end(tile, step, side)
                                      : 0.5 * tile->g * (tile->z[face - 1] + tile->z[face]);
            const double inward = (side == LEFT ? 1 : -1) * CELLS(tile->mass)[face];
            ledger_add_end(ledger, side, inward * reach->dx, energy);
        }
    }
}

#endif
