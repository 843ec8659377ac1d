/* The channel kernel's terms of second order. As in Hancock's method, each cell has limited slopes
 * and carries them half a step to its faces. The slopes are those of the waves that the faces have
 * raised, so in steady flow there are none; and they are small, so a face responds to them
 * linearly. */
#ifndef AMERTA_NUMERICS_CHANNEL_CHANNEL_WAVES_H
#define AMERTA_NUMERICS_CHANNEL_CHANNEL_WAVES_H

#include "numerics/channel/channel_tile.h"

/* 1 for a cell whose waves cross it unhindered, and towards 0 where friction damps them within it.
 */
INLINE Vec friction_damping_in(const Tile *tile, int i)
{
    const Vec friction_damping =
        vmin(load(FACES(tile->friction_damping) + i), load(FACES(tile->friction_damping) + i + 1));
    if (tile->hard_count == 0) {
        return friction_damping;
    }
    const Mask owns = load(CELLS(tile->own_friction) + i) != 0;
    return friction_damping * (1 - only(owns, load(CELLS(tile->own_share) + i)));
}

/* Slopes mean little where the section changes much from one cell to the next. They have faded away
 * where the `widening` of a cell's two faces adds up to 1 / this. Sooner, and a smoothly varying
 * channel loses its order; later, and waves grow between abrupt sections. */
static const double SLOPE_FADING = 4;

INLINE void find_waves(Tile *tile, int i)
{
    const Vec friction_damping = friction_damping_in(tile, i);
    Vec weight = friction_damping * (2 - friction_damping);
    if (tile->hard_count > 0) {
        const double *widening = FACES(tile->widening) + i;
        weight *=
            positive_part(1 - SLOPE_FADING * (vabs(load(widening)) + vabs(load(widening + 1))));
    }
    const double *slow = FACES(tile->slow) + i;
    const double *fast = FACES(tile->fast) + i;
    store(FACES(tile->slow_slope) + i, weight * half_van_leer(load(slow), load(slow + 1)));
    store(FACES(tile->fast_slope) + i, weight * half_van_leer(load(fast), load(fast + 1)));
}

/* Changes to the flow through a face. */
typedef struct {
    Vec discharge, push[SIDES];
} Correction;

/* Where the face is not coupled, the waves of the cell upstream go through it: the one that runs
 * against the flow only as far as it is swept back. */
INLINE void carry_waves(const Tile *tile, const Channel *channel, int i, Correction *correction)
{
    const Vec carry = load(FACES(tile->carry) + i);
    const Mask carries = carry > 0;
    const Mask rightward = load(FACES(tile->discharge) + i) > 0;
#define UPSTREAM(row) pick(rightward, load((row) + i - 1), load((row) + i))
    const Vec v = UPSTREAM(v_row(tile, channel));
    const Vec c = UPSTREAM(CELLS(tile->c));
    const Vec swept = 2 * load(FACES(tile->swept) + i) - 1;
    const Vec slow = UPSTREAM(FACES(tile->slow_slope)) *
                     (pick(rightward, swept, splat(-1)) - tile->ratio * (v - c));
    const Vec fast = UPSTREAM(FACES(tile->fast_slope)) *
                     (pick(rightward, splat(1), -swept) - tile->ratio * (v + c));
#undef UPSTREAM
    const Vec discharge = only(carries, slow + fast);
    const Vec push = only(carries, (v - c) * slow + (v + c) * fast);
    const Vec braking = load(FACES(tile->braking) + i) * discharge;
    const Vec passed = only(carries, carry * push - braking);
    correction->discharge += discharge;
    correction->push[LEFT] += pick(rightward, push, passed);
    correction->push[RIGHT] += pick(rightward, passed, push);
}

