#include "solver/steady.h"

#include "numerics/channel/boundary.h"
#include "numerics/channel/section.h"
#include "solver/steady_faults.h"
#include "solver/steady_flows.h"
#include "solver/steady_newton.h"

/* m. The most that a level may move in a trial: half of what the manual promises of a run. The
 * search goes on while it can, until a trial is much stiller than that. */
static const double MOST_DRIFT = 1e-3;
static const double STILL = 5e-5;

enum { MOST_ROUNDS = 12, MOST_ROLLING_ROUNDS = 3 };

/* A trial lets waves cross the grid, within these bounds. A tranquil fixed point needs less, and
 * roll waves get the time to run through the cells that breed them. */
enum { LEAST_STEPS = 100, STEPS_PER_CELL = 4, MOST_CELL_STEPS = 2000000, SHORTER = 16 };
static const double MOST_ROLLING_CELL_STEPS = 3e8;

static int64_t trial_steps(const Search *search, bool is_tranquil, int64_t rolling_cells)
{
    const double nx = (double)search->c->nx;
    const double crossing = fmin(STEPS_PER_CELL * nx, MOST_CELL_STEPS / nx);
    const double rolling =
        fmin(STEPS_PER_CELL * (double)rolling_cells, MOST_ROLLING_CELL_STEPS / nx);
    return LEAST_STEPS + (int64_t)fmax(is_tranquil ? crossing / SHORTER : crossing, rolling);
}

/* From near critical flow upwards a fixed point may be unstable, and rounding alone would take too
 * long to show that. So those cells get a ripple. `is_fast` is whether any rank has one. */
static bool ripple(Search *search, bool *is_fast, Status *status)
{
    static const double FAST_FROUDE = 0.9;
    static const double RIPPLE = 1e-6; /* of the area; and at most m */
    const Reach *reach = search->reach;
    double fast = 0;
    for (Cell cell = 0; cell < reach->cells; cell++) {
        const Flow flow = flow_at(reach, search->water, cell);
        const int64_t index = reach->first + cell;
        if (flow.speed > (1 + FAST_FROUDE) * flow.c && index != search->pool) {
            search->water.area[cell] *= 1 + (index % 32 < 16 ? RIPPLE : -RIPPLE) / fmax(flow.h, 1);
            fast = 1;
        }
    }
    const bool ok = team_max(search->team, &fast, 1, status);
    *is_fast = fast > 0;
    return ok;
}

static void note_drift(const Search *search, Worst *drift)
{
    const Reach *reach = search->reach;
    for (Cell cell = 0; cell < reach->cells; cell++) {
        if (search->water.area[cell] != search->kept.area[cell]) {
            const double moved =
                flow_at(reach, search->water, cell).h - flow_at(reach, search->kept, cell).h;
            worst_note(drift, fabs(moved), reach->first + cell);
        }
    }
}

/* Takes real time steps, and finds the cell whose level strays furthest from where it is `kept`. */
static bool run_trial(Search *search, int64_t steps, Worst *drift, Status *status)
{
    enum { STEPS_PER_LOOK = 37 };
    *drift = (Worst){0, search->reach->first};
    for (int64_t step = 1; step <= steps; step++) {
        if (!search_set_step(search, step > 1, status) || !search_exchange(search, status)) {
            return false;
        }
        search_copy(search, search->water, search_step(search));
        if (step % STEPS_PER_LOOK == 0 || step == steps) {
            note_drift(search, drift);
        }
    }
    return worst_share(search, drift, status);
}

/* Newton's method is quick where the flow is smooth, and time steps are sure where it is not. */
static bool settle(Search *search, bool is_marched, SteadyReport *report, Status *status)
{
    Rolling rolling;
    Polish polish = {0};
    Worst drift = {0};
    if (!find_rolling(search, &rolling, status)) {
        return false;
    }
    const int rounds = rolling.is_likely ? MOST_ROLLING_ROUNDS : MOST_ROUNDS;
    for (int round = 1; round <= rounds && isfinite(drift.size); round++) {
        if (is_marched && !newton_polish(search, &polish, status)) {
            return false;
        }
        search_copy(search, search->kept, search->water);
        bool is_fast;
        if (!ripple(search, &is_fast, status)) {
            return false;
        }
        const int64_t steps = trial_steps(search, polish.has_converged && !is_fast, rolling.cells);
        if (!run_trial(search, steps, &drift, status)) {
            return false;
        }
        if (drift.size < (round == rounds ? MOST_DRIFT : STILL)) {
            *report = (SteadyReport){
                .iterations = polish.iterations, .steps = steps, .drift = drift.size};
            search_copy(search, search->water, search->kept);
            return true;
        }
    }
    return check_withdrawals(search, status) && fail_to_settle(search, drift, rolling, status);
}

static bool find_end_discharges(Search *search, double discharge[SIDES], Status *status)
{
    const Reach *reach = search->reach;
    const double *passing = search->solver->home.passing;
    for (Side side = LEFT; side < SIDES; side++) {
        const Cell face = side == LEFT ? 0 : reach->cells;
        discharge[side] = !reach->end[side].is_here ? -INFINITY
                          : passing                 ? passing[face] + 0.0
                                    : search->water.discharge[face - (side == RIGHT)];
    }
    return team_max(search->team, discharge, SIDES, status);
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
    if (solver->will_resume) {
        return true;
    }
    SteadyReport *report = &solver->steady;
    Search search;
    search_open(&search, solver, status);
    const bool found =
        team_agree(solver->team, status) && (!is_marched || flows_lay_profile(&search, status)) &&
        settle(&search, is_marched, report, status) && check_withdrawals(&search, status) &&
        find_end_discharges(&search, report->discharge, status);
    search_close(&search);
    return found;
}

void steady_describe(const Solver *solver, Text *text)
{
    const SteadyReport *report = &solver->steady;
    text_add(text,
             "Steady start: the discharge is %.6g %s at the left end and %.6g at the right. After "
             "%d Newton iterations, no level moved by more than %.3f mm in %lld trial time steps.",
             report->discharge[LEFT], discharge_unit(solver->c), report->discharge[RIGHT],
             report->iterations, 1e3 * report->drift, (long long)report->steps);
}
