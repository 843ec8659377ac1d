#include "solver/dam/dam_follow.h"

#include "numerics/section/section.h"

static void find_news(const Forcings *forcings, const Patch *patch, bool is_ahead,
                      double news[DAM_NEWS])
{
    news[NEWS_VOLUME] = forcings->passage.volume;
    news[NEWS_BREACH_SHARE] = forcings->passage.breach_share;
    news[NEWS_LEVEL] = -INFINITY;
    const Cell cell = patch ? forcings->structures.dam_face - 1 - patch->grid.first : -1;
    if (cell >= 0 && cell < patch->grid.cells) {
        news[NEWS_LEVEL] = bed_at(&patch->grid, cell) +
                           flow_at(&patch->grid, is_ahead ? patch->next : patch->now, cell).h;
    }
}

void dam_find_news(const Forcings *forcings, const ActiveCells *active, double news[DAM_NEWS])
{
    const int64_t face = forcings->structures.dam_face;
    find_news(forcings, face > 0 ? active_patch_of(active, face - 1) : NULL, false, news);
}

/* Between a floor and the reservoir's level, so that a river that flows into it does not count. */
static bool volume_over(const Dam *dam, ActiveCells *active, double floor, double *volume,
                        Status *status)
{
    if (case_has_pool(dam->c)) {
        *volume = dam->shape.count == 0
                      ? NAN
                      : fmax(dam->state.volume.value - pool_volume(&dam->shape, floor), 0);
        return true;
    }
    if (!active_gather(active, CARGO_STATE, status)) {
        return false;
    }
    const LocalGrid *grid = &active->home->grid;
    Sum area = {0};
    for (Cell cell = 0; cell < grid->cells && grid->first + cell < dam->structure.face; cell++) {
        const double z = bed_at(grid, cell);
        const double filled = area_at(grid, cell, fmax(dam->state.level - z, 0));
        const double below = area_at(grid, cell, fmax(floor - z, 0));
        sum_add(&area, fmax(fmin(active->home->now.area[cell], filled) - below, 0));
    }
    const bool summed = team_sum(active->team, &area, 1, status);
    *volume = grid->dx * sum_value(&area);
    return summed;
}

static DamState state_after(const Forcings *forcings, const double news[DAM_NEWS], double time)
{
    return dam_after(&forcings->dam, &forcings->structures.pool, time, news[NEWS_VOLUME],
                     news[NEWS_LEVEL]);
}

bool dam_take_news(Forcings *forcings, ActiveCells *active, const double news[DAM_NEWS],
                   double time, Status *status)
{
    Dam *dam = &forcings->dam;
    if (time > 0) {
        dam->state = state_after(forcings, news, time);
    } else if (!case_has_pool(dam->c)) {
        dam_note_level(&dam->state, news[NEWS_LEVEL]);
        if (!volume_over(dam, active, -INFINITY, &dam->state.first_volume, status)) {
            return false;
        }
    }
    const double start = dam_breach_due(dam, time);
    if (isnan(start)) {
        return true;
    }
    double volume;
    if (!volume_over(dam, active, dam->c->dam.breach.bottom, &volume, status)) {
        return false;
    }
    dam->state.breach = breach_begin(dam->c, start, dam->state.level, volume);
    return true;
}

bool dam_take_probe(Forcings *forcings, const ActiveCells *active, Status *status)
{
    double news[DAM_NEWS];
    find_news(forcings, NULL, false, news);
    if (!team_max(active->team, news, DAM_NEWS, status)) {
        return false;
    }
    Dam *dam = &forcings->dam;
    dam->next_discharge = news[NEWS_VOLUME] / forcings->structures.pool.dt + 0.0; /* never -0 */
    dam->next_breach_discharge = dam->next_discharge * news[NEWS_BREACH_SHARE] + 0.0;
    return true;
}

static DamReading reading_of(const Dam *dam, const DamState *state, double time)
{
    return (DamReading){.is_in_balance = dam->shape.count > 0,
                        .level = state->level,
                        .volume = state->volume.value,
                        .entered = state->entered.value,
                        .inflow = polyline_value(&dam->c->end[LEFT].discharge, time),
                        .discharge = dam->next_discharge,
                        .breach_discharge = dam->next_breach_discharge};
}

DamReading dam_reading(const Dam *dam, double time)
{
    return reading_of(dam, &dam->state, time);
}

bool dam_read_ahead(const Forcings *forcings, const ActiveCells *active, double time,
                    DamReading *reading, Status *status)
{
    double news[DAM_NEWS];
    find_news(forcings, active->home, true, news);
    if (!team_max(active->team, news, DAM_NEWS, status)) {
        return false;
    }
    const DamState state = state_after(forcings, news, time);
    *reading = reading_of(&forcings->dam, &state, time);
    return true;
}
