#include "run/late_rise.h"

#include "analysis/probe.h"
#include "base/sorted.h"

/* The end of a run is compared with this share of the way through it. */
static const double LATE = 0.98;

/* Less is what a flow shows that has all but settled. The first is in metres, and the second is a
 * share of a discharge. */
static const double NOTABLE_RISE = 1e-3, NOTABLE_GAIN = 0.01;

/* A sharp front is missed if it stays between two of them for the last 2% of the run. */
enum { MOST_CELLS_LOOKED_AT = 1 << 14 };

bool late_rise_open(LateRise *rise, const Case *c, Status *status)
{
    const int64_t stride = (c->nx + MOST_CELLS_LOOKED_AT - 1) / MOST_CELLS_LOOKED_AT;
    const size_t count = (size_t)((c->nx + stride - 1) / stride);
    *rise = (LateRise){
        .depths = allocate(count, sizeof(double), status), .count = count, .stride = stride};
    return rise->depths;
}

/* 0 on a rank that does not hold the cell. */
static double greatest_depth(const Snapshot *snapshot, int64_t cell)
{
    return probe_cell(snapshot, snapshot->envelope.h_max ? VAR_H_MAX : VAR_H, cell);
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
    for (size_t k = 0; k < rise->count; k++) {
        rise->depths[k] = greatest_depth(&now, (int64_t)k * rise->stride);
    }
    rise->then[LATE_POOL_LEVEL] = solver->forcings.dam.state.level_max;
    rise->then[LATE_OUTFLOW] = solver->forcings.dam.state.discharge;
    rise->then[LATE_IS_TAKEN] = 1;
    return probes_share(solver->team, rise->depths, rise->count, status);
}

/* Whether a hydrograph is on its way up to a peak above all that the run has seen of it. `inward`
 * is its sign for inflow. */
static bool peaks_later(const Polyline *discharge, double inward, double t_final)
{
    const Extent seen = polyline_extent(discharge, 0, t_final);
    double peak = inward * polyline_value(discharge, t_final);
    for (size_t row = count_up_to(discharge->at, sizeof(double), discharge->count, t_final);
         row < discharge->count && inward * discharge->value[row] >= peak; row++) {
        peak = inward * discharge->value[row];
    }
    return peak > (1 + NOTABLE_GAIN) * fmax(fmax(inward * seen.least, inward * seen.greatest), 0);
}

static bool any_inflow_peaks_later(const Case *c)
{
    bool later = peaks_later(&c->end[LEFT].discharge, 1, c->t_final) ||
                 peaks_later(&c->end[RIGHT].discharge, -1, c->t_final);
    for (size_t k = 0; k < c->inflow_count; k++) {
        later |= peaks_later(&c->inflows[k].discharge, 1, c->t_final);
    }
    return later;
}

/* What may still raise the water anywhere. */
static Rising rising_source(const LateRise *rise, const Solver *solver)
{
    const DamState *dam = &solver->forcings.dam.state;
    if (dam->level_max - rise->then[LATE_POOL_LEVEL] > NOTABLE_RISE) {
        return POOL_RISES;
    }
    if (dam->breach.start + dam->breach.time > solver->clock.time &&
        dam->discharge > (1 + NOTABLE_GAIN) * rise->then[LATE_OUTFLOW]) {
        return BREACH_GROWS;
    }
    return any_inflow_peaks_later(solver->c) ? INFLOW_RISES : NOTHING_RISES;
}

bool late_rise_judge(LateRise *rise, const Solver *solver, const Snapshot *last, Status *status)
{
    double most = 0;
    double bounds[SIDES] = {-INFINITY, -INFINITY}; /* -from and up_to */
    rise->most = INT64_MAX;
    const int64_t first = last->grid->first, stride = rise->stride;
    for (Cell i = (stride - first % stride) % stride; i < last->grid->cells; i += stride) {
        const int64_t cell = first + i;
        const double gain = greatest_depth(last, cell) - rise->depths[cell / stride];
        rise->most = gain > most ? cell : rise->most;
        most = fmax(most, gain);
        if (gain > NOTABLE_RISE && last->field.discharge[i] >= 0) {
            bounds[LEFT] = fmax(bounds[LEFT], -(double)cell);
        } else if (gain > NOTABLE_RISE) {
            bounds[RIGHT] = (double)cell;
        }
    }
    if (!team_max_at(solver->team, &most, &rise->most, status) ||
        !team_max(solver->team, bounds, SIDES, status)) {
        return false;
    }
    const Rising source = rising_source(rise, solver);
    rise->from = source != NOTHING_RISES ? 0 : -bounds[LEFT] - (double)(stride - 1);
    rise->up_to = bounds[RIGHT] + (double)(stride - 1);
    rise->rising = most > NOTABLE_RISE ? RIVER_RISES : source;
    return true;
}

bool late_rise_reaches(const LateRise *rise, Extent cells)
{
    return cells.greatest >= rise->from || cells.least <= rise->up_to;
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
    } else if (rise->rising == INFLOW_RISES) {
        text_add(text, "an inflow reaches a higher peak after t_final");
    }
}
