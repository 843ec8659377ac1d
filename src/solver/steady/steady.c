#include "solver/steady/steady.h"

#include "solver/steady/steady_faults.h"
#include "solver/steady/steady_flows.h"
#include "solver/steady/steady_lake.h"
#include "solver/steady/steady_newton.h"
#include "solver/steady/steady_stability.h"

/* A flow rests if no level moves by more metres than this in a trial. It is half of what the manual
 * promises of a run. While the movement dies away, the search aims for STILL. */
static const double MOST_MOVEMENT = 1e-3;

/* Trials double in length from FIRST_STEPS. One of PATIENT_STEPS can show that a flow rocks. To
 * show a slow swing, it takes SWING_STEPS more than a passing wave needs to leave the grid. */
enum { FIRST_STEPS = 250, PATIENT_STEPS = 1000, SWING_STEPS = 3000 };
enum { MOST_STEPS = 32000, MOST_STEPS_PER_CELL = 32 };

/* A periodic channel has no end to march from, and a flat, smooth one no profile. */
static bool can_march(const Case *c)
{
    return kernel_kind(c) == HANCOCK_CHANNEL && c->end[LEFT].kind != BOUNDARY_PERIODIC;
}

/* Whether no structure passed any water in the last step. */
static bool structures_are_idle(const Search *search, Status *status)
{
    double most = 0;
    for (size_t k = 0; k < search->c->structure_count; k++) {
        const int64_t face = search->c->structures[k].face;
        if (search_holds(search, face)) {
            most = fmax(most, fabs(search->home->passing[face - search->grid->first]));
        }
    }
    return team_max(search->team, &most, 1, status) && most <= TRICKLE;
}

/* Each round takes implicit steps, and tries the result. They may have found an unstable fixed
 * point, or none. So if the water moves, time steps go on from there, and are tried in their turn.
 * As the trials grow, the search becomes a plain run, and settles if that does. */
static bool settle(Search *search, Trial *trial, Status *status)
{
    double before = INFINITY;
    bool seems_at_rest = false; /* but that counts only once it has survived a ripple */
    for (int64_t steps = FIRST_STEPS; steps <= MOST_STEPS + MOST_STEPS_PER_CELL * search->c->nx;
         steps *= 2) {
        bool is_fixed = false;
        if (!newton_solve(search, &is_fixed, status)) {
            return false;
        }
        const bool with_ripple = is_fixed || seems_at_rest;
        if (!trial_run(search, steps, with_ripple, trial, status)) {
            return false;
        }
        if (with_ripple && !trial->grows && trial->movement.size < STILL) {
            return stability_judge(search, status);
        }
        if (!trial_run(search, steps, false, trial, status)) {
            return false;
        }
        const double movement = trial->movement.size;
        const bool lasts = steps >= PATIENT_STEPS && movement > 0.5 * before;
        const bool is_long = steps >= SWING_STEPS + 2 * search->c->nx;
        if (is_long && trial->is_still && search->is_sealed &&
            structures_are_idle(search, status)) {
            return true; /* a film never quite ceases to drain into its lake */
        }
        /* A slow swing looks like a drift, but gets no further in twice the time. */
        const bool swings = is_long && movement > STILL && movement < 1.5 * before;
        const bool stays = trial->is_balanced && !trial->grows && (!trial->drifts || swings);
        seems_at_rest = stays && movement < STILL;
        if (stays && (seems_at_rest ? with_ripple : lasts)) {
            return !trial->is_large || fail_to_settle(search, trial, status);
        }
        if (!isfinite(movement)) {
            break;
        }
        before = movement;
    }
    return check_withdrawals(search, status) && fail_to_settle(search, trial, status);
}

static bool complete_report(Search *search, const Trial *trial, Status *status)
{
    const LocalGrid *grid = search->grid;
    const double *passing = search->home->passing;
    SteadyReport *report = search->report;
    report->movement = trial->movement.size;
    if (report->movement > MOST_MOVEMENT) {
        report->unrest[UNREST_SIZE] = report->movement;
        report->unrest[UNREST_X] = case_x(search->c, trial->movement.cell);
    }
    for (Side side = LEFT; side < SIDES; side++) {
        const Cell face = side == LEFT ? 0 : grid->cells;
        report->discharge[side] = !grid->end[side].is_here ? -INFINITY
                                  : passing                ? passing[face] + 0.0
                                            : search->water.discharge[face - (side == RIGHT)];
    }
    return team_max(search->team, report->discharge, SIDES, status);
}

bool steady_guesses_dry(const Case *c)
{
    return c->steady_start && !c->initial_is_given && can_march(c);
}

bool steady_find(const Team *team, const Scheme *scheme, Forcings *forcings, Patch *home,
                 SteadyWatch watch, SteadyReport *report, Status *status)
{
    *report = (SteadyReport){0};
    Search search = {forcings->c, team, scheme, forcings, home, report, .watch = watch};
    Trial trial = {0};
    search_open(&search, status);
    bool found = team_agree(team, status) &&
                 (!can_march(search.c) ||
                  (search.is_sealed ? lake_level_off : flows_lay_profile)(&search, status)) &&
                 settle(&search, &trial, status);
    if (found) {
        search_copy(&search, search.water, search.kept);
        found = check_withdrawals(&search, status) && complete_report(&search, &trial, status);
    }
    search_close(&search);
    return found;
}
