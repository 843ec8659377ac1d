/* The channel kernel's terms of second order. As in Hancock's method, each cell has limited slopes
 * and carries them half a step to its faces. The slopes are those of the waves that the faces have
 * raised, so in steady flow there are none; and they are small, so a face answers them linearly. */
#ifndef AMERTA_NUMERICS_CHANNEL_CHANNEL_WAVES_H
#define AMERTA_NUMERICS_CHANNEL_CHANNEL_WAVES_H

#include "numerics/channel/channel_tile.h"

/* 1 for a cell whose waves cross it unhindered, and towards 0 where friction damps them within it.
 */
INLINE Vec ease_in(const Tile *tile, int i)
{
    const Vec ease = vmin(load(FACES(tile->ease) + i), load(FACES(tile->ease) + i + 1));
    const Mask owns = load(CELLS(tile->own_friction) + i) != 0;
    return ease * (1 - only(owns, load(CELLS(tile->own_share) + i)));
}

INLINE Vec wave_out(const double *waves, Vec speed, Vec weight, double ratio)
{
    const Vec half = half_van_leer(load(waves), load(waves + 1));
    return weight * half * (pick(speed > 0, splat(1), splat(-1)) - ratio * speed);
}

INLINE void find_waves(Tile *tile, const Channel *channel, int i)
{
    const Vec v = load(v_row(tile, channel) + i);
    const Vec c = load(CELLS(tile->c) + i);
    const Vec ease = ease_in(tile, i);
    const Vec weight = ease * (2 - ease);
    store(FACES(tile->slow_out) + i, wave_out(FACES(tile->slow) + i, v - c, weight, tile->ratio));
    store(FACES(tile->fast_out) + i, wave_out(FACES(tile->fast) + i, v + c, weight, tile->ratio));
}

/* Changes to the flow through a face. */
typedef struct {
    Vec discharge, push[SIDES];
} Correction;

/* Where the face is not joined, both waves of a supercritical cell upstream go through it. */
INLINE void carry_waves(const Tile *tile, const Channel *channel, int i, Correction *correction)
{
    const Vec carry = load(FACES(tile->carry) + i);
    const Mask rightward = load(FACES(tile->discharge) + i) > 0;
#define UPSTREAM(row) pick(rightward, load((row) + i - 1), load((row) + i))
    const Vec v = UPSTREAM(v_row(tile, channel));
    const Vec c = UPSTREAM(CELLS(tile->c));
    const Vec slow = UPSTREAM(FACES(tile->slow_out));
    const Vec fast = UPSTREAM(FACES(tile->fast_out));
#undef UPSTREAM
    const Mask carries = (carry > 0) & (pick(rightward, v, -v) > c);
    const Vec discharge = only(carries, slow + fast);
    const Vec push = only(carries, (v - c) * slow + (v + c) * fast);
    const Vec braking = load(FACES(tile->braking) + i) * discharge;
    const Vec passed = only(carries, carry * push - pick(rightward, braking, -braking));
    correction->discharge += discharge;
    correction->push[LEFT] += pick(rightward, push, passed);
    correction->push[RIGHT] += pick(rightward, passed, push);
}

INLINE Correction correction_at(const Tile *tile, const Channel *channel, int i)
{
    const Vec gain[] = {load(FACES(tile->side[LEFT].gain) + i),
                        load(FACES(tile->side[RIGHT].gain) + i)};
    const Mask joined = gain[LEFT] > 0;
    const Vec from_left = 2 * load(CELLS(tile->c) + i - 1) * load(FACES(tile->fast_out) + i - 1);
    const Vec from_right = 2 * load(CELLS(tile->c) + i) * load(FACES(tile->slow_out) + i);
    const Vec discharge = gain[LEFT] * from_left + gain[RIGHT] * from_right;
    Correction correction = {
        discharge,
        {load(FACES(tile->side[LEFT].speed) + i) * discharge + only(joined, from_left),
         load(FACES(tile->side[RIGHT].speed) + i) * discharge - only(joined, from_right)}};
    if (any(load(FACES(tile->carry) + i) > 0)) {
        carry_waves(tile, channel, i, &correction);
    }
    return correction;
}

INLINE Allowance allowance_in(const Tile *tile, int i)
{
    const Vec area = only(load(CELLS(tile->h) + i) > H_FLOOR, load(tile->now.area + i));
    return allowance_of(area, tile->ratio * load(CELLS(tile->u) + i));
}

INLINE void find_transfer(Tile *tile, const Channel *channel, int i)
{
    const Correction correction = correction_at(tile, channel, i);
    const Vec discharge = load(FACES(tile->discharge) + i) + correction.discharge;
    const Flux granted = grant((Flux){tile->ratio * discharge, splat(-0.0)},
                               allowance_in(tile, i - 1).right, allowance_in(tile, i).left,
                               load(CELLS(tile->u) + i - 1), load(CELLS(tile->u) + i));
    store(ROW(tile->mass) + i, granted.mass);
    for (Side side = LEFT; side < SIDES; side++) {
        double *push = FACES(tile->side[side].push) + i;
        store(push, tile->ratio * (load(push) + correction.push[side]) + granted.momentum);
    }
}

OUT_OF_LINE void find_transfers(Tile *tile)
{
    run_channel_pass(tile, -1, tile->count + 1, find_waves);
    run_channel_pass(tile, 0, tile->count + 1, find_transfer);
}

/* What the forces of the bed, the banks and friction gain in half a step, as the area changes by
 * `filled` from the faces and inflows and by `rained`, and the discharge by `impulse`. */
INLINE Vec force_growth(const Tile *tile, const Channel *channel, int i, Vec filled, Vec rained,
                        Vec impulse)
{
    const Vec u = load(CELLS(tile->u) + i);
    const Vec v = load(v_row(tile, channel) + i);
    const Vec c = load(CELLS(tile->c) + i);
    const Vec bed =
        minmod(load(FACES(tile->bed_rise) + i), load(FACES(tile->bed_rise) + i + 1)) * channel->g;
    const Vec widening =
        2 * minmod(load(FACES(tile->widening) + i), load(FACES(tile->widening) + i + 1));
    const Vec discharge = load(tile->now.discharge + i);
    const Vec relief = load(CELLS(tile->resistance) + i) * discharge * vabs(discharge) *
                       load(CELLS(tile->relief) + i);
    Vec growth = filled * (relief - clamp(bed, -c * c, c * c)) +
                 widening * v * (filled * u - 2 * impulse);
    if (tile->rain != 0) {
        const Vec tilt = 2 * u * minmod_at(CELLS(tile->u) + i) -
                         channel->g * minmod_at(CELLS(tile->eta) + i);
        growth += rained * (relief + clamp(tilt, -c * c, c * c));
    }
    return 0.5 * tile->ratio * growth;
}

#endif
