/* The cross-section, for code that takes one place at a time. Depths have the kernels' bits. */
#ifndef AMERTA_NUMERICS_SECTION_SECTION_H
#define AMERTA_NUMERICS_SECTION_SECTION_H

#include "numerics/section/wetted.h"

static inline double bed_at(const LocalGrid *grid, Cell cell)
{
    return grid->z ? grid->z[cell] : 0;
}

static inline Site site_at(const LocalGrid *grid, Cell cell)
{
    return (Site){bed_at(grid, cell), grid->shape ? grid->shape[cell] : 1,
                  grid->drag ? grid->drag[cell] : 0};
}

/* The area, the top width, and the integral of the area over the depth: g times that is the
 * hydrostatic force over density. */
static inline SectionValues section_filled(const LocalGrid *grid, Site site, double h)
{
    if (grid->form == FORM_SURVEY) {
        return survey_values(grid->sections, site.shape, h);
    }
    const Trapezoid section = {splat(site.shape), grid->side_slope, grid->form == FORM_WIDE};
    return (SectionValues){.area = area_of(section, splat(h))[0],
                           .width = top_width_of(section, splat(h))[0],
                           .moment = thrust_of(section, splat(h), 1)[0],
                           .beta = 1};
}

static inline double area_at(const LocalGrid *grid, Cell cell, double h)
{
    return section_filled(grid, site_at(grid, cell), h).area;
}

static inline double top_width_at(const LocalGrid *grid, Cell cell, double h)
{
    return section_filled(grid, site_at(grid, cell), h).width;
}

/* The water in one cell. */
typedef struct {
    double h, u, c;
    double speed; /* of its faster wave */
} Flow;

Flow flow_in(const LocalGrid *grid, Site site, double area, double discharge);

static inline Flow flow_at(const LocalGrid *grid, Field field, Cell cell)
{
    if (grid->form != FORM_WIDE) {
        return flow_in(grid, site_at(grid, cell), field.area[cell], field.discharge[cell]);
    }
    const double h = field.area[cell];
    const double u = h > H_FLOOR ? field.discharge[cell] / h : 0;
    const double c = sqrt(grid->g * h);
    return (Flow){h, u, c, fabs(u) + c};
}

/* The depth at which a discharge is critical, and that at which friction balances a slope. */
double critical_depth(const LocalGrid *grid, Site site, double discharge);
double normal_depth(const LocalGrid *grid, Site site, double slope, double discharge);

/* The discharges that are critical, and normal, at a depth. */
double critical_discharge(const LocalGrid *grid, Site site, double h);
double normal_discharge(const LocalGrid *grid, Site site, double slope, double h);

/* A quick test that a discharge is well below critical at this depth: its Froude number under 1/2.
 */
bool is_tranquil(const LocalGrid *grid, Site site, double h, double discharge);

/* The most that a head, in m over the lowest point, can drive through a section. */
typedef struct {
    double discharge, h, area, width;
} CriticalFlow;

CriticalFlow critical_flow(const LocalGrid *grid, Site site, double head);

#endif
