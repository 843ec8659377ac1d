#include "solver/steady/steady.h"

#include "numerics/section/section.h"
#include "solver/steady/steady_faults.h"
#include "solver/steady/steady_flows.h"
#include "solver/steady/steady_newton.h"

/* The most, in metres, that a level may move in a trial run: half of what the manual promises of a
 * run. While it has rounds left, the search goes on until levels move by less than STILL. */
static const double MOST_DRIFT = 1e-3;
static const double STILL = 5e-5;

enum { MOST_ROUNDS = 12, MOST_ROLL_WAVE_ROUNDS = 3 };

/* A periodic channel has no end to march from, and a flat, smooth one no profile. */
static bool can_march(const Case *c)
{
    return kernel_kind(c) == HANCOCK_CHANNEL && c->end[LEFT].kind != BOUNDARY_PERIODIC;
}

/* A trial run is long enough for waves to cross the grid, within these bounds. A subcritical fixed
 * point needs a shorter one. Roll waves get the time to cross the cells in which they grow. */
enum { LEAST_STEPS = 100, STEPS_PER_CELL = 4, MOST_CELL_STEPS = 2000000, SHORTER = 16 };
static const double MOST_ROLL_WAVE_CELL_STEPS = 1e8;

static int64_t trial_steps(const Search *search, bool is_subcritical, int64_t roll_wave_cells)
{
    const double nx = (double)search->c->nx;
    const double crossing = fmin(STEPS_PER_CELL * nx, MOST_CELL_STEPS / nx);
    const double roll_waves =
        fmin(STEPS_PER_CELL * (double)roll_wave_cells, MOST_ROLL_WAVE_CELL_STEPS / nx);
    return LEAST_STEPS + (int64_t)fmax(is_subcritical ? crossing / SHORTER : crossing, roll_waves);
}

/* In near-critical and supercritical flow a fixed point may be unstable, and rounding alone would
 * take too long to show that. So those cells are perturbed. `is_fast` is whether any rank has such
 * a cell. */
static bool perturb_fast_cells(Search *search, bool *is_fast, Status *status)
{
    static const double FAST_FROUDE = 0.9;
    static const double PERTURBATION = 1e-6; /* of the area; and at most m */
    const LocalGrid *grid = search->grid;
    double fast = 0;
    for (Cell cell = 0; cell < grid->cells; cell++) {
        const Flow flow = flow_at(grid, search->water, cell);
        const int64_t index = grid->first + cell;
        if (flow.speed > (1 + FAST_FROUDE) * flow.c && index != search->pool) {
            search->water.area[cell] *=
                1 + (index % 32 < 16 ? PERTURBATION : -PERTURBATION) / fmax(flow.h, 1);
            fast = 1;
        }
    }
    const bool ok = team_max(search->team, &fast, 1, status);
    *is_fast = fast > 0;
    return ok;
}

/* A change of speed counts as the height of the wave that would make it. */
static void note_drift(const Search *search, Worst *drift)
{
    const LocalGrid *grid = search->grid;
    for (Cell cell = 0; cell < grid->cells; cell++) {
        const Flow now = flow_at(grid, search->water, cell);
        const Flow then = flow_at(grid, search->kept, cell);
        const double wave = fabs(now.u - then.u) * fmin(now.c, then.c) / grid->g;
        const double rise = fabs(now.h - then.h);
        worst_note(drift, wave > rise ? wave : rise, grid->first + cell);
    }
}

/* Takes real time steps, and finds the cell whose level strays furthest from where it is `kept`. */
static bool run_trial(Search *search, int64_t steps, Worst *drift, Status *status)
{
    enum { STEPS_PER_LOOK = 37 };
    *drift = (Worst){0, search->grid->first};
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

/* Newton's method would go straight back to a fixed point that has proved unstable. So time steps
 * carry the flow away from it, until the flow changes only slowly near another. */
static bool let_depart(Search *search, int64_t steps, double pace, Status *status)
{
    enum { MOST_TRIALS = 4 };
    Worst drift = {pace, 0};
    for (int trial = 0; trial < MOST_TRIALS && drift.size > 0.25 * pace; trial++) {
        search_copy(search, search->kept, search->water);
        if (!run_trial(search, steps, &drift, status)) {
            return false;
        }
        pace = fmax(pace, drift.size);
    }
    return true;
}

/* Newton's method is quick where the flow is smooth, and time steps are sure where it is not. */
static bool settle(Search *search, SteadyReport *report, Status *status)
{
    RollWaves roll_waves;
    NewtonReport newton_report = {0};
    Worst drift = {0};
    if (!find_roll_waves(search, &roll_waves, status)) {
        return false;
    }
    const int rounds = roll_waves.is_likely ? MOST_ROLL_WAVE_ROUNDS : MOST_ROUNDS;
    for (int round = 1; round <= rounds && isfinite(drift.size); round++) {
        if (can_march(search->c) && !newton_solve(search, &newton_report, status)) {
            return false;
        }
        search_copy(search, search->kept, search->water);
        bool is_fast;
        if (!perturb_fast_cells(search, &is_fast, status)) {
            return false;
        }
        const int64_t steps =
            trial_steps(search, newton_report.has_converged && !is_fast, roll_waves.cells);
        if (!run_trial(search, steps, &drift, status)) {
            return false;
        }
        if (drift.size < (round == rounds ? MOST_DRIFT : STILL)) {
            *report = (SteadyReport){
                .iterations = newton_report.iterations, .steps = steps, .drift = drift.size};
            search_copy(search, search->water, search->kept);
            return true;
        }
        if (newton_report.has_converged && !roll_waves.is_likely &&
            !let_depart(search, steps, drift.size, status)) {
            return false;
        }
    }
    return check_withdrawals(search, status) && fail_to_settle(search, drift, roll_waves, status);
}

static bool find_end_discharges(Search *search, double discharge[SIDES], Status *status)
{
    const LocalGrid *grid = search->grid;
    const double *passing = search->home->passing;
    for (Side side = LEFT; side < SIDES; side++) {
        const Cell face = side == LEFT ? 0 : grid->cells;
        discharge[side] = !grid->end[side].is_here ? -INFINITY
                          : passing                ? passing[face] + 0.0
                                    : search->water.discharge[face - (side == RIGHT)];
    }
    return team_max(search->team, discharge, SIDES, status);
}

bool steady_guesses_dry(const Case *c)
{
    return c->steady_start && !c->initial_is_given && can_march(c);
}

bool steady_find(const Team *team, const Scheme *scheme, Forcings *forcings, Patch *home,
                 SteadyReport *report, Status *status)
{
    Search search = {forcings->c, team, scheme, forcings, .home = home};
    search_open(&search, status);
    const bool found = team_agree(team, status) &&
                       (!can_march(search.c) || flows_lay_profile(&search, status)) &&
                       settle(&search, report, status) && check_withdrawals(&search, status) &&
                       find_end_discharges(&search, report->discharge, status);
    search_close(&search);
    return found;
}

void steady_report_text(const Case *c, const SteadyReport *report, Text *text)
{
    text_add(text,
             "Steady start: the discharge is %.6g %s at the left end and %.6g at the right. After "
             "%d Newton iterations, no level moved by more than %.3f mm in %lld trial time steps.",
             report->discharge[LEFT], discharge_unit(c), report->discharge[RIGHT],
             report->iterations, 1e3 * report->drift, (long long)report->steps);
}
