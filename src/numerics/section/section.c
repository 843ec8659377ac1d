#include "numerics/section/section.h"

#include "base/root.h"

static Wetted wetted_at(const LocalGrid *grid, Site site, double area)
{
    const Channel channel = channel_of(grid, grid->form);
    return wetted_by(&channel, &(Piece){0}, splat(site.shape), splat(area));
}

Flow flow_in(const LocalGrid *grid, Site site, double area, double discharge)
{
    Channel channel = channel_of(grid, grid->form);
    channel.friction = FRICTION_NONE;
    const Wetted wet = wetted_by(&channel, &(Piece){0}, splat(site.shape), splat(area));
    const double u = wet.h[0] > H_FLOOR ? discharge / area : 0;
    const double c = wave_celerity(&channel, &wet, splat(u))[0];
    return (Flow){wet.h[0], u, c, fabs(wet.beta[0] * u) + c};
}

/* Where beta grows fast enough with depth, no flow is critical; this keeps the discharge finite. */
static const double LEAST_INERTIA = 0.01;

double critical_discharge(const LocalGrid *grid, Site site, double h)
{
    const SectionValues values = section_filled(grid, site, h);
    double inertia = 1;
    if (grid->form == FORM_SURVEY) {
        const Wetted wet = wetted_at(grid, site, values.area);
        inertia = fmax(wet.beta[0] - positive_part(wet.beta_growth)[0], LEAST_INERTIA);
    }
    return values.area * sqrt(grid->g * values.area / (inertia * values.width + DBL_MIN));
}

bool is_tranquil(const LocalGrid *grid, Site site, double h, double discharge)
{
    if (!(h > H_FLOOR && isfinite(discharge))) {
        return false;
    }
    const SectionValues values = section_filled(grid, site, h);
    return 4 * values.beta * discharge * discharge * values.width <
           grid->g * values.area * values.area * values.area;
}

double normal_discharge(const LocalGrid *grid, Site site, double slope, double h)
{
    if (h <= 0) {
        return 0;
    }
    const double area = section_filled(grid, site, h).area;
    const double ratio =
        grid->g * slope / (site.drag * wetted_at(grid, site, area).roughness.factor[0]);
    return area * (grid->friction == FRICTION_LINEAR ? ratio : sqrt(ratio));
}

typedef struct {
    const LocalGrid *grid;
    Site site;
    double slope, discharge;
} Wanted;

static double excess_over_critical(double h, const void *context)
{
    const Wanted *wanted = context;
    return wanted->discharge - critical_discharge(wanted->grid, wanted->site, h);
}

static double excess_over_normal(double h, const void *context)
{
    const Wanted *wanted = context;
    return wanted->discharge - normal_discharge(wanted->grid, wanted->site, wanted->slope, h);
}

/* m. From below, so that of a compound section's critical depths the lowest is found. */
static const double FIRST_GUESS = 0.125;

double critical_depth(const LocalGrid *grid, Site site, double discharge)
{
    const Wanted wanted = {grid, site, 0, fabs(discharge)};
    return falling_root(excess_over_critical, &wanted, 0, FIRST_GUESS);
}

double normal_depth(const LocalGrid *grid, Site site, double slope, double discharge)
{
    const Wanted wanted = {grid, site, slope, fabs(discharge)};
    return falling_root(excess_over_normal, &wanted, 0, FIRST_GUESS);
}

/* The discharge is greatest at critical depth, where the velocity head is half the mean depth; so
 * it is close long before that depth is. */
CriticalFlow critical_flow(const LocalGrid *grid, Site site, double head)
{
    CriticalFlow most = {0};
    double h = 2.0 / 3 * head;
    for (int round = 0; round < 3 && head > H_FLOOR; round++) {
        const SectionValues values = section_filled(grid, site, h);
        const double discharge = values.area * sqrt(2 * grid->g * (head - h));
        if (discharge > most.discharge) {
            most = (CriticalFlow){discharge, h, values.area, values.width};
        }
        h = head / (1 + 0.5 * values.area / (values.width * h));
    }
    return most;
}
