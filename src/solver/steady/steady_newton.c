/* With r(w) the change of the water w in one time step, each iteration solves
 *
 *     (1 / stride - dr/dw) change = r,
 *
 * which is one implicit step that is `stride` time steps long (pseudo-transient continuation). The
 * stride grows while the outcome is as foreseen, towards Newton's method. The derivatives are
 * differences of the real kernel, so all that it does is included. */
#include "solver/steady/steady_newton.h"

#include <stdlib.h>

#include "numerics/section/section.h"
#include "solver/steady/steady_band.h"

/* m a time step. At this rate, ten million steps would move the surface by 0.1 mm. */
static const double SETTLED = 1e-11;

/* m. So is water that a stride of this many steps for each cell of the grid changes by less. */
static const double SLIGHT_CHANGE = 1e-6, LONG_STRIDE = 1e3;

/* The limiters have kinks, so r may well grow for an iteration: by this factor over its least. */
static const double MOST_SETBACK = 30;

static const double FIRST_STRIDE = 1e3, LEAST_STRIDE = 0.5, GREATEST_STRIDE = 1e10;

/* The share of itself by which a value is nudged, and the most of a cell's area that may go. */
static const double NUDGE = 1e-8;
static const double MOST_LOSS = 0.7;

enum { MOST_ITERATIONS = 40 };

typedef struct {
    Search *search;
    BandRow *rows;
    double stride;
    double size, worst; /* of r, in m: its sum and its greatest */
    double least;       /* of `size` so far */
    bool has_arrived;   /* a long stride has hardly changed the water */
} Newton;

static double *unknowns(Field field, int which)
{
    return which == 0 ? field.area : field.discharge;
}

/* The depth and the wave speed that a film is taken to have, for the scales of a dry cell. */
static const double FILM = 1e-3, FILM_SPEED = 0.1;

static bool measure(Newton *newton, Status *status)
{
    Search *search = newton->search;
    const LocalGrid *grid = search->grid;
    if (!search_exchange(search, status)) {
        return false;
    }
    const Field next = search_step(search);
    Sum sum = {0};
    newton->worst = 0;
    for (Cell cell = 0; cell < grid->cells; cell++) {
        const Flow flow = flow_at(grid, search->water, cell);
        const double moved =
            fabs(next.area[cell] - search->water.area[cell]) +
            fabs(next.discharge[cell] - search->water.discharge[cell]) / (flow.speed + FILM_SPEED);
        const double size = moved / top_width_at(grid, cell, flow.h + FILM);
        sum_add(&sum, size);
        newton->worst = fmax(newton->worst, isfinite(size) ? size : INFINITY);
    }
    const bool ok = team_sum(search->team, &sum, 1, status) &&
                    team_max(search->team, &newton->worst, 1, status);
    newton->size = sum_value(&sum);
    return ok;
}

static double nudge_of(const Search *search, Cell cell, int which)
{
    const double area = search->kept.area[cell] + H_FLOOR;
    return NUDGE * (which == 0 ? area : fabs(search->kept.discharge[cell]) + area);
}

static bool is_in_grid(const LocalGrid *grid, Cell cell)
{
    return grid->first + cell >= 0 && grid->first + cell < grid->nx;
}

/* Cells a band apart share no equation, so one step finds the columns of them all. */
static void differentiate(Newton *newton, int colour, int which)
{
    Search *search = newton->search;
    const LocalGrid *grid = search->grid;
    double *nudged = unknowns(search->water, which);
    const double *kept = unknowns(search->kept, which);
    const Cell first = (colour + HALO + BAND - grid->first % BAND) % BAND - HALO;
    for (Cell cell = first; cell < grid->cells + HALO; cell += BAND) {
        nudged[cell] += nudge_of(search, cell, which);
    }
    patch_fill_ghosts(search->home, search->water);
    const Field next = search_step(search);
    for (Cell column = first; column < grid->cells + HALO; column += BAND) {
        const double nudge = nudged[column] - kept[column];
        for (int k = 0; k < BAND; k++) {
            const Cell cell = column + HALO - k;
            for (int i = 0; i < UNKNOWNS && cell >= 0 && cell < grid->cells; i++) {
                BandRow *row = &newton->rows[cell];
                const double r = unknowns(next, i)[cell] - unknowns(search->water, i)[cell];
                row->block[k][i][which] =
                    is_in_grid(grid, column) ? (row->value[i] - r) / nudge : 0;
            }
        }
        nudged[column] = kept[column];
    }
}

