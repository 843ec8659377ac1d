#include "numerics/section/section.h"

#include "base/root.h"

static Channel frictionless(const LocalGrid *grid)
{
    Channel channel = channel_of(grid, grid->form);
    channel.friction = FRICTION_NONE;
    return channel;
}

Flow flow_through(const LocalGrid *grid, const Wetted *wet, double discharge)
{
    const Channel channel = frictionless(grid);
    const double u = wet->h[0] > H_FLOOR ? discharge / wet->area[0] : 0;
    const double c = wave_celerity(&channel, wet, splat(u))[0];
    const double v = wet->beta[0] * u;
    return (Flow){wet->h[0], u, c, fabs(v) + c, v};
}

Flow flow_in(const LocalGrid *grid, Site site, double area, double discharge)
{
    const Channel channel = frictionless(grid);
    const Wetted wet = wetted_by_area(&channel, site.shape, area);
    return flow_through(grid, &wet, discharge);
}

Wetted section_wetted(const LocalGrid *grid, Site site, double h)
{
    const Channel channel = channel_of(grid, grid->form);
    return wetted_by_depth(&channel, site.shape, h);
}

double critical_discharge(const LocalGrid *grid, const Wetted *wet)
{
    if (grid->form != FORM_SURVEY) {
        return wet->area[0] * sqrt(grid->g * wet->mean_depth[0]);
    }
    /* Under an overhang the mean depth exceeds the bound on the wave depth. */
    const Vec overhung = wet->mean_depth / vmax(1 - wet->still_share, splat(1));
    return wet->moving_area[0] * sqrt(grid->g * vmax(overhung, wet->wave_depth)[0]);
}

bool is_well_subcritical(const LocalGrid *grid, const Wetted *wet, double discharge)
{
    const double h = wet->h[0];
    if (!(h > H_FLOOR && isfinite(discharge))) {
        return false;
    }
    const double area = wet->moving_area[0];
    const double depth = fmin(area / (wet->width[0] * (1 - wet->still_share[0])), h);
    return 4 * discharge * discharge < grid->g * area * area * depth;
}

double normal_discharge(const LocalGrid *grid, Site site, double slope, const Wetted *wet)
{
    if (wet->area[0] <= 0) {
        return 0;
    }
    const double ratio = grid->g * slope / (site.drag * wet->roughness.factor[0]);
    return wet->area[0] * (grid->friction == FRICTION_LINEAR ? ratio : sqrt(ratio));
}

/* These discharges go about as the square of the depth, so the searches compare square roots, which
 * are nearly straight lines. */
typedef struct {
    const LocalGrid *grid;
    Site site;
    double slope, sqrt_discharge;
} Wanted;

static double excess_over_critical(double h, const void *context)
{
    const Wanted *wanted = context;
    const Channel channel = frictionless(wanted->grid);
    const Wetted wet = wetted_by_depth(&channel, wanted->site.shape, h);
    return wanted->sqrt_discharge - sqrt(critical_discharge(wanted->grid, &wet));
}

static double excess_over_normal(double h, const void *context)
{
    const Wanted *wanted = context;
    const Wetted wet = section_wetted(wanted->grid, wanted->site, h);
    return wanted->sqrt_discharge -
           sqrt(normal_discharge(wanted->grid, wanted->site, wanted->slope, &wet));
}

static double depth_with_no(RootFunction *excess, const Wanted *wanted)
{
    static const double FIRST_GUESS = 0.5; /* m. Any depth serves; a usual one saves time */
    return falling_root_from(excess, wanted, (RootPoint){0, wanted->sqrt_discharge}, FIRST_GUESS);
}

/* The width may jump at the foot of a piece, so this is the value just under it. */
static RootPoint excess_under(const Wanted *wanted, const BlendRow *row, double w)
{
    const double h = BLEND_DEPTH(row, w) * (1 - DBL_EPSILON);
    return (RootPoint){h, h > 0 ? excess_over_critical(h, wanted) : wanted->sqrt_discharge};
}

/* From the likely piece, the search goes down or up to the first one whose ends enclose a root. */
static double critical_in_survey(const Wanted *wanted, double discharge)
{
    double w;
    const Blend *blend = blend_at(wanted->grid->sections, wanted->site.shape, &w);
    const BlendRow *row = blend_row_near_critical(blend, w, discharge / sqrt(wanted->grid->g));
    RootPoint low = excess_under(wanted, row, w);
    while (!(low.f > 0) && row > blend->rows) {
        const RootPoint high = low;
        low = excess_under(wanted, --row, w);
        if (low.f > 0) {
            return falling_root_between(excess_over_critical, wanted, low, high);
        }
    }
    for (row++; row < blend->rows + blend->count; row++) {
        const RootPoint high = excess_under(wanted, row, w);
        if (!(high.f > 0)) {
            return falling_root_between(excess_over_critical, wanted, low, high);
        }
        low = high;
    }
    return low.x > 0 ? falling_root_from(excess_over_critical, wanted, low, 2 * low.x)
                     : depth_with_no(excess_over_critical, wanted);
}

