#include "run/late_rise.h"

/* The end of a run is compared with this share of the way through it. */
static const double LATE = 0.98;

/* Less is what a flow shows that has all but settled. The first is in metres, and the second is a
 * share of the outflow. */
static const double NOTABLE_RISE = 1e-3, NOTABLE_GAIN = 0.01;

static double greatest_depth(const Snapshot *snapshot, Cell cell)
{
    return snapshot_value(snapshot, snapshot->envelope.h_max ? VAR_H_MAX : VAR_H, cell);
}

bool late_rise_follow(LateRise *rise, Solver *solver, Status *status)
{
    if (rise->then[LATE_IS_TAKEN] == 1 || solver_next_time(solver) <= LATE * solver->c->t_final) {
        return true;
    }
    if (!solver_gather(solver, status)) {
        return false;
    }
    Snapshot now;
    solver_snapshot(solver, &now);
    for (Cell cell = 0; cell < now.grid->cells; cell++) {
        rise->depths[cell] = greatest_depth(&now, cell);
    }
    rise->then[LATE_POOL_LEVEL] = solver->forcings.dam.state.level_max;
    rise->then[LATE_OUTFLOW] = solver->forcings.dam.state.discharge;
    rise->then[LATE_IS_TAKEN] = 1;
    return true;
}

bool late_rise_judge(LateRise *rise, const Solver *solver, const Snapshot *last, Status *status)
{
    double most = 0;
    double bounds[SIDES] = {-INFINITY, -INFINITY}; /* the first is negated */
    rise->most = INT64_MAX;
    for (Cell i = 0; i < last->grid->cells; i++) {
        const int64_t cell = last->grid->first + i;
        const double gain = greatest_depth(last, i) - rise->depths[i];
        rise->most = gain > most ? cell : rise->most;
        most = fmax(most, gain);
        if (gain > NOTABLE_RISE) {
            bounds[LEFT] = fmax(bounds[LEFT], -(double)cell);
            bounds[RIGHT] = (double)cell;
        }
    }
    if (!team_max_at(solver->team, &most, &rise->most, status) ||
        !team_max(solver->team, bounds, SIDES, status)) {
        return false;
    }
    const DamState *dam = &solver->forcings.dam.state;
    const bool pool_rises = dam->level_max - rise->then[LATE_POOL_LEVEL] > NOTABLE_RISE;
    const bool breach_grows = dam->breach.start + dam->breach.time > last->time &&
                              dam->discharge > (1 + NOTABLE_GAIN) * rise->then[LATE_OUTFLOW];
    rise->rising_cells = (Extent){-bounds[LEFT], bounds[RIGHT]};
    rise->is_fed = pool_rises || breach_grows;
    rise->rising = most > NOTABLE_RISE ? RIVER_RISES
                   : pool_rises        ? POOL_RISES
                   : breach_grows      ? BREACH_GROWS
                                       : NOTHING_RISES;
    return true;
}

/* Upstream is the higher end of the bed. On a level bed a wave may come from either side. */
bool late_rise_reaches(const LateRise *rise, const Case *c, Extent cells)
{
    const double fall =
        polyline_value(&c->bed, c->x_start) - polyline_value(&c->bed, c->x_start + c->length);
    return rise->is_fed || (rise->rising == RIVER_RISES &&
                            (fall <= 0 || rise->rising_cells.least <= cells.greatest) &&
                            (fall >= 0 || rise->rising_cells.greatest >= cells.least));
}

void late_rise_describe(const LateRise *rise, const Case *c, Text *text)
{
    if (rise->rising == RIVER_RISES) {
        text_add(text, "the water was still rising at t_final, most at x = %.6g m",
                 case_x(c, rise->most));
    } else if (rise->rising == POOL_RISES) {
        text_add(text, "the reservoir was still rising at t_final");
    } else if (rise->rising == BREACH_GROWS) {
        text_add(text, "the breach and its outflow were still growing at t_final");
    }
}
