#include "solver/estimate.h"

#include <math.h>

#include "analysis/reference.h"
#include "solver/grid/channel_sites.h"

static Extent along_channel(const Case *c, const Polyline *line)
{
    return polyline_extent(line, c->x_start, c->x_start + c->length);
}

static double greatest_size(Extent extent)
{
    return fmax(fabs(extent.least), fabs(extent.greatest));
}

static double initial_speed(const Case *c)
{
    double speed = 0;
    for (size_t row = 0; row < c->initial_surface.count; row++) {
        const double x = c->initial_surface.at[row];
        const double bed = c->initial_is_level ? polyline_value(&c->bed, x) : 0;
        const double h = c->initial_surface.value[row] - bed;
        const double flow = fabs(polyline_value(&c->initial_flow, x));
        if (h > H_FLOOR) {
            speed = fmax(speed, (c->initial_is_q ? flow / fmax(h, H_DRY) : flow) + sqrt(c->g * h));
        }
    }
    if (c->initial_surface.count > 0) {
        return speed;
    }
    Water water[SIDES];
    for (Side side = LEFT; side < SIDES; side++) {
        const InitialState *dam = &c->initial_states[side];
        const double end = c->x_start + (side == LEFT ? 0 : c->length);
        const Extent bed = polyline_extent(&c->bed, fmin(end, c->x_dam), fmax(end, c->x_dam));
        water[side] = (Water){isnan(dam->eta) ? dam->h : fmax(dam->eta - bed.least, 0), dam->u};
    }
    const Riemann problem = riemann_solve(c->g, water[LEFT], water[RIGHT]);
    return riemann_greatest_speed(&problem);
}

/* What enters is taken to flow at critical depth, where |u| + c = 2 (g q)^(1/3). */
static double driven_speed(const Case *c)
{
    double discharge = 0;
    double depth = 0;
    for (Side side = LEFT; side < SIDES; side++) {
        const CaseEnd *end = &c->end[side];
        discharge += greatest_size(polyline_extent(&end->discharge, 0, c->t_final));
        depth = fmax(depth, polyline_extent(&end->depth, 0, c->t_final).greatest);
        if (end->level.count > 0) {
            depth = fmax(depth, polyline_extent(&end->level, 0, c->t_final).greatest -
                                    along_channel(c, &c->bed).least);
        }
    }
    for (size_t k = 0; k < c->inflow_count; k++) {
        discharge += fmax(polyline_extent(&c->inflows[k].discharge, 0, c->t_final).greatest, 0);
    }
    if (c->end[LEFT].kind == BOUNDARY_RESERVOIR) {
        depth = fmax(depth, c->pool.level - polyline_value(&c->bed, c->x_start));
    }
    const double width = case_has_width(c) ? channel_least_width(c) + c->side_slope : 1;
    const double rain = fmax(polyline_extent(&c->rain, 0, c->t_final).greatest, 0);
    const double q = discharge / width + rain * c->length;
    return fmax(2 * cbrt(c->g * q), sqrt(c->g * depth));
}

double estimated_steps(const Case *c)
{
    const double speed = fmax(initial_speed(c), driven_speed(c));
    return fmax(1, ceil(c->t_final * speed / (c->cfl * case_dx(c))));
}

double estimated_share(const Case *c)
{
    const Reference reference = reference_of(c, true);
    if (!c->skip_undisturbed || !reference.exists) {
        return 1;
    }
    enum { MARGINS = 150 }; /* cells: at the two ends, and ahead of the two waves */
    double share = MARGINS / (double)c->nx;
    for (Side side = LEFT; side < SIDES; side++) {
        const double length = fabs(c->x_start + (side == LEFT ? 0 : c->length) - c->x_dam);
        const double crossings = c->t_final / reference.reaches[side];
        share += length / c->length * (crossings < 1 ? 0.5 * crossings : 1 - 0.5 / crossings);
    }
    return fmin(share, 1);
}

double speed_ceiling(const Case *c)
{
    const Extent bed = along_channel(c, &c->bed);
    return initial_speed(c) + driven_speed(c) + sqrt(2 * c->g * (bed.greatest - bed.least + 1));
}
