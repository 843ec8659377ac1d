#include "solver/steady/steady_trial.h"

#include "numerics/section/section.h"

/* The ripple is this share of the depth, but no more than this many metres. The cell of a jump
 * takes up the ripple of all others, so it is smaller on a grid of more than RIPPLE_CELLS. */
static const double RIPPLE = 1e-6, RIPPLE_CELLS = 300;

/* Roll waves can grow from this Froude number (Vedernikov's condition, by Manning's law in a wide
 * channel). They get the time to cross such cells. */
static const double ROLL_WAVE_FROUDE = 1.5, STEPS_PER_FAST_CELL = 4;

/* A movement is large if it takes in this share of all the water, or half the depth of more cells
 * than a rocking jump spans. */
static const double LARGE_SHARE = 0.1, JUMP_CELLS = 8;

/* The means of a trial's two halves differ by half the range of a value that changes evenly. One
 * that rocks may show up to this share. With less, a slow swing never passes; with more, a level
 * that is still settling does. */
static const double ROCKING_TREND = 0.25;

/* The ripple has a short wave and a long one. Adds the steps that it needs. */
static bool add_ripple(Search *search, int64_t *steps, Status *status)
{
    const LocalGrid *grid = search->grid;
    const double ripple = RIPPLE * fmin(RIPPLE_CELLS / (double)grid->nx, 1);
    Sum fast = {0};
    for (Cell cell = 0; cell < grid->cells; cell++) {
        const int64_t index = grid->first + cell;
        const Flow flow = flow_at(grid, search->water, cell);
        const bool short_trough = index / 16 % 2, long_trough = 8 * index / grid->nx % 2;
        const double height = 1 - short_trough - long_trough;
        if (flow.u != 0 && index != search->pool) {
            search->water.area[cell] *= 1 + height * ripple / fmax(flow.h, 1);
        }
        sum_add(&fast, fabs(flow.v) > ROLL_WAVE_FROUDE * flow.c);
    }
    const bool ok = team_sum(search->team, &fast, 1, status);
    *steps +=
        (int64_t)fmin(STEPS_PER_FAST_CELL * sum_value(&fast), MOST_CELL_STEPS / (double)grid->nx);
    return ok;
}

/* Takes half of the steps, and adds their mean to the trend with this sign. */
static bool run_half(Search *search, int64_t steps, double sign, Status *status)
{
    for (int64_t step = 0; step < steps; step++) {
        if (!search_advance(search, step > 0, status)) {
            return false;
        }
        for (int i = 0; i < UNKNOWNS; i++) {
            const double *now = unknowns(search->water, i), *first = unknowns(search->kept, i);
            double *low = unknowns(search->lowest, i), *high = unknowns(search->highest, i);
            double *trend = unknowns(search->trend, i);
            for (Cell cell = 0; cell < search->grid->cells; cell++) {
                low[cell] = now[cell] < low[cell] ? now[cell] : low[cell];
                high[cell] = now[cell] > high[cell] ? now[cell] : high[cell];
                trend[cell] += sign / (double)steps * (now[cell] - first[cell]);
            }
        }
    }
    return true;
}

static bool find_movement(const Search *search, Trial *trial, Status *status)
{
    const LocalGrid *grid = search->grid;
    enum { MOVING, ALL, TOSSED, SUMS };
    Sum sums[SUMS] = {0};
    trial->movement = (Worst){0, grid->first};
    for (Cell cell = 0; cell < grid->cells; cell++) {
        const double h = flow_at(grid, search->kept, cell).h;
        const double moved = fmax(flow_at(grid, search->highest, cell).h - h,
                                  h - flow_at(grid, search->lowest, cell).h);
        worst_note(&trial->movement, moved, grid->first + cell);
        sum_add(&sums[TOSSED], moved > 0.5 * h + H_DRY);
        sum_add(&sums[MOVING], 0.5 * (search->highest.area[cell] - search->lowest.area[cell]));
        sum_add(&sums[ALL], search->kept.area[cell]);
    }
    const bool ok =
        worst_share(search, &trial->movement, status) && team_sum(search->team, sums, SUMS, status);
    trial->is_large = sum_value(&sums[MOVING]) > LARGE_SHARE * sum_value(&sums[ALL]) ||
                      sum_value(&sums[TOSSED]) > JUMP_CELLS;
    return ok;
}

/* Uses up `highest`. */
static bool find_drift(Search *search, double seconds, Trial *trial, Status *status)
{
    for (Cell cell = 0; cell < search->grid->cells; cell++) {
        search->highest.area[cell] -= search->lowest.area[cell];
        search->highest.discharge[cell] -= search->lowest.discharge[cell];
    }
    Change trend = {0}, range = {0};
    const bool ok = search_measure(search, search->trend, seconds, &trend, status) &&
                    search_measure(search, search->highest, seconds, &range, status);
    trial->movement.size = isfinite(trend.total) ? trial->movement.size : INFINITY;
    trial->is_still = range.greatest < STILL;
    trial->is_balanced = trend.is_balanced;
    trial->drifts = !trend.is_slow && !(trend.greatest < ROCKING_TREND * range.greatest);
    return ok;
}

bool trial_run(Search *search, int64_t steps, bool with_ripple, Trial *trial, Status *status)
{
    search_copy(search, search->kept, search->water);
    search_copy(search, search->lowest, search->water);
    search_copy(search, search->highest, search->water);
    for (Cell cell = 0; cell < search->grid->cells; cell++) {
        search->trend.area[cell] = search->trend.discharge[cell] = 0;
    }
    if ((with_ripple && !add_ripple(search, &steps, status)) ||
        !run_half(search, steps / 2, -1, status) || !find_movement(search, trial, status)) {
        return false;
    }
    const double halfway = trial->movement.size;
    const bool ok = run_half(search, steps / 2, 1, status) &&
                    find_movement(search, trial, status) &&
                    find_drift(search, 0.5 * (double)steps * search->dt, trial, status);
    trial->grows = trial->movement.size > 2 * halfway + RIPPLE;
    return ok;
}
