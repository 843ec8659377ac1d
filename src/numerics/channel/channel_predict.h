/* The channel kernel's passes within cells: slopes, and the half step to the faces. */
#ifndef AMERTA_NUMERICS_CHANNEL_CHANNEL_PREDICT_H
#define AMERTA_NUMERICS_CHANNEL_CHANNEL_PREDICT_H

#include "numerics/channel/channel_tile.h"
#include "numerics/flat/limiters.h"

/* Under water this many times deeper than its second difference, the bed counts as smooth, and its
 * slope is not limited: a limiter would flatten the crests that control the flow. */
static const double SMOOTH_DEPTH_RATIO = 32;

INLINE void find_primitives(Tile *tile, int i)
{
    const Section section = section_of(tile, tile->width, i);
    const Vec area = load(tile->now.area + i);
    const Vec h = depth_of(section, area);
    const Vec c = celerity_of(section, h, tile->g);
    const Vec inverse_area = only(h > H_FLOOR, 1 / area);
    store(CELLS(tile->h) + i, h);
    store(CELLS(tile->eta) + i, h + load(tile->z + i));
    store(CELLS(tile->u) + i, load(tile->now.discharge + i) * inverse_area);
    store(CELLS(tile->c) + i, c);
    store(CELLS(tile->g_over_c) + i, c * (top_width_of(section, h) * inverse_area));
}

/* The surface is limited, not the depth, so a level lake has no slopes whatever its bed.
 *
 * In deep water the limiter acts on the characteristic differences d(eta) +- (c/g) du. Where the
 * water is thinner than the bed is uneven, those would give negative depths, and their faces could
 * cross and dam the flow. There h, eta and u are limited apart, and the bed at the faces is what
 * eta - h leaves (Audusse et al. 2004), kept between the beds of the cells beside it. */
INLINE void find_slopes(Tile *tile, int i)
{
    const double *h = CELLS(tile->h) + i;
    const double *eta = CELLS(tile->eta) + i;
    const double *u = CELLS(tile->u) + i;
    const double *z = tile->z + i;
    const Vec c_over_g = load(CELLS(tile->c) + i) * tile->inverse_g;
    const Vec deta[] = {load(eta) - load(eta - 1), load(eta + 1) - load(eta)};
    const Vec du[] = {c_over_g * (load(u) - load(u - 1)), c_over_g * (load(u + 1) - load(u))};
    const Vec dz[] = {load(z) - load(z - 1), load(z + 1) - load(z)};
    const Vec forward = half_van_leer(deta[LEFT] + du[LEFT], deta[RIGHT] + du[RIGHT]);
    const Vec backward = half_van_leer(deta[LEFT] - du[LEFT], deta[RIGHT] - du[RIGHT]);
    Vec half_deta = 0.5 * (forward + backward);
    Vec half_du = (forward - backward) * (0.5 * load(CELLS(tile->g_over_c) + i));
    Vec half_dh = half_deta - 0.25 * (dz[LEFT] + dz[RIGHT]);

    const Vec least = vmin(vmin(load(h - 1), load(h + 1)), load(h));
    const Vec kink = vabs(dz[RIGHT] - dz[LEFT]) + H_FLOOR;
    const Mask uneven = (least <= SMOOTH_DEPTH_RATIO * kink) | (vabs(half_dh) >= load(h));
    if (__builtin_expect(any(uneven), 0)) {
        const Vec bed = minmod(dz[LEFT], dz[RIGHT]);
        half_dh = pick(uneven, half_deta - 0.5 * bed, half_dh);
        const Mask thin = uneven & ((least <= kink) | (vabs(half_dh) >= load(h)));
        half_deta = pick(thin, 0.5 * minmod_at(eta), half_deta);
        half_du = pick(thin, 0.5 * minmod_at(u), half_du);
        const Vec half_dz = minmod(half_deta - half_van_leer_at(h), bed);
        half_dh = pick(thin, clamp(half_deta - half_dz, -load(h), load(h)), half_dh);
    }
    store(CELLS(tile->half_dh) + i, half_dh);
    store(CELLS(tile->half_deta) + i, half_deta);
    store(CELLS(tile->half_du) + i, half_du);
}

