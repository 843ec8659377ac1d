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

/* One of the areas at a depth, and its width; not its moment. */
static inline Fill section_fill(const LocalGrid *grid, Site site, double h, AreaKind kind)
{
    if (grid->form == FORM_SURVEY) {
        return sections_fill(grid->sections, site.shape, h, kind);
    }
    const Trapezoid section = {splat(site.shape), grid->side_slope, grid->form == FORM_WIDE};
    return (Fill){.area = area_of(section, splat(h))[0],
                  .width = top_width_of(section, splat(h))[0],
                  .flare = section.is_wide ? 0 : section.m};
}

static inline Fill section_filled(const LocalGrid *grid, Site site, double h)
{
    return section_fill(grid, site, h, STORED_AREA);
}

/* The integral of the stored area over the depth: g times it is the hydrostatic force over density.
 */
static inline double section_moment(const LocalGrid *grid, Site site, double h)
{
    const Trapezoid section = {splat(site.shape), grid->side_slope, grid->form == FORM_WIDE};
    return grid->form == FORM_SURVEY
               ? sections_moment(grid->sections, site.shape, 0, h, STORED_AREA)
               : thrust_of(section, splat(h), 1)[0];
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
    double v;     /* of the water that moves: its Froude number is |v| / c */
} Flow;

Flow flow_in(const LocalGrid *grid, Site site, double area, double discharge);
Flow flow_through(const LocalGrid *grid, const Wetted *wet, double discharge);

static inline Flow flow_at(const LocalGrid *grid, Field field, Cell cell)
{
    if (grid->form != FORM_WIDE) {
        return flow_in(grid, site_at(grid, cell), field.area[cell], field.discharge[cell]);
    }
    const double h = field.area[cell];
    const double u = h > H_FLOOR ? field.discharge[cell] / h : 0;
    const double c = sqrt(grid->g * h);
    return (Flow){h, u, c, fabs(u) + c, u};
}

/* The depth at which a discharge is critical, and that at which friction balances a slope. Of
 * several critical depths it is the lowest, but that between two unlike sections it may be a higher
 * one. */
double critical_depth(const LocalGrid *grid, Site site, double discharge);
double normal_depth(const LocalGrid *grid, Site site, double slope, double discharge);

/* The water that stands to a depth, in every lane. */
Wetted section_wetted(const LocalGrid *grid, Site site, double h);

/* The discharges that are critical, and normal, in that water. */
double critical_discharge(const LocalGrid *grid, const Wetted *wet);
double normal_discharge(const LocalGrid *grid, Site site, double slope, const Wetted *wet);

/* Whether the discharge is well below critical in that water: its Froude number is under 1/2. */
bool is_well_subcritical(const LocalGrid *grid, const Wetted *wet, double discharge);

/* The greatest discharge that a head can drive through a section with no loss, at any depth from
 * `least_depth` up. Both are in m over the lowest point. The area and the width are the moving
 * ones. */
typedef struct {
    double discharge, h, area, width;
} CriticalFlow;

CriticalFlow greatest_flow(const LocalGrid *grid, Site site, double head, double least_depth);

#endif
