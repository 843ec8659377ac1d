/* Where the cells resolve the surface, the level is linear in theirs. On a steep river with long
 * cells they do not: the level falls by more than the depth from each to the next, and the line
 * between them may lie far from the bed. The surface is then taken to follow the bed, unless a sill
 * or a structure holds a pool. */
#include "analysis/stage.h"

#include <math.h>
#include <stdlib.h>

#include "case/channel_place.h"
#include "numerics/section/section.h"

/* A sheet that follows the bed is at most this many times as deep as in the cell that it runs down
 * from. With more, a film on a bank lifts the lake beside it; with less, a sheet that deepens is
 * not interpolated. */
static const double MOST_DEEPENING = 1.25;

/* The tailwater's share of the head over a sill, up to which the flow is free and from which the
 * surface is one line. */
static const double FREE_SUBMERGENCE = 2.0 / 3, DROWNED_SUBMERGENCE = 0.9;

/* A sill parts the cells fully once its height over their beds is this share of the depth. With
 * less, the noise of a survey would give an ordinary river its critical depth. */
static const double TELLING_SILL = 1.0 / 3;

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
    place.nearest = channel_site(c, case_x(c, place.cells.cell[0]));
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

static double within(double value, double least, double most)
{
    return fmin(fmax(value, least), most);
}

/* How far the surface may stray from one that follows the bed, where the level falls by `fall` from
 * cell to cell. It exceeds the depth while the fall is less than that, and tends to 0 beyond. */
static double leeway(double depth, double fall)
{
    return fall != 0 ? depth * depth / fabs(fall) : INFINITY;
}

/* On a crest or a brink, the surface found so far may pass through the bed. Water that runs over it
 * is as deep as critical flow, but no deeper than `most`. */
static double over_brink(const Case *c, const StagePlace *place, double discharge, double level,
                         double most)
{
    const double depth = fmax(level - place->site.z, 0);
    if (most <= depth || discharge == 0) {
        return level;
    }
    const LocalGrid form = channel_form(c);
    const Wetted wetted = section_wetted(&form, place->site, fmax(depth, H_FLOOR));
    return discharge <= critical_discharge(&form, &wetted)
               ? level
               : place->site.z + within(critical_depth(&form, place->site, discharge), depth, most);
}

/* Two cells around a place. */
typedef struct {
    int high, low; /* by their levels; the first is wet */
    double eta[SIDES];
} Fall;

/* The bed of a dry cell is no level, so the surface stays flat towards a higher one, as at a shore.
 */
static double level_on_slope(const Case *c, const StagePlace *place, const StencilWater *water,
                             Fall fall)
{
    const double *h = water->h, z = place->site.z;
    const double high = fall.eta[fall.high];
    const double low = fall.eta[fall.low] = fmin(fall.eta[fall.low], high);
    const double sheet = fmin(stencil_value(&place->cells, h), MOST_DEEPENING * h[fall.high]);
    const double following = within(z + sheet, low, high);
    const double shallowest = fmin(h[0], h[1]);
    const double room = leeway(shallowest, high - low);
    const double level =
        within(stencil_value(&place->cells, fall.eta), following - room, following + room);
    return high > z ? over_brink(c, place, stage_discharge(place, water), level, shallowest)
                    : level;
}

/* Each side of a sill has its own level. */
static double level_at_sill(const Case *c, const StagePlace *place, const StencilWater *water,
                            Fall fall, double sill)
{
    const double *h = water->h, z = place->site.z;
    if (place->sill[fall.high] < sill) {
        return fall.eta[fall.high];
    }
    const double head = fall.eta[fall.high] - sill;
    return over_brink(c, place, water->discharge[fall.high],
                      h[fall.low] > H_FLOOR ? fall.eta[fall.low] : z,
                      z == sill ? head : fmin(head, fmin(h[0], h[1])));
}

