#include "analysis/stage.h"

#include <math.h>
#include <stdlib.h>

#include "case/channel_place.h"
#include "numerics/section/section.h"

static double cell_bed(const Case *c, int64_t cell)
{
    return channel_site(c, case_x(c, cell)).z;
}

static double highest_bed(const Case *c, double x, double other)
{
    return polyline_extent(&c->bed, fmin(x, other), fmax(x, other)).greatest;
}

static StagePlace place_among_cells(const Case *c, double x, Side side)
{
    const Bracket faces = bracket_of_faces(c, x);
    const Side end = faces.index[RIGHT] == 0 ? LEFT : faces.index[LEFT] == c->nx ? RIGHT : SIDES;
    StagePlace place = {.cells = stencil_at(c, x, side),
                        .is_closed = end != SIDES && c->end[end].kind == BOUNDARY_WALL};
    for (int k = 0; k < place.cells.count; k++) {
        place.cell_z[k] = cell_bed(c, place.cells.cell[k]);
    }
    for (int k = 0; k < place.cells.count && k < SIDES; k++) {
        place.sill[k] = highest_bed(c, x, case_x(c, place.cells.cell[k]));
    }
    return place;
}

StagePlace stage_place_of_section(const Case *c, size_t section)
{
    const SectionTable *table = &c->sections.table[section];
    const bool is_before_step = section + 1 < c->sections.count && table[1].x == table->x;
    StagePlace place = place_among_cells(c, table->x, is_before_step ? LEFT : RIGHT);
    place.site = (Site){table->z, (double)section, 0};
    return place;
}

StagePlace stage_place_of_cell(const Case *c, double x)
{
    const int64_t cell = gauge_place(c, x).cell;
    const Site site = channel_site(c, case_x(c, cell));
    return (StagePlace){.cells = {{cell}, 1, 0}, .cell_z = {site.z}, .site = site};
}

/* Away from a section, the bed is the one that the cells have. The true bed of a curved channel
 * lies off their line, by more than a thin sheet of water is deep. */
StagePlace stage_place(const Case *c, double x)
{
    if (!case_has_channel(c)) {
        return stage_place_of_cell(c, x);
    }
    const size_t row = channel_row_after(c, x + same_place(c));
    if (c->is_surveyed && row > 0 && c->bed.at[row - 1] >= x - same_place(c)) {
        return stage_place_of_section(c, row - 1);
    }
    StagePlace place = place_among_cells(c, x, RIGHT);
    place.site = channel_site(c, x);
    place.site.z = stencil_value(&place.cells, place.cell_z);
    return place;
}

StencilWater stencil_water_now(const Snapshot *snapshot, const Stencil *cells)
{
    Snapshot of_cells = *snapshot;
    of_cells.passing = NULL;
    StencilWater water = {0};
    for (int k = 0; k < cells->count; k++) {
        water.h[k] = probe_cell(snapshot, VAR_H, cells->cell[k]);
        water.discharge[k] = fabs(probe_cell(&of_cells, VAR_DISCHARGE, cells->cell[k]));
    }
    return water;
}

StencilWater stencil_water_greatest(const Snapshot *snapshot, const Stencil *cells)
{
    StencilWater water = {0};
    for (int k = 0; k < cells->count; k++) {
        water.h[k] = probe_cell(snapshot, VAR_H_MAX, cells->cell[k]);
        if (snapshot->envelope.discharge_max) {
            water.discharge[k] = probe_cell(snapshot, VAR_DISCHARGE_MAX, cells->cell[k]);
        }
    }
    return water;
}

double stage_discharge(const StagePlace *place, const StencilWater *water)
{
    return place->is_closed ? 0 : fmax(stencil_value(&place->cells, water->discharge), 0);
}

static bool is_between_centres(const Stencil *cells)
{
    return cells->count > 1 && cells->share > 0;
}

/* Finds the level in each cell, and returns false if no water reaches the place. The bed of a dry
 * cell is no level. Towards a higher one the surface stays level, as at a shore. Towards a lower
 * one it falls to the bed, as at the front of a wave, unless a sill on the way holds it back. */
