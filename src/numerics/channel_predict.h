/* The channel kernel's passes within cells: slopes, and the half step to the faces. */
#ifndef AMERTA_NUMERICS_CHANNEL_PREDICT_H
#define AMERTA_NUMERICS_CHANNEL_PREDICT_H

#include "numerics/channel_tile.h"
#include "numerics/limiters.h"

/* Under water this many times deeper than its second difference, the bed counts as smooth, and its
 * slope is not limited: a limiter would flatten the crests that control the flow. */
static const double SMOOTH_DEPTH_RATIO = 32;

INLINE void find_primitives(Tile *tile, bool is_wide)
{
    const double g = tile->g;
    for (int i = -HALO; i < tile->count + HALO; i += LANES) {
        const Section section = cell_section(tile, is_wide, i);
        const Vec area = load(tile->now.area + i);
        const Vec h = depth_of(section, area);
        const Vec u = only(h > H_FLOOR, load(tile->now.discharge + i) / area);
        const Vec c = celerity_of(section, h, g);
        store(ROW(tile->h) + i, h);
        store(ROW(tile->eta) + i, h + load(tile->z + i));
        store(ROW(tile->u) + i, u);
        store(ROW(tile->c) + i, c);
        store(ROW(tile->top_speed) + i, vabs(u) + 2 * c);
    }
}

/* The surface is limited, not the depth, so a level lake has no slopes whatever its bed.
 *
 * In deep water the limiter acts on the characteristic differences g d(eta) +- c du. Where the
 * water is thinner than the bed is uneven, those would give negative depths, and their faces could
 * cross and dam the flow. There h, eta and u are limited apart, and the bed at the faces is what
 * eta - h leaves (Audusse et al. 2004), kept between the beds of the cells beside it. */
INLINE void find_slopes(Tile *tile)
{
    const double g = tile->g;
    for (int i = -1; i < tile->count + 1; i += LANES) {
        const double *h = ROW(tile->h) + i;
        const double *eta = ROW(tile->eta) + i;
        const double *u = ROW(tile->u) + i;
        const double *z = tile->z + i;
        const Vec c_over_g = load(ROW(tile->c) + i) * (1 / g);
        const Vec deta[] = {load(eta) - load(eta - 1), load(eta + 1) - load(eta)};
        const Vec du[] = {c_over_g * (load(u) - load(u - 1)), c_over_g * (load(u + 1) - load(u))};
        const Vec dz[] = {load(z) - load(z - 1), load(z + 1) - load(z)};
        const Vec forward = half_van_leer(deta[LEFT] + du[LEFT], deta[RIGHT] + du[RIGHT]);
        const Vec backward = half_van_leer(deta[LEFT] - du[LEFT], deta[RIGHT] - du[RIGHT]);
        Vec half_deta = 0.5 * (forward + backward);
        Vec half_du = 0.5 * (forward - backward) / c_over_g;
        Vec half_dh = half_deta - 0.25 * (dz[LEFT] + dz[RIGHT]);

        const Vec least = vmin(vmin(load(h - 1), load(h + 1)), load(h));
        const Vec kink = vabs(dz[RIGHT] - dz[LEFT]) + H_FLOOR;
        const Mask uneven = (least <= SMOOTH_DEPTH_RATIO * kink) | (vabs(half_dh) >= load(h));
        if (any(uneven)) {
            const Vec bed = minmod(dz[LEFT], dz[RIGHT]);
            half_dh = pick(uneven, half_deta - 0.5 * bed, half_dh);
            const Mask thin = uneven & ((least <= kink) | (vabs(half_dh) >= load(h)));
            half_deta = pick(thin, 0.5 * minmod_at(eta), half_deta);
            half_du = pick(thin, 0.5 * minmod_at(u), half_du);
            const Vec half_dz = minmod(half_deta - half_van_leer_at(h), bed);
            half_dh = pick(thin, clamp(half_deta - half_dz, -load(h), load(h)), half_dh);
        }
        store(ROW(tile->half_dh) + i, half_dh);
        store(ROW(tile->half_deta) + i, half_deta);
        store(ROW(tile->half_du) + i, half_du);
    }
}