INLINE Correction correction_at(const Tile *tile, const Channel *channel, int i)
{
    const Vec gain[] = {load(FACES(tile->side[LEFT].gain) + i),
                        load(FACES(tile->side[RIGHT].gain) + i)};
    const Mask coupled = gain[LEFT] > 0;
    const double *v = v_row(tile, channel) + i;
    const double *c = CELLS(tile->c) + i;
    const Vec from_left = 2 * load(c - 1) * load(FACES(tile->fast_slope) + i - 1) *
                          (1 - tile->ratio * (load(v - 1) + load(c - 1)));
    const Vec from_right =
        2 * load(c) * load(FACES(tile->slow_slope) + i) * (-1 - tile->ratio * (load(v) - load(c)));
    const Vec discharge = gain[LEFT] * from_left + gain[RIGHT] * from_right;
    Correction correction = {
        discharge,
        {load(FACES(tile->side[LEFT].speed) + i) * discharge + only(coupled, from_left),
         load(FACES(tile->side[RIGHT].speed) + i) * discharge - only(coupled, from_right)}};
    if (tile->hard_count > 0 && any(load(FACES(tile->carry) + i) > 0)) {
        carry_waves(tile, channel, i, &correction);
    }
    return correction;
}

INLINE Allowance allowance_in(const Tile *tile, int i)
{
    const Vec area = only(load(CELLS(tile->h) + i) > H_FLOOR, load(tile->now.area + i));
    return allowance_of(area, tile->ratio * load(CELLS(tile->u) + i));
}

/* A cell may give half of its area beyond its own flow (see allowance_of). Any share safely under
 * that gives the same result. */
static const double NEAR_ALLOWANCE = 0.4;

/* A quick test for wet, subcritical cells, whose own Courant number is under a half. */
INLINE Mask nears_allowance(const Tile *tile, int i, Vec mass)
{
    const double *area = tile->now.area + i;
    const double *discharge = tile->now.discharge + i;
    return (mass - tile->ratio * load(discharge - 1) > NEAR_ALLOWANCE * load(area - 1)) |
           (tile->ratio * load(discharge) - mass > NEAR_ALLOWANCE * load(area));
}

INLINE void find_transfer(Tile *tile, const Channel *channel, int i)
{
    const Correction correction = correction_at(tile, channel, i);
    const Vec discharge = load(FACES(tile->discharge) + i) + correction.discharge;
    Vec mass = tile->ratio * discharge;
    Vec push[SIDES];
    for (Side side = LEFT; side < SIDES; side++) {
        push[side] = tile->ratio * (load(FACES(tile->side[side].push) + i) + correction.push[side]);
    }
    if (tile->hard_count > 0 || any(nears_allowance(tile, i, mass))) {
        const Flux granted = grant((Flux){mass, splat(-0.0)}, allowance_in(tile, i - 1).right,
                                   allowance_in(tile, i).left, load(CELLS(tile->u) + i - 1),
                                   load(CELLS(tile->u) + i));
        mass = granted.mass;
        push[LEFT] += granted.momentum;
        push[RIGHT] += granted.momentum;
    }
    store(ROW(tile->mass) + i, mass);
    store(FACES(tile->side[LEFT].push) + i, push[LEFT]);
    store(FACES(tile->side[RIGHT].push) + i, push[RIGHT]);
}

OUT_OF_LINE void find_transfers(Tile *tile)
{
    run_pass(tile, -1, tile->count + 1, find_waves);
    run_channel_pass(tile, 0, tile->count + 1, find_transfer);
}

/* What the forces of the bed, the banks and friction gain in half a step, as the area changes by
 * `filled` and the discharge by `impulse`. */
INLINE Vec force_growth(const Tile *tile, const Channel *channel, int i, Vec filled, Vec impulse)
{
    const Vec c = load(CELLS(tile->c) + i);
    const Vec bed = minmod(load(FACES(tile->bed_rise) + i), load(FACES(tile->bed_rise) + i + 1));
    const Vec most = c * c + load(CELLS(tile->loss) + i); /* any more is a free fall */
    Vec growth = filled * (load(CELLS(tile->relief) + i) - clamp(bed, -most, most));
    if (has_idle_water(channel)) {
        growth *= active_area_in(tile, channel, i) / (load(tile->now.area + i) + NO_AREA);
    }
    if (tile->hard_count > 0) {
        const double *widening = FACES(tile->widening) + i;
        const Vec net = impulse - tile->ratio * load(CELLS(tile->own_friction) + i);
        growth += 2 * minmod(load(widening), load(widening + 1)) * load(v_row(tile, channel) + i) *
                  (filled * load(CELLS(tile->u) + i) - net);
    }
    return 0.5 * tile->ratio * growth;
}

#endif
