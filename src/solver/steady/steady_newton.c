/* With r(w) the change of the water w in one time step, each iteration solves
 *
 *     (1 / pseudo_step - dr/dw) change = r,
 *
 * which is one implicit step that is `pseudo_step` time steps long (pseudo-transient continuation).
 * That step grows unless the residual soars, towards Newton's method. The derivatives are
 * differences of the real kernel, so all that it does is included. They mislead at a jump or a
 * control, where the kernel has kinks; a few explicit steps then mend the damage, which is local.
 */
#include "solver/steady/steady_newton.h"

#include "solver/steady/steady_band.h"

/* An iteration is undone if it multiplies the residual by this much. With less, a jump cannot slide
 * to its place; with more, it is thrown past it. */
static const double MOST_SETBACK = 30;

/* In time steps. An implicit step costs about as much as LEAST_PSEUDO_STEP explicit ones. */
static const double FIRST_PSEUDO_STEP = 1e3, LEAST_PSEUDO_STEP = 10, GREATEST_PSEUDO_STEP = 1e12;

/* In a longer step, the error of the derivatives would move water from one lake to another. */
static const double GREATEST_SEALED_STEP = 1e5;

/* A finite difference changes a value by the fraction DIFFERENCE_STEP. An iteration changes a
 * cell's area by at most the fraction MOST_CHANGE. */
static const double DIFFERENCE_STEP = 1e-8, MOST_CHANGE = 0.5;

/* A state is progress if its residual is under this share of the best before. With more, noise
 * passes for progress where the flow never rests, and undoes the work of the time steps. */
static const double PROGRESS = 0.3;
enum { MOST_IDLE_ITERATIONS = 20, MENDING_STEPS = 16 };

/* Leaves the next state in the home's `next`. */
static bool find_residual(Search *search, Change *residual, Status *status)
{
    if (!search_set_step(search, false, status) || !search_exchange(search, status)) {
        return false;
    }
    const Field next = search_step(search);
    for (Cell cell = 0; cell < search->grid->cells; cell++) {
        search->trend.area[cell] = next.area[cell] - search->water.area[cell];
        search->trend.discharge[cell] = next.discharge[cell] - search->water.discharge[cell];
    }
    return search_measure(search, search->trend, search->dt, residual, status);
}

static double increment_of(const Search *search, Cell cell, int which)
{
    const double area = search->kept.area[cell] + H_FLOOR;
    return DIFFERENCE_STEP * (which == 0 ? area : fabs(search->kept.discharge[cell]) + area);
}

/* Cells a band apart share no equation, so one step finds the columns of them all. The ghost cells
 * of an end follow the cells within it, so they have no columns unless the channel is periodic. */
static void differentiate(Search *search, int colour, int which)
{
    const LocalGrid *grid = search->grid;
    double *perturbed = unknowns(search->water, which);
    const double *kept = unknowns(search->kept, which);
    const Cell first = (colour + HALO + BAND - grid->first % BAND) % BAND - HALO;
    for (Cell cell = first; cell < grid->cells + HALO; cell += BAND) {
        perturbed[cell] += increment_of(search, cell, which);
    }
    patch_fill_ghosts(search->home, search->water);
    const Field next = search_step(search);
    for (Cell column = first; column < grid->cells + HALO; column += BAND) {
        const bool is_free = search_is_periodic(search) ||
                             (grid->first + column >= 0 && grid->first + column < grid->nx);
        const double scale = is_free ? 1 / (perturbed[column] - kept[column]) : 0;
        for (int k = 0; k < BAND; k++) {
            const Cell cell = column + HALO - k;
            for (int i = 0; i < UNKNOWNS && cell >= 0 && cell < grid->cells; i++) {
                const double r = unknowns(next, i)[cell] - unknowns(search->water, i)[cell];
                search->rows[cell].block[k][i][which] =
                    (unknowns(search->trend, i)[cell] - r) * scale;
            }
        }
        perturbed[column] = kept[column];
    }
}

/* Call it after find_residual. Copies the water to `kept`. */
static bool linearise(Search *search, double shift, Status *status)
{
    search_copy(search, search->kept, search->water);
    for (int k = 0; k < BAND * UNKNOWNS && search->grid->cells > 0; k++) {
        differentiate(search, k / UNKNOWNS, k % UNKNOWNS);
    }
    return band_factorise(search, shift, status);
}

/* Cuts the transfers towards one side, so that no cell gives more than it gets and a part of its
 * own water. `transfer` is by face, towards +x. */
static bool limit_transfers(const Search *search, Side to, double *transfer, Status *status)
{
    const Cell cells = search->grid->cells;
    const double sign = to == RIGHT ? 1 : -1;
    if (!pipeline_receive(search, RIGHT - to, transfer + (to == RIGHT ? 0 : cells), 1, status)) {
        return false;
    }
    for (Cell k = 0; k < cells; k++) {
        const Cell cell = to == RIGHT ? k : cells - 1 - k;
        double *out = &transfer[cell + (to == RIGHT)];
        const double most = fmax(sign * transfer[cell + (to == LEFT)], 0) +
                            0.5 * MOST_CHANGE * search->water.area[cell];
        *out = sign * fmin(sign * *out, most);
    }
    return pipeline_send(search, to, transfer + (to == RIGHT ? cells : 0), 1, status);
}

