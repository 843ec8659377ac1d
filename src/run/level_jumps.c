#include "run/level_jumps.h"

#include <stdlib.h>
#include <string.h>

/* Keeps them in order. Several structures may stand at one place. */
static void add_jump(LevelJumps *jumps, double x)
{
    size_t k = jumps->count;
    while (k > 0 && jumps->all[k - 1].x > x) {
        k--;
    }
    if (k == 0 || jumps->all[k - 1].x < x) {
        memmove(&jumps->all[k + 1], &jumps->all[k], (jumps->count++ - k) * sizeof *jumps->all);
        jumps->all[k] = (LevelJump){.x = x};
    }
}

static bool list_jumps(const Case *c, LevelJumps *jumps, Status *status)
{
    *jumps = (LevelJumps){allocate(c->structure_count + 1, sizeof *jumps->all, status), 0};
    if (!jumps->all) {
        return false;
    }
    for (size_t k = 0; k < c->structure_count; k++) {
        add_jump(jumps, c->structures[k].x);
    }
    const InitialState *states = c->initial_states;
    if (c->dam.stands && c->dam.face > 0) {
        add_jump(jumps, c->dam.x);
    } else if (!c->steady_start && states[LEFT].h != states[RIGHT].h) {
        add_jump(jumps, c->x_dam);
    }
    return true;
}

/* A place on a structure reads the water below it, and so does one within same_place of that. */
static StagePlace place_beside(const Case *c, const LevelJump *jump, Side side)
{
    return stage_place(c, jump->x - (side == LEFT ? 2 * same_place(c) : 0));
}

static double depth_if_wet(Stage stage)
{
    return stage.h > H_FLOOR ? stage.h : 0;
}

bool level_jumps_find(const Snapshot *snapshot, const Team *team, LevelJumps *jumps, Status *status)
{
    const Case *c = snapshot->c;
    if (!survey_has_map(&c->survey)) {
        return true;
    }
    list_jumps(c, jumps, status);
    const size_t count = SIDES * jumps->count;
    StagePlace *places = allocate(count, sizeof *places, status);
    Stage *stages = allocate(count, sizeof *stages, status);
    if (team_agree(team, status) && places && stages) {
        for (size_t k = 0; k < count; k++) {
            places[k] = place_beside(c, &jumps->all[k / SIDES], (Side)(k % SIDES));
        }
        stages_read(snapshot, places, count, true, team, stages, status);
        for (size_t k = 0; k < count; k++) {
            jumps->all[k / SIDES].depth[k % SIDES] = depth_if_wet(stages[k]);
        }
    }
    free(places);
    free(stages);
    return status_ok(status);
}

bool level_jumps_among(const Case *c, const CellPeak *cells, LevelJumps *jumps, Status *status)
{
    const bool listed = list_jumps(c, jumps, status);
    for (size_t k = 0; k < jumps->count; k++) {
        for (Side side = LEFT; side < SIDES; side++) {
            const StagePlace place = place_beside(c, &jumps->all[k], side);
            jumps->all[k].depth[side] = depth_if_wet(stage_among(c, &place, cells));
        }
    }
    return listed;
}
