/* With r(w) the change of the water w in one time step, each iteration solves
 *
 *     (1 / pseudo_step - dr/dw) change = r,
 *
 * which is one implicit step that is `pseudo_step` time steps long (pseudo-transient continuation).
 * That step grows while the outcome is as foreseen, towards Newton's method. The derivatives are
 * differences of the real kernel, so all that it does is included. */
#include "solver/steady/steady_newton.h"

#include <stdlib.h>

#include "numerics/section/section.h"
#include "solver/steady/steady_band.h"

/* The flow has converged if it changes by less than this many metres in a time step. At this rate,
 * ten million steps would move the surface by 0.1 mm. */
static const double SETTLED = 1e-11;

/* The flow has also converged if no depth changes by SLIGHT_CHANGE metres in a pseudo-time step of
 * at least LONG_PSEUDO_STEP time steps for each cell of the grid. */
static const double SLIGHT_CHANGE = 1e-6, LONG_PSEUDO_STEP = 1e3;

/* The limiters have kinks, so the residual may grow for an iteration. The iteration is undone if
 * the residual exceeds its least value so far by this factor. */
static const double MOST_SETBACK = 30;

static const double FIRST_PSEUDO_STEP = 1e3, LEAST_PSEUDO_STEP = 0.5, GREATEST_PSEUDO_STEP = 1e10;

/* A finite difference changes a value by the fraction DIFFERENCE_STEP. An iteration removes at most
 * the fraction MOST_LOSS of a cell's area. */
static const double DIFFERENCE_STEP = 1e-8;
static const double MOST_LOSS = 0.7;

enum { MOST_ITERATIONS = 40 };

typedef struct {
    Search *search;
    BandRow *rows;
    double pseudo_step;
    double size, worst; /* of r, in m: its sum and its greatest */
    double least;       /* of `size` so far */
    bool has_arrived;   /* a long pseudo-time step has hardly changed the water */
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

static double increment_of(const Search *search, Cell cell, int which)
{
    const double area = search->kept.area[cell] + H_FLOOR;
    return DIFFERENCE_STEP * (which == 0 ? area : fabs(search->kept.discharge[cell]) + area);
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
    double *perturbed = unknowns(search->water, which);
    const double *kept = unknowns(search->kept, which);
    const Cell first = (colour + HALO + BAND - grid->first % BAND) % BAND - HALO;
    for (Cell cell = first; cell < grid->cells + HALO; cell += BAND) {
        perturbed[cell] += increment_of(search, cell, which);
    }
    patch_fill_ghosts(search->home, search->water);
    const Field next = search_step(search);
    for (Cell column = first; column < grid->cells + HALO; column += BAND) {
        const double increment = perturbed[column] - kept[column];
        for (int k = 0; k < BAND; k++) {
            const Cell cell = column + HALO - k;
            for (int i = 0; i < UNKNOWNS && cell >= 0 && cell < grid->cells; i++) {
                BandRow *row = &newton->rows[cell];
                const double r = unknowns(next, i)[cell] - unknowns(search->water, i)[cell];
                row->block[k][i][which] =
                    is_in_grid(grid, column) ? (row->value[i] - r) / increment : 0;
            }
        }
        perturbed[column] = kept[column];
    }
}

/* Assembles the linear system. Call it after `measure`, whose step gives the residual. */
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
            newton->rows[cell].block[HALO][i][i] += 1 / newton->pseudo_step;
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
        newton->pseudo_step /= 8;
        search_copy(search, search->water, search->kept);
        return measure(newton, status);
    }
    newton->has_arrived =
        change < SLIGHT_CHANGE && newton->pseudo_step >= LONG_PSEUDO_STEP * (double)search->c->nx;
    newton->least = fmin(newton->least, newton->size);
    const double growth = newton->size < 0.5 * before ? 8 : newton->size < before ? 3 : 1.5;
    newton->pseudo_step = fmin(growth * newton->pseudo_step, GREATEST_PSEUDO_STEP);
    return true;
}

static bool has_converged(const Newton *newton)
{
    return newton->worst <= SETTLED || newton->has_arrived;
}

bool newton_solve(Search *search, NewtonReport *newton_report, Status *status)
{
    Newton newton = {.search = search, .pseudo_step = FIRST_PSEUDO_STEP};
    if (!search_set_step(search, false, status) || !measure(&newton, status)) {
        return false;
    }
    newton.least = newton.size;
    const size_t rows = has_converged(&newton) ? 0 : (size_t)search->grid->cells;
    BandRow *memory = allocate(HALO + rows + HALO, sizeof *memory, status);
    bool ok = team_agree(search->team, status) && memory;
    for (int k = 0; ok && k < MOST_ITERATIONS && !has_converged(&newton) &&
                    newton.pseudo_step > LEAST_PSEUDO_STEP;
         k++) {
        newton.rows = memory + HALO;
        ok = iterate(&newton, status);
        newton_report->iterations++;
    }
    free(memory);
    newton_report->has_converged = has_converged(&newton);
    return ok;
}