/* Cutting a cell's change short makes or loses water, which a sealed channel would keep for ever.
 * There the change is taken as transfers through the faces, and those are cut instead. */
static bool change_by_transfers(const Search *search, Field change, Status *status)
{
    const LocalGrid *grid = search->grid;
    double *transfer = search->highest.area;
    Sum sums[2] = {0}; /* of the changes, and of their sizes */
    for (Cell cell = 0; cell < grid->cells; cell++) {
        sum_add(&sums[0], change.area[cell]);
        sum_add(&sums[1], fabs(change.area[cell]));
    }
    transfer[0] = 0;
    if (!team_sum(search->team, sums, 2, status) ||
        !pipeline_receive(search, LEFT, transfer, 1, status)) {
        return false;
    }
    /* The error of the derivatives leaves this share of the changes unbalanced. */
    const double error = sum_value(&sums[0]) / sum_value(&sums[1]);
    for (Cell cell = 0; cell < grid->cells; cell++) {
        const double gain = change.area[cell] - error * fabs(change.area[cell]);
        const bool is_last = grid->first + cell + 1 == grid->nx;
        transfer[cell + 1] = is_last || !isfinite(gain) ? 0 : transfer[cell] - gain;
    }
    if (!pipeline_send(search, RIGHT, transfer + grid->cells, 1, status) ||
        !limit_transfers(search, RIGHT, transfer, status) ||
        !limit_transfers(search, LEFT, transfer, status)) {
        return false;
    }
    for (Cell cell = 0; cell < grid->cells; cell++) {
        search->water.area[cell] += transfer[cell] - transfer[cell + 1];
    }
    return true;
}

static bool step_implicitly(Search *search, double pseudo_step, Status *status)
{
    const Field water = search->water, change = search->home->next;
    if (!linearise(search, 1 / pseudo_step, status) ||
        !band_solve(search, search->trend, change, status)) {
        return false;
    }
    for (Cell cell = 0; cell < search->grid->cells; cell++) {
        const double most = MOST_CHANGE * water.area[cell], wanted = fabs(change.area[cell]);
        const double share = wanted > most ? most / wanted : 1;
        if (isfinite(wanted + change.discharge[cell])) {
            water.area[cell] += search->is_sealed ? 0 : share * change.area[cell];
            water.discharge[cell] += share * change.discharge[cell];
        }
    }
    return !search->is_sealed || change_by_transfers(search, change, status);
}

static bool step_explicitly(Search *search, Change *residual, Status *status)
{
    for (int step = 0; step < MENDING_STEPS; step++) {
        if (!search_advance(search, step > 0, status)) {
            return false;
        }
    }
    return find_residual(search, residual, status);
}

static bool iterate(Search *search, double *pseudo_step, Change *residual, Status *status)
{
    const double before = residual->total;
    search->report->iterations++;
    if (!step_implicitly(search, *pseudo_step, status) ||
        !find_residual(search, residual, status)) {
        return false;
    }
    if (!(residual->total < 0.5 * before) && !step_explicitly(search, residual, status)) {
        return false;
    }
    if (!(residual->total < MOST_SETBACK * before)) {
        *pseudo_step /= 8;
        search_copy(search, search->water, search->kept);
        return step_explicitly(search, residual, status);
    }
    const double growth = residual->total < 0.5 * before ? 8 : residual->total < before ? 3 : 2;
    const bool has_lakes = search->is_sealed && !search_is_periodic(search);
    *pseudo_step =
        fmin(growth * *pseudo_step, has_lakes ? GREATEST_SEALED_STEP : GREATEST_PSEUDO_STEP);
    return true;
}

bool newton_solve(Search *search, bool *is_fixed, Status *status)
{
    /* The flat kernel has no friction, so its fixed points are many, and only time can choose. */
    const int most_idle = kernel_kind(search->c) == HANCOCK_CHANNEL ? MOST_IDLE_ITERATIONS : 0;
    Change residual = {0};
    double pseudo_step = FIRST_PSEUDO_STEP, least = INFINITY;
    bool ok = find_residual(search, &residual, status);
    for (int idle = 0; ok; idle++) {
        *is_fixed = residual.is_slow && residual.is_balanced;
        if (*is_fixed || least == INFINITY || residual.total < PROGRESS * least) {
            least = residual.total;
            search_copy(search, search->lowest, search->water);
            idle = 0;
        }
        if (*is_fixed || idle >= most_idle || pseudo_step < LEAST_PSEUDO_STEP) {
            break;
        }
        ok = iterate(search, &pseudo_step, &residual, status);
    }
    search_copy(search, search->water, search->lowest);
    return ok;
}

bool newton_linearise(Search *search, double shift, Status *status)
{
    return find_residual(search, &(Change){0}, status) && linearise(search, shift, status);
}
