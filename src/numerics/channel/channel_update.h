/* The channel kernel's last pass: the new state of each cell, and its extremes. */
#ifndef AMERTA_NUMERICS_CHANNEL_CHANNEL_UPDATE_H
#define AMERTA_NUMERICS_CHANNEL_CHANNEL_UPDATE_H

#include "numerics/channel/channel_water.h"
#include "numerics/channel/channel_waves.h"

/* m2/s or m3/s. Friction would take a discharge on down through the subnormals, which are slow. */
static const double NEGLIGIBLE_DISCHARGE = 1e-100;

/* Flow faster than this is held to the speeds that its neighbours allow, as a thin cell is: its
 * depth hardly shows in its momentum, so errors in the two would add up towards a front. Lower, and
 * a chute is held back; higher, and a front on a dry bed outruns its water. */
static const double FRONT_FROUDE = 3;

/* Where friction holds the faces' discharges, the two waves would carry a cell's own past theirs.
 */
INLINE Vec without_overshoot(Vec impulse, Vec courant, Vec friction_damping)
{
    const Vec overshoot = 2 * courant * (1 - friction_damping) * (1 - friction_damping);
    return any(overshoot > 1) ? impulse / vmax(splat(1), overshoot) : impulse;
}

INLINE Vec pull_of_slope(const Tile *tile, const Channel *channel, int i)
{
    const Vec unspent[] = {load(FACES(tile->unspent) + i), load(FACES(tile->unspent) + i + 1)};
    if (!any((unspent[LEFT] != 0) | (unspent[RIGHT] != 0))) {
        return splat(0);
    }
    const double *eta = CELLS(tile->eta) + i;
    const Vec fall[] = {channel->g * (load(eta - 1) - load(eta)),
                        channel->g * (load(eta) - load(eta + 1))};
    return tile->ratio * active_area_in(tile, channel, i) * slope_pull(unspent, fall);
}

/* The friction that acts in a supercritical cell itself (see split_friction). It is implicit, at
 * the new depth, so that a stiff discharge keeps up with its cell. */
INLINE Vec with_own_friction(Tile *tile, int i, Vec area, Vec discharge)
{
    const Channel *channel = &tile->channel;
    const Wetted wet = wetted_in(tile, channel, i, area);
    const Vec critical = wave_celerity(channel, &wet, load(CELLS(tile->u) + i)) / wet.beta;
    const Vec speed = vabs(discharge) * wet.inverse_area;
    Vec rate = tile->dt * load(tile->drag + i) * wet.roughness.factor;
    if (has_idle_water(channel)) {
        rate *= wet.active.area * wet.inverse_area;
    }
    const Vec share = load(CELLS(tile->own_share) + i);
    const Vec stiff_rate = rate * share * (0.5 + 0.5 * share);
    const Vec own_rate = stiff_rate + rate * (0.5 - 0.5 * share);
    const Vec pushed = speed + stiff_rate * critical * critical;
    const Vec slowed = channel->friction == FRICTION_LINEAR
                           ? (speed + stiff_rate * critical) / (1 + own_rate)
                           : 2 * pushed / (1 + vsqrt(1 + 4 * own_rate * pushed));
    return pick((speed > critical) & (rate > 0), discharge * (slowed / speed), discharge);
}

/* Of the surface, as the area at the start of the step grows by this much. */
INLINE Vec rise_by(const Tile *tile, const Channel *channel, int i, Vec area)
{
    if (channel->form == FORM_WIDE) {
        return area;
    }
    const Vec width = width_in(tile, channel, i);
    const Vec flare =
        channel->form == FORM_SURVEY ? load(CELLS(tile->flare) + i) : splat(channel->side_slope);
    return 2 * area / (width + vsqrt(positive_part(width * width + 4 * flare * area)) + NO_AREA);
}

/* Water that is added has no momentum; water that is removed takes its own. Leaves the volume and
 * the energy that each cell really gained in the rows `source` and `energy`. */
INLINE void apply_sources(Tile *tile, const Channel *channel, int i, Vec wanted, Vec *area,
                          Vec *discharge)
{
    const Vec after = positive_part(*area + wanted);
    const Vec added = after - *area;
    const Mask removed = added < 0;
    const Vec level = load(CELLS(tile->eta) + i) + rise_by(tile, channel, i, 0.5 * added);
    *discharge = pick(removed, *discharge / *area * after, *discharge);
    *area = after;
    const Vec speed = only(removed, load(CELLS(tile->u) + i));
    store(CELLS(tile->source) + i, added * channel->dx);
    store(CELLS(tile->energy) + i,
          added * channel->dx * (channel->g * level + 0.5 * speed * speed));
}

/* The most that the Riemann invariant, the integral of c / A over A, can be in units of c: it is 2
 * in a rectangle and 4 in a triangle. */
INLINE double spread_ratio(const Channel *channel)
{
    return channel->form == FORM_SURVEY || channel->side_slope > 0 ? 4 : 2;
}

/* The water of cell j, as it would be after running down to cell i. */
INLINE Neighbour neighbour_at(const Tile *tile, int j, int i)
{
    const Channel *channel = &tile->channel;
    const Vec u = load(CELLS(tile->u) + j);
    const Vec fall = load(tile->z + j) - load(tile->z + i);
    const Vec toward = positive_part(j < i ? u : -u);
    const Vec gain = only(fall > 0, vsqrt(toward * toward + 2 * channel->g * fall) - toward);
    return (Neighbour){j < i ? u + gain : u - gain,
                       spread_ratio(channel) * load(CELLS(tile->c) + j)};
}