/* Follows `measure`. */
static void set_equations(Newton *newton)
{
    const Search *search = newton->search;
    const Cell cells = search->grid->cells;
    for (int i = 0; i < UNKNOWNS; i++) {
        const double *now = unknowns(search->water, i);
        for (Cell cell = -HALO; cell < cells + HALO; cell++) {
            unknowns(search->kept, i)[cell] = now[cell];
            newton->rows[cell].value[i] = unknowns(search->home->next, i)[cell] - now[cell];
        }
    }
    for (int k = 0; k < BAND * UNKNOWNS && cells > 0; k++) {
        differentiate(newton, k / UNKNOWNS, k % UNKNOWNS);
    }
    for (Cell cell = 0; cell < cells; cell++) {
        for (int i = 0; i < UNKNOWNS; i++) {
            newton->rows[cell].block[HALO][i][i] += 1 / newton->stride;
        }
    }
}

/* Returns the greatest change of depth. */
static double apply_change(const Newton *newton)
{
    const Search *search = newton->search;
    double greatest = 0;
    for (Cell cell = 0; cell < search->grid->cells; cell++) {
        const double *change = newton->rows[cell].value;
        const double area = search->kept.area[cell];
        const double discharge = search->kept.discharge[cell];
        const double share = -change[0] > MOST_LOSS * area ? MOST_LOSS * area / -change[0] : 1;
        search->water.area[cell] = isfinite(change[0]) ? area + share * change[0] : area;
        const double h = flow_at(search->grid, search->water, cell).h;
        search->water.discharge[cell] = h > H_FLOOR ? discharge + share * change[1] : 0;
        greatest = fmax(greatest, fabs(change[0]) / top_width_at(search->grid, cell, h + FILM));
    }
    return greatest;
}

static bool iterate(Newton *newton, Status *status)
{
    Search *search = newton->search;
    const double before = newton->size;
    set_equations(newton);
    if (!band_solve(search, newton->rows, status)) {
        return false;
    }
    double change = apply_change(newton);
    if (!team_max(search->team, &change, 1, status) || !measure(newton, status)) {
        return false;
    }
    if (!(newton->size < MOST_SETBACK * newton->least)) {
        newton->stride /= 8;
        search_copy(search, search->water, search->kept);
        return measure(newton, status);
    }
    newton->has_arrived =
        change < SLIGHT_CHANGE && newton->stride >= LONG_STRIDE * (double)search->c->nx;
    newton->least = fmin(newton->least, newton->size);
    const double growth = newton->size < 0.5 * before ? 8 : newton->size < before ? 3 : 1.5;
    newton->stride = fmin(growth * newton->stride, GREATEST_STRIDE);
    return true;
}

static bool has_converged(const Newton *newton)
{
    return newton->worst <= SETTLED || newton->has_arrived;
}

bool newton_polish(Search *search, Polish *polish, Status *status)
{
    Newton newton = {.search = search, .stride = FIRST_STRIDE};
    if (!search_set_step(search, false, status) || !measure(&newton, status)) {
        return false;
    }
    newton.least = newton.size;
    const size_t rows = has_converged(&newton) ? 0 : (size_t)search->grid->cells;
    BandRow *memory = allocate(HALO + rows + HALO, sizeof *memory, status);
    bool ok = team_agree(search->team, status) && memory;
    for (int k = 0;
         ok && k < MOST_ITERATIONS && !has_converged(&newton) && newton.stride > LEAST_STRIDE;
         k++) {
        newton.rows = memory + HALO;
        ok = iterate(&newton, status);
        polish->iterations++;
    }
    free(memory);
    polish->has_converged = has_converged(&newton);
    return ok;
}