/* Half a step of  dA/dt + d(A u)/dx = source  and  du/dt + u du/dx + g d(eta)/dx = 0.  Water that
 * is added has no momentum, and so dilutes u; water that is removed leaves u as it is. */
INLINE void predict_centres(Tile *tile, bool is_wide)
{
    const double g = tile->g;
    const double ratio = tile->ratio;
    for (int i = -1; i < tile->count + 1; i += LANES) {
        const Section section = cell_section(tile, is_wide, i);
        const Vec area = load(tile->now.area + i);
        const Vec h = load(ROW(tile->h) + i);
        const Vec u = load(ROW(tile->u) + i);
        const Vec half_du = load(ROW(tile->half_du) + i);
        Vec half_darea = top_width_of(section, h) * load(ROW(tile->half_dh) + i);
        if (!is_wide) {
            const Vec half_db = half_van_leer_at(tile->width + i);
            half_darea += h * half_db;
            store(ROW(tile->at[LEFT].b) + i, section.b - half_db);
            store(ROW(tile->at[RIGHT].b) + i, section.b + half_db);
        }
        Vec area_half = positive_part(area - ratio * (u * half_darea + area * half_du));
        Vec u_half = u - ratio * (u * half_du + g * load(ROW(tile->half_deta) + i));
        if (tile->has_sources) {
            const Vec added = 0.5 * load(ROW(tile->source) + i);
            area_half = positive_part(area_half + added);
            u_half -= only(added > 0, u * added / area_half);
        }
        store(ROW(tile->h_half) + i, depth_of(section, area_half));
        store(ROW(tile->u_half) + i, u_half);

        const Allowance allowance = allowance_of(only(h > H_FLOOR, area), ratio * u);
        store(ROW(tile->at[LEFT].allowance) + i, allowance.left);
        store(ROW(tile->at[RIGHT].allowance) + i, allowance.right);
    }
}

/* Friction over the half step is implicit, u + (dt/2) k |u| u = u*, and solved exactly. However
 * thin the water, u then tends to the speed at which friction balances the slope. */
INLINE void find_damping(Tile *tile, bool is_wide)
{
    const double dt = tile->dt;
    const FrictionLaw law = tile->friction;
    for (int i = -1; i < tile->count + 1; i += LANES) {
        const Vec drag = load(tile->drag + i);
        Vec damping = dt * drag;
        if (law != FRICTION_LINEAR) {
            const Vec k = resistance_of(cell_section(tile, is_wide, i), law, drag,
                                        load(ROW(tile->h_half) + i));
            damping = vsqrt(1 + k * (2 * dt * vabs(load(ROW(tile->u_half) + i)))) - 1;
        }
        store(ROW(tile->damping) + i, damping);
    }
}

INLINE void put_face(FaceRows *face, int i, Vec h, Vec eta, Vec u)
{
    const Vec lift = positive_part(-h); /* the bed stays where it is when a face runs dry */
    store(ROW(face->h) + i, h + lift);
    store(ROW(face->eta) + i, eta + lift);
    store(ROW(face->u) + i, u);
}

INLINE void predict_faces(Tile *tile)
{
    for (int i = -1; i < tile->count + 1; i += LANES) {
        const Vec h = load(ROW(tile->h_half) + i);
        const Vec eta = h + load(tile->z + i);
        Vec u = load(ROW(tile->u_half) + i);
        if (tile->friction != FRICTION_NONE) {
            u /= 1 + 0.5 * load(ROW(tile->damping) + i);
        }
        const Vec half_dh = load(ROW(tile->half_dh) + i);
        const Vec half_deta = load(ROW(tile->half_deta) + i);
        const Vec half_du = load(ROW(tile->half_du) + i);
        put_face(&tile->at[LEFT], i, h - half_dh, eta - half_deta, u - half_du);
        put_face(&tile->at[RIGHT], i, h + half_dh, eta + half_deta, u + half_du);
    }
}

#endif
