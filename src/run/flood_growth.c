#include "run/flood_growth.h"

#include <math.h>

/* Of the supply. Lower, and the brief overshoot at a steep front counts; much higher, and a wrong
 * peak passes unseen. */
static const double OVERSHOOT = 1.1;

/* A level that is held feeds a dry channel, and one that changes feeds any. */
static bool feeds_only_its_discharge(const Case *c, Side side)
{
    const CaseEnd *end = &c->end[side];
    switch (end->kind) {
    case BOUNDARY_DEPTH:
    case BOUNDARY_LEVEL:
        return c->steady_start && c->end[RIGHT - side].kind == BOUNDARY_DISCHARGE &&
               polyline_is_constant(&end->depth, 0, c->t_final) &&
               polyline_is_constant(&end->level, 0, c->t_final);
    case BOUNDARY_TRANSMISSIVE:
        return c->end[RIGHT - side].kind == BOUNDARY_DISCHARGE;
    default:
        return end->kind != BOUNDARY_PERIODIC && end->kind != BOUNDARY_RESERVOIR;
    }
}

static bool has_known_supply(const Case *c, bool started_dry)
{
    bool known = (c->steady_start || started_dry) && c->friction != FRICTION_NONE &&
                 c->rain.count == 0 && !c->dam.stands && feeds_only_its_discharge(c, LEFT) &&
                 feeds_only_its_discharge(c, RIGHT);
    for (size_t k = 0; k < c->structure_count; k++) {
        known &= polyline_is_constant(&c->structures[k].opening, 0, c->t_final);
    }
    return known;
}

static double greatest_size(const Polyline *discharge, double t_final)
{
    const Extent extent = polyline_extent(discharge, 0, t_final);
    return fmax(extent.greatest, -extent.least);
}

/* A wave that a lake reflects doubles its discharge. So a hydrograph can overshoot by as much as it
 * changes while a wave goes through the reach and back, which takes the time `echo`. */
static double reflected_surge(const Case *c, const Polyline *discharge, double echo)
{
    double surge = c->steady_start ? 0 : fabs(polyline_value(discharge, 0));
    double steepest = 0;
    for (size_t row = 1; row < discharge->count && discharge->at[row - 1] < c->t_final; row++) {
        const double change = fabs(discharge->value[row] - discharge->value[row - 1]);
        steepest =
            fmax(steepest, change / (discharge->at[row] - discharge->at[row - 1])); /* drops 0/0 */
    }
    return fmin(surge + steepest * echo, greatest_size(discharge, c->t_final));
}

typedef struct {
    double peak, surge; /* summed over the hydrographs */
} Supply;

static Supply supply_of(const Case *c, double echo)
{
    Supply supply = {0};
    for (size_t k = 0; k < SIDES + c->inflow_count; k++) {
        const Polyline *discharge =
            k < SIDES ? &c->end[k].discharge : &c->inflows[k - SIDES].discharge;
        supply.peak += greatest_size(discharge, c->t_final);
        supply.surge += reflected_surge(c, discharge, echo);
    }
    return supply;
}

bool flood_growth_warning(const Snapshot *last, bool started_dry, const Team *team, Text *lines,
                          Status *status)
{
    const Case *c = last->c;
    if (!has_known_supply(c, started_dry)) {
        return true;
    }
    const LocalGrid *grid = last->grid;
    enum { SLOWNESS, DEPTH, SUMS };
    Sum sums[SUMS] = {0};
    double peak = 0;
    int64_t place = INT64_MAX;
    for (Cell cell = 0; cell < grid->cells; cell++) {
        const double h = last->envelope.h_max[cell];
        sum_add(&sums[DEPTH], h);
        sum_add(&sums[SLOWNESS], h > H_DRY ? 1 / sqrt(grid->g * h) : 0);
        if (last->envelope.discharge_max[cell] > peak) {
            peak = last->envelope.discharge_max[cell];
            place = grid->first + cell;
        }
    }
    if (!team_sum(team, sums, SUMS, status) || !team_max_at(team, &peak, &place, status)) {
        return false;
    }
    if (peak == 0) {
        return true;
    }
    const Supply supply = supply_of(c, 2 * grid->dx * sum_value(&sums[SLOWNESS]));
    /* Friction damps a surge on its way there and back, the more so the further the river falls. */
    const double fall =
        fabs(polyline_value(&c->bed, c->x_start) - polyline_value(&c->bed, c->x_start + c->length));
    const double damping = 1 + fall * (double)c->nx / sum_value(&sums[DEPTH]);
    if (supply.peak > 0 && peak > OVERSHOOT * supply.peak + supply.surge / (damping * damping)) {
        text_add(
            lines,
            "the flood grows where nothing feeds it: the discharge reaches %.4g %s at x = %.6g m, "
            "and at most %.4g enters. Unless the river is steep enough for roll waves, that is "
            "numerical. Check the sections and the roughness, and compare a run with another nx\n",
            peak, case_discharge_unit(c), case_x(c, place), supply.peak);
    }
    return true;
}
