#include "solver/dam/dam_follow.h"

#include "numerics/section/section.h"

static void find_flux(const Structures *structures, const Patch *patch, bool is_ahead,
                      double dam_flux[DAM_FLUX_ENTRIES])
{
    dam_flux[DAM_FLUX_VOLUME] = structures->passage->volume;
    dam_flux[DAM_FLUX_BREACH_SHARE] = structures->passage->breach.share;
    dam_flux[DAM_FLUX_BREACH_CUT] = structures->passage->breach.cut;
    dam_flux[DAM_FLUX_LEVEL] = -INFINITY;
    const Cell cell = patch ? structures->dam_face - 1 - patch->grid.first : -1;
    if (cell >= 0 && cell < patch->grid.cells) {
        dam_flux[DAM_FLUX_LEVEL] =
            bed_at(&patch->grid, cell) +
            flow_at(&patch->grid, is_ahead ? patch->next : patch->now, cell).h;
    }
}

void dam_find_flux(const Structures *structures, const ActiveCells *active,
                   double dam_flux[DAM_FLUX_ENTRIES])
{
    const int64_t face = structures->dam_face;
    find_flux(structures, face > 0 ? active_patch_of(active, face - 1) : NULL, false, dam_flux);
}

/* Finds the reservoir's volume above the level `floor`. Water above the reservoir's own level is
 * left out, so that a river that flows into it does not count. */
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

static DamState state_after(const Dam *dam, const Structures *structures,
                            const double dam_flux[DAM_FLUX_ENTRIES], double time)
{
    const DamPassage passage = {dam_flux[DAM_FLUX_VOLUME],
                                {dam_flux[DAM_FLUX_BREACH_SHARE], dam_flux[DAM_FLUX_BREACH_CUT]}};
    return dam_after(dam, &structures->pool, time, passage, dam_flux[DAM_FLUX_LEVEL]);
}

bool dam_apply_flux(Dam *dam, const Structures *structures, ActiveCells *active,
                    const double dam_flux[DAM_FLUX_ENTRIES], double time, Status *status)
{
    if (time > 0) {
        dam->state = state_after(dam, structures, dam_flux, time);
    } else if (!case_has_pool(dam->c)) {
        dam_note_level(&dam->state, dam_flux[DAM_FLUX_LEVEL]);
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
    return breach_is_possible(&dam->state.breach) ||
           status_fail(status, STATUS_FAILED,
                       "the shift of Froehlich's estimates leaves the breach a negative %s; vary "
                       "them by scale",
                       dam->state.breach.time < 0 ? "time to form" : "width or side slope");
}

bool dam_take_probe(Dam *dam, const Structures *structures, const ActiveCells *active,
                    Status *status)
{
    double dam_flux[DAM_FLUX_ENTRIES];
    find_flux(structures, NULL, false, dam_flux);
    if (!team_max(active->team, dam_flux, DAM_FLUX_ENTRIES, status)) {
        return false;
    }
    dam->next_discharge = dam_flux[DAM_FLUX_VOLUME] / structures->pool.dt + 0.0; /* never -0 */
    dam->next_breach_discharge = dam->next_discharge * dam_flux[DAM_FLUX_BREACH_SHARE] + 0.0;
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

bool dam_read_ahead(const Dam *dam, const Structures *structures, const ActiveCells *active,
                    double time, DamReading *reading, Status *status)
{
    double dam_flux[DAM_FLUX_ENTRIES];
    find_flux(structures, active->home, true, dam_flux);
    if (!team_max(active->team, dam_flux, DAM_FLUX_ENTRIES, status)) {
        return false;
    }
    const DamState state = state_after(dam, structures, dam_flux, time);
    *reading = reading_of(dam, &state, time);
    return true;
}
