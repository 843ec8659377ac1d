#include "solver/dam_follow.h"

#include "numerics/channel/section.h"

static void find_news(const Solver *solver, const Patch *patch, bool is_ahead,
                      double news[DAM_NEWS])
{
    news[NEWS_VOLUME] = solver->forcings.passage.volume;
    news[NEWS_BREACH_SHARE] = solver->forcings.passage.breach_share;
    news[NEWS_LEVEL] = -INFINITY;
    const Cell cell = patch ? solver->forcings.works.dam_face - 1 - patch->reach.first : -1;
    if (cell >= 0 && cell < patch->reach.cells) {
        news[NEWS_LEVEL] = bed_at(&patch->reach, cell) +
                           flow_at(&patch->reach, is_ahead ? patch->next : patch->now, cell).h;
    }
}

void dam_find_news(const Solver *solver, double news[DAM_NEWS])
{
    const int64_t face = solver->forcings.works.dam_face;
    find_news(solver, face > 0 ? work_patch_of(&solver->work, face - 1) : NULL, false, news);
}

/* Between a floor and the reservoir's level, so that a river that flows into it does not count. */
static bool volume_over(Solver *solver, double floor, double *volume, Status *status)
{
    const Dam *dam = &solver->forcings.dam;
    if (case_has_pool(solver->c)) {
        *volume = dam->shape.count == 0
                      ? NAN
                      : fmax(dam->state.volume.value - pool_volume(&dam->shape, floor), 0);
        return true;
    }
    if (!solver_gather(solver, status)) {
        return false;
    }
    const Reach *reach = &solver->home.reach;
    Sum area = {0};
    for (Cell cell = 0; cell < reach->cells && reach->first + cell < dam->structure.face; cell++) {
        const double z = bed_at(reach, cell);
        const double filled = area_at(reach, cell, fmax(dam->state.level - z, 0));
        const double below = area_at(reach, cell, fmax(floor - z, 0));
        sum_add(&area, fmax(fmin(solver->home.now.area[cell], filled) - below, 0));
    }
    const bool summed = team_sum(solver->team, &area, 1, status);
    *volume = reach->dx * sum_value(&area);
    return summed;
}

static DamState state_after(const Solver *solver, const double news[DAM_NEWS])
{
    return dam_after(&solver->forcings.dam, &solver->forcings.works.pool, solver->clock.time,
                     news[NEWS_VOLUME], news[NEWS_LEVEL]);
}

bool dam_take_news(Solver *solver, const double news[DAM_NEWS], Clock clock, Status *status)
{
    Dam *dam = &solver->forcings.dam;
    if (clock.steps > 0) {
        dam->state = state_after(solver, news);
    } else if (!case_has_pool(solver->c)) {
        dam_note_level(&dam->state, news[NEWS_LEVEL]);
        if (!volume_over(solver, -INFINITY, &dam->state.first_volume, status)) {
            return false;
        }
    }
    const double start = dam_breach_due(dam, clock.time);
    if (isnan(start)) {
        return true;
    }
    double volume;
    if (!volume_over(solver, solver->c->barrier.breach.bottom, &volume, status)) {
        return false;
    }
    dam->state.breach = breach_begin(solver->c, start, dam->state.level, volume);
    return true;
}

bool dam_take_probe(Solver *solver, Status *status)
{
    double news[DAM_NEWS];
    find_news(solver, NULL, false, news);
    if (!team_max(solver->team, news, DAM_NEWS, status)) {
        return false;
    }
    solver->dam_discharge = news[NEWS_VOLUME] / solver->dt + 0.0;
    solver->breach_discharge = solver->dam_discharge * news[NEWS_BREACH_SHARE] + 0.0;
    return true;
}

static DamReading reading_of(const Solver *solver, const DamState *state, double time)
{
    const bool is_in_balance = solver->forcings.dam.shape.count > 0;
    return (DamReading){.is_in_balance = is_in_balance,
                        .level = state->level,
                        .volume = state->volume.value,
                        .entered = state->entered.value,
                        .inflow = polyline_value(&solver->c->end[LEFT].discharge, time),
                        .discharge = solver->dam_discharge,
                        .breach_discharge = solver->breach_discharge};
}

bool dam_read_ahead(const Solver *solver, double time, DamReading *reading, Status *status)
{
    double news[DAM_NEWS];
    find_news(solver, &solver->home, true, news);
    if (!team_max(solver->team, news, DAM_NEWS, status)) {
        return false;
    }
    const DamState state = state_after(solver, news);
    *reading = reading_of(solver, &state, time);
    return true;
}

DamReading dam_reading(const Solver *solver)
{
    return reading_of(solver, &solver->forcings.dam.state, solver->clock.time);
}
