#include "solver/steady/steady_stability.h"

#include "solver/steady/steady_band.h"
#include "solver/steady/steady_newton.h"
#include "solver/steady/steady_trial.h"

/* A disturbance has grown or faded once its size has changed by this factor. With less, the beats
 * of waves that keep their size pass for growth; with more, slow growth escapes. */
static const double CLEAR_CHANGE = 1.5;

typedef struct {
    double doubling; /* time steps that a small disturbance takes to double; 0 if none grows */
    Worst place;     /* where it is greatest */
    bool is_fed;     /* see find_growth */
} Growth;

/* Takes the disturbance in `trend` on by strides of about N time steps, and finds its mean size. A
 * stride is the trapezoidal rule, weighted so that a wave grows in it just if it does in a step:
 *
 *     4 N / (N - 1)^2 (2 / (N - 1) - dr/dw)^-1 - (N + 1) / (N - 1).
 */
static bool follow_disturbance(Search *search, double stride, int strides, double *size,
                               Worst *place, Status *status)
{
    const LocalGrid *grid = search->grid;
    const Field x = search->trend, solved = search->home->next;
    const double gain = 4 * stride / ((stride - 1) * (stride - 1)),
                 loss = (stride + 1) / (stride - 1);
    double *mean = search->highest.area;
    for (int k = 0; k < strides; k++) {
        if (!band_solve(search, x, solved, status)) {
            return false;
        }
        for (Cell cell = 0; cell < grid->cells; cell++) {
            x.area[cell] = gain * solved.area[cell] - loss * x.area[cell];
            x.discharge[cell] = gain * solved.discharge[cell] - loss * x.discharge[cell];
            mean[cell] = (k > 0 ? mean[cell] : 0) + fabs(x.area[cell]) / strides;
        }
    }
    Sum sum = {0};
    *place = (Worst){0, grid->first};
    for (Cell cell = 0; cell < grid->cells; cell++) {
        sum_add(&sum, mean[cell]);
        worst_note(place, mean[cell], grid->first + cell);
    }
    const bool ok = team_sum(search->team, &sum, 1, status) && worst_share(search, place, status) &&
                    search_set_step(search, true, status);
    *size = sum_value(&sum);
    return ok;
}

/* A seiche can grow so slowly, and swing so long, that no trial of a fair length shows it. So a
 * disturbance is followed in the linearised equations, by a rule that damps no wave however long
 * its steps are. Each stage is twice as long as the last, until the disturbance fades or grows. */
static bool follow_in_stages(Search *search, double stride, bool may_fade, Growth *growth,
                             Status *status)
{
    enum { FIRST_STRIDES = 25, MOST_STRIDES = 800 };
    const LocalGrid *grid = search->grid;
    bool ok = newton_linearise(search, 2 / (stride - 1), status);
    for (Cell cell = 0; cell < grid->cells; cell++) {
        const double along = (double)(grid->first + cell) / (double)grid->nx;
        search->trend.area[cell] = 0;
        search->trend.discharge[cell] = search->water.discharge[cell] * (1 + along);
    }
    double size = 0;
    for (int strides = FIRST_STRIDES; ok && strides <= MOST_STRIDES; strides *= 2) {
        const double before = size;
        ok = follow_disturbance(search, stride, strides, &size, &growth->place, status);
        if (strides > 2 * FIRST_STRIDES && size > CLEAR_CHANGE * before) {
            growth->doubling = 0.75 * strides * stride / log2(size / before);
        }
        if (growth->doubling > 0 || (may_fade && !(CLEAR_CHANGE * size > before))) {
            break;
        }
    }
    return ok;
}

/* A stride slows the growth of a wave that swings much within it, as one in a short reach does. An
 * inlet that holds a level is known to feed such waves, so there shorter strides are tried too, and
 * the fading of the rest of the river does not end the stages. */
static bool find_growth(Search *search, Growth *growth, Status *status)
{
    static const double LEAST_STRIDE = 8;
    const LocalGrid *grid = search->grid;
    double is_fed = 0;
    for (Side side = LEFT; side < SIDES; side++) {
        const End *end = &grid->end[side];
        if (end->is_here && (end->kind == BOUNDARY_LEVEL || end->kind == BOUNDARY_DEPTH)) {
            const double *discharge = search->water.discharge;
            is_fed =
                fmax(is_fed, (side == LEFT ? discharge[0] : -discharge[grid->cells - 1]) > TRICKLE);
        }
    }
    bool ok = team_max(search->team, &is_fed, 1, status);
    double stride = 2 + 0.25 * (double)grid->nx;
    do {
        Growth found = {0};
        ok = ok && follow_in_stages(search, stride, is_fed == 0, &found, status);
        if (found.doubling > 0 && (growth->doubling == 0 || found.doubling < growth->doubling)) {
            *growth = found;
        }
        stride /= 4;
    } while (is_fed > 0 && stride >= LEAST_STRIDE);
    growth->is_fed = is_fed > 0;
    return ok;
}

/* Derivatives can see growth at a kink where there is none. So real time steps must confirm it,
 * unless they would take too long and its cause is known. */
bool stability_judge(Search *search, Status *status)
{
    /* So many doublings, of at least so many steps each, take the ripple well past STILL. */
    enum { DOUBLINGS = 14, LEAST_DOUBLING = 20 };
    Growth growth = {0};
    Trial trial = {.movement.size = INFINITY};
    search_copy(search, search->water, search->kept);
    if (kernel_kind(search->c) == HANCOCK_CHANNEL && !find_growth(search, &growth, status)) {
        return false;
    }
    const double steps = DOUBLINGS * fmax(growth.doubling, LEAST_DOUBLING);
    const double most = MOST_CELL_STEPS / (double)search->c->nx + LEAST_DOUBLING;
    if (growth.doubling > 0 && (steps < most || !growth.is_fed) &&
        !trial_run(search, (int64_t)fmin(steps, most), true, &trial, status)) {
        return false;
    }
    if (growth.doubling > 0 && trial.movement.size > STILL) {
        search->report->unrest[UNREST_X] = case_x(search->c, growth.place.cell);
        search->report->unrest[UNREST_DOUBLING] = growth.doubling * search->dt;
    }
    return true;
}
