/* Where the bed falls by more than the depth from cell to cell, a structure, a step or an end can
 * hold a pool that is shorter than a cell. The cells then cannot tell the level against it. */
#include "run/short_pools.h"

#include <math.h>

#include "analysis/stage.h"

static const double NOTABLE_FALL = 0.05; /* m */

/* Of what bounds the place's cells. */
static bool may_hold_water(const Case *c, double x, const StagePlace *place)
{
    const int64_t last = place->cells.cell[0], beyond = 2 * last - place->cells.cell[1];
    const int64_t face = beyond > last ? beyond : last;
    if (face == 0 || face == c->nx) {
        const BoundaryKind kind = c->end[face == 0 ? LEFT : RIGHT].kind;
        return kind == BOUNDARY_WALL || kind == BOUNDARY_DEPTH || kind == BOUNDARY_LEVEL ||
               kind == BOUNDARY_RATING;
    }
    const double there = case_x(c, beyond);
    const double sill = polyline_extent(&c->bed, fmin(x, there), fmax(x, there)).greatest;
    bool holds = (c->dam.stands && c->dam.face == face) || sill > place->site.z + NOTABLE_FALL;
    for (size_t k = 0; k < c->structure_count; k++) {
        holds |= c->structures[k].face == face;
    }
    return holds;
}

/* The fall of the bed from the last centre to the place, if it is in doubt; else 0, as on all ranks
 * but one. The cell before the last has the depth of the river that runs into the pool. */
static double doubtful_fall(const Snapshot *last, double x, StagePlace place)
{
    const Stencil *cells = &place.cells;
    if (cells->count < 2 || cells->share >= 0 || !may_hold_water(last->c, x, &place)) {
        return 0;
    }
    const double depth = probe_cell(last, VAR_H_MAX, cells->cell[1]);
    const double drop = place.cell_z[1] - place.cell_z[0];
    return depth > H_DRY && drop > depth ? fmax(place.cell_z[0] - place.site.z, 0) : 0;
}

/* The gauges count first, and then the sections. */
static double x_of(const Case *c, size_t place)
{
    return place < c->gauge_count ? c->gauges[place] : c->sections.table[place - c->gauge_count].x;
}

bool short_pool_warning(const Snapshot *last, const Team *team, Text *lines, Status *status)
{
    const Case *c = last->c;
    const size_t count = case_has_channel(c) ? c->gauge_count + c->sections.count : 0;
    double worst = 0;
    int64_t place = INT64_MAX;
    for (size_t k = 0; k < count; k++) {
        const double x = x_of(c, k);
        const double fall = doubtful_fall(
            last, x,
            k < c->gauge_count ? stage_place(c, x) : stage_place_of_section(c, k - c->gauge_count));
        place = fall > worst ? (int64_t)k : place;
        worst = fmax(worst, fall);
    }
    if (count == 0 || !team_max_at(team, &worst, &place, status) || worst < NOTABLE_FALL) {
        return status_ok(status);
    }
    text_add(lines,
             "the cells are too long for the level at x = %.6g m, which may be wrong by about "
             "%.2g m: the bed falls that far from the last cell's centre, and a pool may stand "
             "there. Raise nx\n",
             x_of(c, (size_t)place), worst);
    return true;
}
