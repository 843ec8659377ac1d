/* The channel kernel's passes over faces: what crosses each, and how it pushes the cells beside it.
 *
 * Two cells may disagree about the bed and the width at their common face. The flux is taken
 * through the opening that both allow, the higher bed and the narrower width, and the rest of each
 * cell's face is a wall (the hydrostatic reconstruction of Audusse et al. 2004). */
#ifndef AMERTA_NUMERICS_CHANNEL_FACES_H
#define AMERTA_NUMERICS_CHANNEL_FACES_H

#include "numerics/boundary.h"
#include "numerics/channel_tile.h"
#include "numerics/sill.h"

INLINE Section face_section(const Tile *tile, Side side, int i, bool is_wide)
{
    return (Section){is_wide, is_wide ? splat(1) : load(ROW(tile->at[side].b) + i),
                     tile->side_slope};
}

INLINE HllState state_in(Section opening, Vec h, Vec u, double g)
{
    return (HllState){area_of(opening, h), u, celerity_of(opening, h, g), thrust_of(opening, h, g)};
}

/* Face i lies between cells i - 1 and i. */
typedef struct {
    Section opening;
    Approach water[SIDES];
} Face;

INLINE Face face_at(const Tile *tile, int i, bool is_wide)
{
    const FaceRows *before = &tile->at[RIGHT];
    const FaceRows *after = &tile->at[LEFT];
    const Vec h[] = {load(ROW(before->h) + i - 1), load(ROW(after->h) + i)};
    const Vec eta[] = {load(ROW(before->eta) + i - 1), load(ROW(after->eta) + i)};
    const Vec v[] = {load(ROW(before->u) + i - 1), -load(ROW(after->u) + i)};
    const Section own[] = {face_section(tile, RIGHT, i - 1, is_wide),
                           face_section(tile, LEFT, i, is_wide)};
    const Vec sill = vmax(eta[LEFT] - h[LEFT], eta[RIGHT] - h[RIGHT]);
    Face face = {.opening = {is_wide, vmin(own[LEFT].b, own[RIGHT].b), tile->side_slope}};
    for (Side side = LEFT; side < SIDES; side++) {
        const Vec level = eta[side] - sill;
        const Mask narrowed = area_of(face.opening, positive_part(level)) <
                              SILL_AREA_RATIO * area_of(own[side], h[side]);
        face.water[side] = (Approach){own[side], h[side], v[side], level, narrowed};
    }
    return face;
}

INLINE void find_transfers(Tile *tile, bool is_wide)
{
    FaceRows *before = &tile->at[RIGHT];
    FaceRows *after = &tile->at[LEFT];
    const double g = tile->g;
    const double ratio = tile->ratio;
    for (int i = 0; i < tile->count + 1; i += LANES) {
        const Face face = face_at(tile, i, is_wide);
        const Approach *water = face.water;
        /* The threshold keeps rounding from wetting a bank that is level with a lake. */
        const Mask open = vmax(water[LEFT].level, water[RIGHT].level) > H_FLOOR;
        const HllState left =
            state_in(face.opening, only(open, positive_part(water[LEFT].level)), water[LEFT].v, g);
        const HllState right = state_in(face.opening, only(open, positive_part(water[RIGHT].level)),
                                        load(ROW(after->u) + i), g);
        const Flux flux = hll_flux(left, right);
        Vec mass = flux.mass;
        Vec push[] = {flux.momentum - left.thrust, flux.momentum - right.thrust};
        if (__builtin_expect(any(water[LEFT].narrowed | water[RIGHT].narrowed), 0)) {
            const SillFlow sill = sill_flow(water, face.opening, g);
            mass = pick(sill.applies, sill.mass, mass);
            push[LEFT] = pick(sill.applies, sill.push[LEFT], push[LEFT]);
            push[RIGHT] = pick(sill.applies, sill.push[RIGHT], push[RIGHT]);
        }
        const Flux granted = grant(ratio * mass, load(ROW(before->allowance) + i - 1),
                                   load(ROW(after->allowance) + i), left.u, right.u);
        store(ROW(tile->mass) + i, granted.mass);
        store(ROW(before->push) + i - 1, ratio * push[LEFT] + granted.momentum);
        store(ROW(after->push) + i, ratio * push[RIGHT] + granted.momentum);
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
