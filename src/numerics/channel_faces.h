/* The channel kernel's passes over faces: what crosses each, and how it pushes the cells beside it.
 *
 * Two cells may disagree about the bed and the width at their common face. The flux is taken
 * through the opening that both allow, the higher bed and the narrower width, and the rest of each
 * cell's face is a wall (the hydrostatic reconstruction of Audusse et al. 2004). */
#ifndef AMERTA_NUMERICS_CHANNEL_FACES_H
#define AMERTA_NUMERICS_CHANNEL_FACES_H

#include "numerics/boundary.h"
#include "numerics/channel_tile.h"

/* An opening that keeps more of a cell's face than this is the truncation error of a smooth bed. */
static const double SILL_AREA_RATIO = 0.999;
enum { SILL_ROUNDS = 6 };

typedef struct {
    HllState state; /* in the opening */
    Vec own_flux;   /* the part of the momentum flux that the cell's own water accounts for */
} Approach;

/* Subcritical water keeps its discharge through a sill or a narrowing, and so speeds up and drops:
 * by Bernoulli's law on the way in, and by the momentum balance of Borda and Carnot on the way
 * out. If the opening cannot pass that much, the flow in it is critical, as on a weir. */
INLINE Approach through_sill(Approach plain, Mask where, Section opening, Vec level_depth,
                             Vec discharge, Mask entering, double g)
{
    const Vec u = plain.state.u;
    Vec h = level_depth;
    HllState state;
    for (int round = 0; round < SILL_ROUNDS; round++) {
        const Vec area = area_of(opening, h);
        const Vec c = celerity_of(opening, h, g);
        const Vec most = vmax(c, vabs(u));
        state = (HllState){area, clamp(discharge / area, -most, most), c, thrust_of(opening, h, g)};
        const Vec drop = (state.u - u) * pick(entering, 0.5 * (state.u + u), u) * (1 / g);
        h = vmax(level_depth - drop, 2.0 / 3 * level_depth);
    }
    const HllState was = plain.state;
    return (Approach){{pick(where, state.area, was.area), pick(where, state.u, was.u),
                       pick(where, state.c, was.c), pick(where, state.thrust, was.thrust)},
                      pick(where, state.thrust + state.area * state.u * (state.u - u), was.thrust)};
}

/* How the water of cell i meets the opening at its `side` face, where it stands h above the bed. */
INLINE Approach approach(const Tile *tile, Side side, int i, Section opening, Vec h)
{
    const FaceRows *face = &tile->at[side];
    const double g = tile->g;
    const Vec u = load(ROW(face->u) + i);
    const HllState state = {area_of(opening, h), u, celerity_of(opening, h, g),
                            thrust_of(opening, h, g)};
    Approach result = {state, state.thrust};

    const Section own = {opening.is_wide, opening.is_wide ? opening.b : load(ROW(face->b) + i),
                         opening.m};
    const Vec own_area = area_of(own, load(ROW(face->h) + i));
    const Mask narrowed = (h > H_FLOOR) & (state.area < SILL_AREA_RATIO * own_area);
    const Mask sill_flow = narrowed & (vabs(u) < load(ROW(tile->c) + i));
    if (any(sill_flow)) {
        const Mask entering = side == LEFT ? u < 0 : u > 0;
        result = through_sill(result, sill_flow, opening, h, own_area * u, entering, g);
    }
    return result;
}

INLINE Vec face_bed(const FaceRows *face, int i)
{
    return load(ROW(face->eta) + i) - load(ROW(face->h) + i);
}

INLINE void find_transfers(Tile *tile, bool is_wide)
{
    FaceRows *before = &tile->at[RIGHT]; /* of the cell before the face */
    FaceRows *after = &tile->at[LEFT];
    const double ratio = tile->ratio;
    for (int i = 0; i < tile->count + 1; i += LANES) {
        const Vec sill = vmax(face_bed(before, i - 1), face_bed(after, i));
        const Section opening = {
            is_wide,
            is_wide ? splat(1) : vmin(load(ROW(before->b) + i - 1), load(ROW(after->b) + i)),
            tile->side_slope};
        const Vec h_left = positive_part(load(ROW(before->eta) + i - 1) - sill);
        const Vec h_right = positive_part(load(ROW(after->eta) + i) - sill);
        const Mask open = vmax(h_left, h_right) > H_FLOOR; /* so rounding wets no dry bank */
        const Approach left = approach(tile, RIGHT, i - 1, opening, only(open, h_left));
        const Approach right = approach(tile, LEFT, i, opening, only(open, h_right));
        const Flux transfer = transfer_of(
            hll_flux(left.state, right.state), ratio, load(ROW(before->allowance) + i - 1),
            load(ROW(after->allowance) + i), left.state.u, right.state.u);
        store(ROW(tile->mass) + i, transfer.mass);
        store(ROW(before->push) + i - 1, transfer.momentum - ratio * left.own_flux);
        store(ROW(after->push) + i, transfer.momentum - ratio * right.own_flux);
    }
}

/* Replaces the transfer through an open end by that of its boundary condition. Returns the energy
 * per unit mass of the water that crosses. */
static double impose_end(Tile *tile, const Step *step, Side side)
{
    const Reach *reach = step->reach;
    FaceRows *face = &tile->at[side];
    const int i = side == LEFT ? 0 : tile->count - 1;
    const double h = ROW(face->h)[i];
    const EndFace inside = {.h = h,
                            .u = ROW(face->u)[i],
                            .z = ROW(face->eta)[i] - h,
                            .width = reach->width ? ROW(face->b)[i] : 1};
    const EndFace end = boundary_state(reach, side, step->forcing.end[side], inside);
    const Section section = {!reach->width, splat(end.width), reach->side_slope};

    const double outward = side == LEFT ? -1 : 1;
    const double transfer =
        outward * fmin(outward * tile->ratio * end.discharge, ROW(face->allowance)[i]);
    const Vec excess =
        thrust_of(section, splat(end.h), tile->g) - thrust_of(section, splat(h), tile->g);
    ROW(tile->mass)[side == LEFT ? 0 : tile->count] = transfer;
    ROW(face->push)[i] = transfer * end.u + tile->ratio * excess[0];
    ROW(tile->top_speed)
    [side == LEFT ? -1 : tile->count] =
        fabs(end.u) + 2 * celerity_of(section, splat(end.h), tile->g)[0];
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
            const double inward = (side == LEFT ? 1 : -1) * ROW(tile->mass)[face];
            ledger_add_end(ledger, side, inward * reach->dx, energy);
        }
    }
}

#endif