static double level_between(const Case *c, const StagePlace *place, const StencilWater *water)
{
    const double *h = water->h;
    Fall fall = {.eta = {place->cell_z[0] + h[0], place->cell_z[1] + h[1]}};
    fall.high = h[0] <= H_FLOOR || (h[1] > H_FLOOR && fall.eta[1] > fall.eta[0]);
    fall.low = !fall.high;
    if (h[fall.high] <= H_FLOOR) {
        return place->site.z;
    }
    const double sill = fmax(place->sill[0], place->sill[1]);
    const double height = sill - fmax(place->cell_z[0], place->cell_z[1]);
    const double head = fall.eta[fall.high] - sill, tailwater = fall.eta[fall.low] - sill;
    const double freedom =
        (DROWNED_SUBMERGENCE * head - tailwater) / (DROWNED_SUBMERGENCE - FREE_SUBMERGENCE);
    const double parting =
        head > 0 ? within(fmin(freedom / head, height / (TELLING_SILL * (head + height))), 0, 1)
                 : 1;
    if (height <= H_FLOOR || parting == 0) {
        return level_on_slope(c, place, water, fall);
    }
    const double parted = level_at_sill(c, place, water, fall, sill);
    return parting == 1 ? parted
                        : parted + (1 - parting) * (level_on_slope(c, place, water, fall) - parted);
}

/* A pool against an end or a structure may be shorter than a cell, so that both slopes are those of
 * the river above it. The last cell is then deep and slow. Its surface falls no more than friction
 * asks, and holds no more than a wedge of the cell's extra water. */
static double level_of_short_pool(const Case *c, const StagePlace *place, const StencilWater *water,
                                  double room)
{
    const double h = water->h[0], extra = h - water->h[1];
    const double drop = place->cell_z[1] - place->cell_z[0];
    if (extra <= 0 || drop <= 0) {
        return -INFINITY;
    }
    const LocalGrid form = channel_form(c);
    const Wetted wetted = section_wetted(&form, place->nearest, h);
    if (water->discharge[0] >= critical_discharge(&form, &wetted)) {
        return -INFINITY;
    }
    const double ratio =
        place->nearest.drag > 0
            ? water->discharge[0] / normal_discharge(&form, place->nearest, 1, &wetted)
            : 0;
    const double friction_slope = c->friction == FRICTION_LINEAR ? ratio : ratio * ratio;
    const double fall = friction_slope * form.dx + room;
    return fmin(place->cell_z[0] + h + place->cells.share * fall,
                place->site.z + h + sqrt(2 * extra * drop));
}

static double level_beyond(const Case *c, const StagePlace *place, const StencilWater *water)
{
    const Stencil *cells = &place->cells;
    const double *h = water->h;
    if (h[0] <= H_FLOOR) {
        return place->site.z;
    }
    double eta[MOST_STENCIL_CELLS] = {place->cell_z[0] + h[0]};
    for (int k = 1; k < cells->count; k++) {
        eta[k] = place->cell_z[k] + h[k];
        eta[k] = h[k] > H_FLOOR ? eta[k] : fmin(eta[k], eta[k - 1]);
    }
    const double shallower = cells->count > 1 ? fmin(h[0], h[1]) : h[0];
    const double fall = cells->count > 1 ? fabs(eta[1] - eta[0]) : 0;
    const double following = fmin(place->site.z + stencil_value(cells, h),
                                  fmax(eta[0], place->site.z + MOST_DEEPENING * shallower));
    const double room = leeway(shallower, fall);
    double level = within(stencil_value(cells, eta), following - room, following + room);
    if (fall > 0) {
        level = fmax(level, level_of_short_pool(c, place, water, fmin(room, fall)));
    }
    return over_brink(c, place, stage_discharge(place, water), level, h[0]);
}

Stage stage_of(const Case *c, const StagePlace *place, const StencilWater *water)
{
    const double z = place->site.z;
    if (place->cells.share == 0 && z == place->cell_z[0]) {
        return (Stage){z + water->h[0], water->h[0]};
    }
    const bool is_between = place->cells.count > 1 && place->cells.share >= 0;
    const double level = fmax((is_between ? level_between : level_beyond)(c, place, water), z);
    return (Stage){level, level - z};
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