INLINE Vec thin_discharge(const Tile *tile, int i, Vec discharge, Vec area, Vec c)
{
    const Channel *channel = &tile->channel;
    const Neighbour near[] = {neighbour_at(tile, i - 1, i), neighbour_at(tile, i, i),
                              neighbour_at(tile, i + 1, i)};
    const Vec gained = tile->ratio * channel->g * vabs(minmod_at(tile->z + i));
    return bounded_discharge(discharge, area, spread_ratio(channel) * c, near, gained);
}

/* Most steps change nothing in the envelope, and then its cache lines stay clean. */
INLINE void put_peaks(const Outputs *to, int i, Vec passing, Vec h, Vec speed)
{
    const Envelope *envelope = &to->envelope;
    const Vec discharge_max = load(envelope->discharge_max + i);
    const Vec hazard_max = load(envelope->hazard_max + i);
    const Vec u_max = load(envelope->u_max + i);
    if (any((passing > discharge_max) | (h * speed > hazard_max) | (speed > u_max))) {
        store(envelope->discharge_max + i, vmax(passing, discharge_max));
        store(envelope->hazard_max + i, vmax(h * speed, hazard_max));
        store(envelope->u_max + i, vmax(speed, u_max));
    }
    const Vec h_max = load(envelope->h_max + i);
    if (any(h > h_max)) {
        const Vec arrival = load(envelope->arrival + i);
        const Mask arrives = (arrival < 0) & (h > h_max) & (h + arrival >= 0);
        store(envelope->h_max + i, vmax(h, h_max));
        store(envelope->arrival + i, pick(arrives, splat(to->time), arrival));
        store(envelope->peak_time + i,
              pick(h > h_max, splat(to->time), load(envelope->peak_time + i)));
    }
}

/* Leaves the new area, and the discharge before its bounds, in the arrays of the next state. */
INLINE void advance_cell(Tile *tile, const Channel *channel, int i)
{
    const Vec outflow = net_outflow(ROW(tile->mass) + i);
    Vec source = splat(0);
    Vec known = splat(0); /* the part of it that the faces' waves carry */
    if (tile->has_sources) {
        known = 2 * tile->ratio * load(CELLS(tile->inflow) + i);
        source = tile->rain * width_in(tile, channel, i);
        source += tile->has_inflows ? load(CELLS(tile->source) + i) : splat(0);
    }
    const Vec c = load(CELLS(tile->c) + i);
    const Vec friction_damping = friction_damping_in(tile, i);
    Vec weight = friction_damping;
    Vec impulse =
        load(FACES(tile->side[RIGHT].push) + i) - load(FACES(tile->side[LEFT].push) + i + 1);
    if (tile->hard_count > 0) {
        impulse += pull_of_slope(tile, channel, i);
        /* Supercritical waves have little damping to spare for a force that lags. */
        weight = pick(vabs(load(v_row(tile, channel) + i)) > c, splat(1), friction_damping);
    }
    impulse += weight * force_growth(tile, channel, i, known - outflow, impulse);
    Vec area = load(tile->now.area + i) - outflow;
    Vec discharge = load(tile->now.discharge + i) +
                    without_overshoot(impulse, tile->ratio * c, friction_damping);

    if (tile->has_sources) {
        apply_sources(tile, channel, i, source, &area, &discharge);
    }
    if (__builtin_expect(tile->count - i < LANES, 0)) {
        /* A spare lane's area may be negative, and its friction would then underflow. */
        area = only(first_lanes(tile->count - i), area);
    }
    store(tile->to.next.area + i, area);
    store(tile->to.next.discharge + i, discharge);
}

OUT_OF_LINE Vec bounded(Tile *tile, int i, Vec area, Vec discharge, Vec inverse_area, Vec c,
                        Mask supercritical, Mask thin)
{
    if (tile->channel.friction != FRICTION_NONE && any(supercritical)) {
        discharge = pick(supercritical, with_own_friction(tile, i, area, discharge), discharge);
    }
    thin |= vabs(discharge) * inverse_area > FRONT_FROUDE * c;
    return any(thin) ? pick(thin, thin_discharge(tile, i, discharge, area, c), discharge)
                     : discharge;
}

INLINE void finish_cell(Tile *tile, const Channel *channel, int i, const Wetted *wet)
{
    Vec discharge = load(tile->to.next.discharge + i);
    discharge = only((wet->h > H_FLOOR) & ~(vabs(discharge) < NEGLIGIBLE_DISCHARGE), discharge);
    Vec speed = vabs(discharge) * wet->inverse_area;
    const Vec drift = wave_drift(channel, wet, speed);
    const Vec square = celerity_squared(channel, wet, load(CELLS(tile->u) + i));
    const Mask supercritical = drift * drift > square;
    const Mask thin = is_thin(wet->h, CELLS(tile->h) + i);
    if (__builtin_expect(any(supercritical | thin), 0)) {
        discharge = bounded(tile, i, wet->area, discharge, wet->inverse_area, vsqrt(square),
                            supercritical, thin);
        speed = vabs(discharge) * wet->inverse_area;
    }
    const Vec c = wave_celerity(channel, wet, speed);
    if (tile->to.envelope.h_max) {
        const Vec passing = load(ROW(tile->mass) + i) + load(ROW(tile->mass) + i + 1);
        put_peaks(&tile->to, i, vabs(passing) * (0.5 * tile->inverse_ratio), wet->h, speed);
    }
    store(tile->to.next.discharge + i, discharge);
    peak_add(&tile->peak, wave_drift(channel, wet, speed) + c, tile->count - i);
}

OUT_OF_LINE void update_cells(Tile *tile)
{
    run_channel_pass(tile, 0, tile->count, advance_cell);
    Channel channel = tile->channel;
    channel.friction = FRICTION_NONE; /* only `bounded` needs it, and looks it up */
    run_wet_pass(tile, channel, 0, tile->count, tile->to.next.area, finish_cell);
}

#endif