double critical_depth(const LocalGrid *grid, Site site, double discharge)
{
    const Wanted wanted = {grid, site, 0, sqrt(fabs(discharge))};
    return grid->form == FORM_SURVEY && wanted.sqrt_discharge > 0
               ? critical_in_survey(&wanted, fabs(discharge))
               : depth_with_no(excess_over_critical, &wanted);
}

double normal_depth(const LocalGrid *grid, Site site, double slope, double discharge)
{
    return depth_with_no(excess_over_normal, &(Wanted){grid, site, slope, sqrt(fabs(discharge))});
}

/* Takes in the best depth of a piece of the section, which has the moving area `foot` at the depth
 * `from`. With d the height over that, A sqrt(head - from - d) is greatest where
 * 5 flare d^2 + (3 width - 4 flare rest) d + area - 2 width rest = 0, and rest = head - from. */
static void try_piece(const LocalGrid *grid, Fill foot, double from, double to, double head,
                      CriticalFlow *best)
{
    const double rest = head - from;
    const double a = 5 * foot.flare;
    const double b = 3 * foot.width - 4 * foot.flare * rest;
    const double c = foot.area - 2 * foot.width * rest;
    const double root = sqrt(fmax(b * b - 4 * a * c, 0));
    const double peak = b > 0 ? -2 * c / (b + root) : a > 0 ? (root - b) / (2 * a) : 0;
    const double rises[] = {0, fmin(fmax(peak, 0), fmin(to, head) - from)};
    for (int k = 0; k < 2; k++) {
        const Fill fill = fill_advanced(foot, rises[k]);
        const double discharge = fill.area * sqrt(2 * grid->g * fmax(rest - rises[k], 0));
        if (discharge > best->discharge) {
            *best = (CriticalFlow){discharge, from + rises[k], fill.area, fill.width};
        }
    }
}

/* The square of the discharge, over 2 g, that a head drives at the foot of a piece. */
static double squared_flow(const BlendRow *row, double w, double head)
{
    const double area = BLEND_AREA(row->moving, w);
    return area * area * (head - BLEND_DEPTH(row, w));
}

/* A compound section has a peak within its banks and another over them. So the pieces are scanned
 * from the head downwards, for as long as their area could match the best. A peak lies beside a
 * foot that passes more than its neighbours, or within a piece that is long. */
static void try_pieces(const LocalGrid *grid, Site site, double head, double least,
                       CriticalFlow *best)
{
    static const double LONG_SHARE = 0.05; /* of the head; a shorter piece hides under 0.3% */
    double w;
    const Blend *blend = blend_at(grid->sections, site.shape, &w);
    const BlendRow *row = blend_row_at_depth(blend, w, head);
    double at_top = 0; /* of the piece; and at the next top above */
    double above = 0;
    double at_foot = squared_flow(row, w, head);
    for (double top = head; top > least; row--) {
        const double foot = BLEND_DEPTH(row, w);
        const double from = foot > least ? foot : least;
        const double below = foot > least ? squared_flow(row - 1, w, head) : 0;
        const bool is_peak =
            (at_top >= above && at_top >= at_foot) || (at_foot >= at_top && at_foot >= below);
        if (top > from && (is_peak || top - from > LONG_SHARE * head)) {
            try_piece(grid, blend_fill(blend, row, w, from - foot, MOVING_AREA), from, top, head,
                      best);
        }
        const double area = BLEND_AREA(row->moving, w);
        if (foot <= least ||
            2 * grid->g * area * area * (head - least) < best->discharge * best->discharge) {
            return;
        }
        top = foot;
        above = at_top;
        at_top = at_foot;
        at_foot = below;
    }
}

CriticalFlow greatest_flow(const LocalGrid *grid, Site site, double head, double least_depth)
{
    CriticalFlow best = {0};
    const double least = fmax(least_depth, 0);
    if (!(head > H_FLOOR && head > least)) {
        return best;
    }
    if (grid->form != FORM_SURVEY) {
        const Fill foot = section_filled(grid, site, least);
        try_piece(grid, foot, least, head, head, &best);
    } else {
        try_pieces(grid, site, head, least, &best);
    }
    return best;
}
