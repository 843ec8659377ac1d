#include "run/solver_state.h"

/* Every checkpoint with a dam holds at least this many of its numbers. */
enum { FIRST_DAM_NUMBERS = 16 };

/* The field that a checkpoint holds at this index. The order is part of the file format, so a new
 * field goes at the end. If a checkpoint is older than a field, the field keeps the value that
 * dam_reset gave it. */
static double *dam_field(DamState *state, size_t index)
{
    double *const fields[] = {
        &state->level,
        &state->volume.value,
        &state->volume.remainder,
        &state->entered.value,
        &state->entered.remainder,
        &state->first_volume,
        &state->discharge,
        &state->level_max,
        &state->discharge_max,
        &state->peak_time,
        &state->breach.start,
        &state->breach.width,
        &state->breach.side_slope,
        &state->breach.time,
        &state->breach.volume,
        &state->breach.regression,
        &state->tailwater_cut,
    };
    _Static_assert(COUNT_OF(fields) == DAM_NUMBERS, "a checkpoint holds every field of the dam");
    return fields[index];
}

size_t solver_stored_state(Solver *solver, StoredDam *dam, CheckpointItem items[SOLVER_MOST_ITEMS])
{
    for (size_t k = 0; k < DAM_NUMBERS; k++) {
        dam->numbers[k] = *dam_field(&solver->forcings.dam.state, k);
    }
    const Envelope *envelope = &solver->home.envelope;
    const CheckpointItem all[] = {
        {"area", solver->home.now.area, 0, .since_version = 1},
        {"discharge", solver->home.now.discharge, 0, .since_version = 1},
        {"h_max", envelope->h_max, 0, .since_version = 1},
        {"u_max", envelope->u_max, 0, .since_version = 1},
        {"arrival", envelope->arrival, 0, .since_version = 1},
        {"discharge_max", envelope->discharge_max, 0, .since_version = 2},
        {"peak_time", envelope->peak_time, 0, .since_version = 2},
        {"hazard_max", envelope->hazard_max, 0, .since_version = 2},
        {"skipped_cell_steps", &solver->effort.skipped, 1, .since_version = 2},
        {"idle_cell_steps", &solver->effort.idle, 1, .since_version = 2},
        {"dam", case_has_dam(solver->c) ? dam->numbers : NULL, DAM_NUMBERS, .since_version = 2,
         .least_count = FIRST_DAM_NUMBERS},
        {"steady_unrest", solver->steady.unrest, UNREST_NUMBERS, .since_version = 3,
         .is_optional = true},
    };
    _Static_assert(COUNT_OF(all) <= SOLVER_MOST_ITEMS, "room for the items");
    size_t count = 0;
    for (size_t k = 0; k < COUNT_OF(all); k++) {
        if (all[k].values) {
            items[count++] = all[k];
        }
    }
    return count;
}

void solver_restore(Solver *solver, const StoredDam *dam)
{
    for (size_t k = 0; k < DAM_NUMBERS; k++) {
        *dam_field(&solver->forcings.dam.state, k) = dam->numbers[k];
    }
}
