#include "solver/steady.h"

#include <stdlib.h>

#include "numerics/channel/boundary.h"
#include "numerics/channel/section.h"
#include "solver/steady_flows.h"
#include "solver/steady_newton.h"

/* m. The most that a level may move in a trial: half of what the manual promises of a run. */
static const double MOST_DRIFT = 1e-3;

enum { MOST_ROUNDS = 12 };

/* A trial is long enough for waves to cross the grid, within these bounds. */
enum { LEAST_STEPS = 100, CROSSING_STEPS = 4, MOST_CELL_STEPS = 10000000 };

static int64_t trial_steps(const Case *c)
{
    const int64_t affordable = MOST_CELL_STEPS / c->nx;
    return LEAST_STEPS +
           (CROSSING_STEPS * c->nx < affordable ? CROSSING_STEPS * c->nx : affordable);
}

/* Takes real time steps, and finds the cell whose level strays furthest. */
static bool run_trial(Search *search, int64_t steps, bool is_settled, Worst *drift, Status *status)
{
    enum { STEPS_PER_LOOK = 7 };
    const Reach *reach = search->reach;
    search_copy(search, search->kept, search->water);
    *drift = (Worst){0, reach->first};
    for (int64_t step = 1; step <= steps; step++) {
        if (((step == 1 || !is_settled) && !search_set_step(search, status)) ||
            !search_exchange(search, status)) {
            return false;
        }
        search_copy(search, search->water, search_step(search));
        for (Cell cell = 0; (step % STEPS_PER_LOOK == 0 || step == steps) && cell < reach->cells;
             cell++) {
            const double moved =
                flow_at(reach, search->water, cell).h - flow_at(reach, search->kept, cell).h;
            worst_note(drift, fabs(moved), reach->first + cell);
        }
    }
    return worst_share(search, drift, status);
}

static bool fail_to_settle(const Search *search, Worst drift, Status *status)
{
    return status_fail(status, STATUS_FAILED,
                       "no steady flow was found: the level at x = %.9g m keeps moving, by %.3g m. "
                       "Use start = given, and let the run settle",
                       case_x(search->c, drift.cell), drift.size);
}

static bool settle(Search *search, bool is_marched, Status *status)
{
    Polish polish = {0};
    Worst drift = {0};
    for (int round = 0; round < MOST_ROUNDS; round++) {
        if ((is_marched && !newton_polish(search, &polish, status)) ||
            !run_trial(search, trial_steps(search->c), polish.has_converged, &drift, status)) {
            return false;
        }
        if (drift.size < (polish.has_converged ? MOST_DRIFT : 0.1 * MOST_DRIFT) ||
            (drift.size < MOST_DRIFT && round == MOST_ROUNDS - 1)) {
            search_copy(search, search->water, search->kept);
            return true;
        }
    }
    return fail_to_settle(search, drift, status);
}

/* The default depths are those of a dam break, and no guess of a river. */
static void drop_default_water(Patch *home)
{
    for (Cell cell = 0; cell < home->reach.cells; cell++) {
        home->now.area[cell] = home->now.discharge[cell] = 0;
    }
    for (Side side = LEFT; side < SIDES; side++) {
        boundary_note_start(&home->reach, side, home->now);
    }
}

bool steady_find(Solver *solver, Status *status)
{
    const Case *c = solver->c;
    const bool is_marched =
        kernel_kind(c) == HANCOCK_CHANNEL && c->end[LEFT].kind != BOUNDARY_PERIODIC;
    if (is_marched && !c->initial_is_given) {
        drop_default_water(&solver->home);
    }
    Search search;
    search_open(&search, solver, status);
    const bool found = team_agree(solver->team, status) &&
                       (!is_marched || flows_lay_profile(&search, status)) &&
                       settle(&search, is_marched, status);
    search_close(&search);
    return found;
}