static bool find_levels(const StagePlace *place, const StencilWater *water, double *eta)
{
    const Stencil *cells = &place->cells;
    for (int k = 0; k < cells->count; k++) {
        eta[k] = place->cell_z[k] + water->h[k];
    }
    const bool is_wet[SIDES] = {water->h[0] > H_FLOOR, water->h[1] > H_FLOOR};
    if (!is_between_centres(cells)) {
        for (int k = 1; k < cells->count; k++) {
            eta[k] = water->h[k] > H_FLOOR ? eta[k] : fmin(eta[k], eta[k - 1]);
        }
        return is_wet[0];
    }
    if (is_wet[0] == is_wet[1]) {
        return is_wet[0];
    }
    const int wet = is_wet[1], dry = !wet;
    eta[dry] = place->sill[dry] >= eta[wet] ? eta[wet] : fmin(eta[dry], eta[wet]);
    return place->sill[wet] < eta[wet];
}

/* On a crest or a brink, the line of the levels may pass through the bed. Water that runs over it
 * is then as deep as critical flow, unless it is shallower than that in a cell beside it too. */
static double least_depth(const Case *c, const StagePlace *place, const StencilWater *water,
                          const double *eta, double depth)
{
    const Stencil *cells = &place->cells;
    const double shallowest =
        is_between_centres(cells) ? fmin(water->h[0], water->h[1]) : water->h[0];
    const bool is_passed_over = cells->share < 0 || fmax(eta[0], eta[1]) > place->site.z;
    const double discharge = is_passed_over ? stage_discharge(place, water) : 0;
    if (shallowest <= depth || discharge == 0) {
        return depth;
    }
    const LocalGrid form = channel_form(c);
    const Wetted wetted = section_wetted(&form, place->site, fmax(depth, H_FLOOR));
    return discharge <= critical_discharge(&form, &wetted)
               ? depth
               : fmax(fmin(critical_depth(&form, place->site, discharge), shallowest), depth);
}

Stage stage_of(const Case *c, const StagePlace *place, const StencilWater *water)
{
    const double z = place->site.z;
    if (place->cells.share == 0 && z == place->cell_z[0]) {
        return (Stage){z + water->h[0], water->h[0]};
    }
    double eta[MOST_STENCIL_CELLS] = {-INFINITY, -INFINITY, -INFINITY};
    if (!find_levels(place, water, eta)) {
        return (Stage){z, 0};
    }
    const double level = stencil_value(&place->cells, eta);
    const double depth = least_depth(c, place, water, eta, fmax(level - z, 0));
    return (Stage){depth == level - z ? level : z + depth, depth};
}

Stage stage_highest(const Case *c, const StagePlace *place, const StencilWater *now,
                    const StencilWater *greatest)
{
    const Stage present = stage_of(c, place, now), fitted = stage_of(c, place, greatest);
    return present.h > fitted.h ? present : fitted;
}

bool stages_read(const Snapshot *snapshot, const StagePlace *places, size_t count, bool is_highest,
                 const Team *team, Stage *stages, Status *status)
{
    const size_t kinds = is_highest ? 2 : 1;
    StencilWater *now = allocate(kinds * count, sizeof *now, status);
    if (team_agree(team, status) && now) {
        StencilWater *greatest = now + count;
        for (size_t k = 0; k < count; k++) {
            now[k] = stencil_water_now(snapshot, &places[k].cells);
            if (is_highest) {
                greatest[k] = stencil_water_greatest(snapshot, &places[k].cells);
            }
        }
        probes_share(team, (double *)now, kinds * count * sizeof *now / sizeof(double), status);
        for (size_t k = 0; k < count; k++) {
            stages[k] = is_highest ? stage_highest(snapshot->c, &places[k], &now[k], &greatest[k])
                                   : stage_of(snapshot->c, &places[k], &now[k]);
        }
    }
    free(now);
    return status_ok(status);
}