/* Half a step of  dA/dt + d(A u)/dx = source  and  du/dt + u du/dx + g d(eta)/dx = 0.  Water that
 * is added has no momentum, and so dilutes u; water that is removed leaves u as it is. */
INLINE void predict_centres(Tile *tile, int i)
{
    const double ratio = tile->ratio;
    const Section section = section_of(tile, tile->width, i);
    const Vec area = load(tile->now.area + i);
    const Vec h = load(CELLS(tile->h) + i);
    const Vec u = load(CELLS(tile->u) + i);
    const Vec half_du = load(CELLS(tile->half_du) + i);
    Vec half_darea = top_width_of(section, h) * load(CELLS(tile->half_dh) + i);
    if (!section.is_wide) {
        const Vec half_db = half_van_leer_at(tile->width + i);
        half_darea += h * half_db;
        store(CELLS(tile->at[LEFT].b) + i, section.b - half_db);
        store(CELLS(tile->at[RIGHT].b) + i, section.b + half_db);
    }
    Vec area_half = positive_part(area - ratio * (u * half_darea + area * half_du));
    Vec u_half = u - ratio * (u * half_du + tile->g * load(CELLS(tile->half_deta) + i));
    if (tile->has_sources) {
        const Vec added = 0.5 * load(CELLS(tile->source) + i);
        area_half = positive_part(area_half + added);
        u_half -= only(added > 0, u * added / area_half);
    }
    store(CELLS(tile->h_half) + i, depth_of(section, area_half));
    store(CELLS(tile->u_half) + i, u_half);

    const Allowance allowance = allowance_of(only(h > H_FLOOR, area), ratio * u);
    store(CELLS(tile->at[LEFT].allowance) + i, allowance.left);
    store(CELLS(tile->at[RIGHT].allowance) + i, allowance.right);
}

INLINE void find_resistance(Tile *tile, int i)
{
    if (tile->drag && tile->friction != FRICTION_LINEAR) {
        store(CELLS(tile->resistance) + i,
              resistance_of(section_of(tile, tile->width, i), tile->friction, load(tile->drag + i),
                            load(CELLS(tile->h_half) + i)));
    }
}

/* Friction over the half step is implicit, u + (dt/2) k |u| u = u*, and solved exactly. However
 * thin the water, u then tends to the speed at which friction balances the slope. */
INLINE Vec damping_at(const Tile *tile, int i, Vec u)
{
    if (tile->friction == FRICTION_LINEAR) {
        return tile->dt * load(tile->drag + i);
    }
    return vsqrt(1 + load(CELLS(tile->resistance) + i) * (2 * tile->dt * vabs(u))) - 1;
}

INLINE void put_face(FaceRows *face, int i, Vec h, Vec eta)
{
    const Vec lack = vmin(splat(0), h); /* the bed stays where it is when a face runs dry */
    store(CELLS(face->h) + i, h - lack);
    store(CELLS(face->eta) + i, eta - lack);
}

INLINE void predict_faces(Tile *tile, int i)
{
    FaceRows *left = &tile->at[LEFT];
    FaceRows *right = &tile->at[RIGHT];
    Vec u = load(CELLS(tile->u_half) + i);
    if (tile->drag) {
        const Vec damping = damping_at(tile, i, u);
        store(CELLS(tile->damping) + i, damping);
        u = (u + u) / (2 + damping);
    }
    const Vec half_du = load(CELLS(tile->half_du) + i);
    store(CELLS(left->u) + i, u - half_du);
    store(CELLS(right->u) + i, u + half_du);

    const Vec h = load(CELLS(tile->h_half) + i);
    const Vec eta = h + load(tile->z + i);
    const Vec half_dh = load(CELLS(tile->half_dh) + i);
    const Vec half_deta = load(CELLS(tile->half_deta) + i);
    put_face(left, i, h - half_dh, eta - half_deta);
    put_face(right, i, h + half_dh, eta + half_deta);

    const Vec area = mean_area_of(section_of(tile, tile->width, i), load(CELLS(left->h) + i),
                                  load(CELLS(right->h) + i));
    const Vec fall = load(CELLS(left->eta) + i) - load(CELLS(right->eta) + i);
    store(CELLS(tile->pull) + i, tile->ratio * tile->g * area * fall);
}

#endif
