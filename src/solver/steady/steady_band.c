#include "solver/steady/steady_band.h"

#include <string.h>

enum { HALO_ROW_NUMBERS = HALO * sizeof(BandRow) / sizeof(double) };
enum { GHOSTS = SIDES * HALO * UNKNOWNS }; /* the unknowns beyond the two ends */

/* to -= a b */
static void subtract_product(BandBlock to, BandBlock a, BandBlock b)
{
    for (int i = 0; i < UNKNOWNS; i++) {
        for (int j = 0; j < UNKNOWNS; j++) {
            to[i][j] -= a[i][0] * b[0][j] + a[i][1] * b[1][j];
        }
    }
}

/* x[cell] -= a x[other] */
static void subtract_image(Field x, Cell cell, BandBlock a, Cell other)
{
    const double area = x.area[other], discharge = x.discharge[other];
    x.area[cell] -= a[0][0] * area + a[0][1] * discharge;
    x.discharge[cell] -= a[1][0] * area + a[1][1] * discharge;
}

/* Eliminates the earlier rows from this row. Its diagonal block becomes minus its inverse, and the
 * blocks after that are divided by it. */
static void factorise(BandRow *row, double shift)
{
    for (int k = 0; k < HALO; k++) {
        for (int j = 1; j <= HALO; j++) {
            subtract_product(row->block[k + j], row->block[k], row[k - HALO].block[HALO + j]);
        }
    }
    double(*d)[UNKNOWNS] = row->block[HALO];
    const double first = d[0][0] + shift, second = d[1][1] + shift;
    const double scale = 1 / (first * second - d[0][1] * d[1][0]);
    BandBlock divided[HALO + 1] = {
        {{-scale * second, scale * d[0][1]}, {scale * d[1][0], -scale * first}}};
    for (int j = 1; j <= HALO; j++) {
        subtract_product(divided[j], divided[0], row->block[HALO + j]);
    }
    memcpy(&row->block[HALO], divided, sizeof divided);
}

/* The solution, if the unknowns beyond the ends are what the ghost cells of x hold. */
static bool substitute(const Search *search, Field known, Field x, Status *status)
{
    const Cell cells = search->grid->cells;
    BandRow *rows = search->rows;
    if (!pipeline_receive_halo(search, LEFT, x, status)) {
        return false;
    }
    for (Cell cell = 0; cell < cells; cell++) {
        x.area[cell] = known.area[cell];
        x.discharge[cell] = known.discharge[cell];
        for (int k = 0; k < HALO; k++) {
            subtract_image(x, cell, rows[cell].block[k], cell + k - HALO);
        }
        double(*d)[UNKNOWNS] = rows[cell].block[HALO];
        const double area = x.area[cell], discharge = x.discharge[cell];
        x.area[cell] = -(d[0][0] * area + d[0][1] * discharge);
        x.discharge[cell] = -(d[1][0] * area + d[1][1] * discharge);
    }
    if (!pipeline_send_halo(search, RIGHT, x, status) ||
        !pipeline_receive_halo(search, RIGHT, x, status)) {
        return false;
    }
    for (Cell cell = cells - 1; cell >= 0; cell--) {
        for (int j = 1; j <= HALO; j++) {
            subtract_image(x, cell, rows[cell].block[HALO + j], cell + j);
        }
    }
    return pipeline_send_halo(search, LEFT, x, status);
}

/* Where this rank holds the ghost unknown k of x, or NULL. */
static double *ghost(const Search *search, Field x, int k)
{
    const Side side = k < GHOSTS / 2 ? LEFT : RIGHT;
    const Cell cell = (side == LEFT ? -HALO : search->grid->cells) + k / UNKNOWNS % HALO;
    return search->grid->end[side].is_here ? unknowns(x, k % UNKNOWNS) + cell : NULL;
}

static bool solve_with_ghosts(const Search *search, const double ghosts[GHOSTS], Field known,
                              Field x, Status *status)
{
    for (int k = 0; k < GHOSTS; k++) {
        if (ghost(search, x, k)) {
            *ghost(search, x, k) = ghosts[k];
        }
    }
    return substitute(search, known, x, status);
}

/* In a periodic channel the ghosts g must equal the cells that they stand for. Those are linear in
 * g, so one solution for g = 0 and one for each unit vector give the equations of g. */
static bool close_the_ring(const Search *search, double ghosts[GHOSTS], Field known, Field x,
                           Status *status)
{
    double image[GHOSTS + 1][GHOSTS];
    for (int j = 0; j <= GHOSTS; j++) {
        double unit[GHOSTS + 1] = {0};
        unit[j] = 1;
        if (!solve_with_ghosts(search, unit, known, x, status) ||
            !halo_start(&search->home->halo, x, status) ||
            !halo_finish(&search->home->halo, x, status)) {
            return false;
        }
        for (int k = 0; k < GHOSTS; k++) {
            const double *value = ghost(search, x, k);
            image[j][k] = value && isfinite(*value) ? *value - unit[k] : -INFINITY;
        }
    }
    if (!team_max(search->team, image[0], (GHOSTS + 1) * GHOSTS, status)) {
        return false;
    }
    double a[GHOSTS][GHOSTS + 1];
    for (int k = 0; k < GHOSTS * (GHOSTS + 1); k++) {
        const int i = k % GHOSTS, j = k / GHOSTS;
        a[i][j] = (j < GHOSTS ? image[j][i] : 0) - image[GHOSTS][i];
    }
    for (int pivot = 0; pivot < GHOSTS; pivot++) { /* Gauss and Jordan */
        for (int k = 0; k < GHOSTS; k++) {
            const double factor = k == pivot ? 0 : a[k][pivot] / a[pivot][pivot];
            for (int j = pivot; j <= GHOSTS; j++) {
                a[k][j] -= factor * a[pivot][j];
            }
        }
    }
    for (int k = 0; k < GHOSTS; k++) {
        ghosts[k] = a[k][GHOSTS] / a[k][k];
    }
    return true;
}

bool band_factorise(const Search *search, double shift, Status *status)
{
    const Cell cells = search->grid->cells;
    BandRow *rows = search->rows;
    if (!pipeline_receive(search, LEFT, (double *)(rows - HALO), HALO_ROW_NUMBERS, status)) {
        return false;
    }
    for (Cell cell = 0; cell < cells; cell++) {
        factorise(rows + cell, shift);
    }
    return pipeline_send(search, RIGHT, (double *)(rows + cells - HALO), HALO_ROW_NUMBERS, status);
}

bool band_solve(const Search *search, Field known, Field x, Status *status)
{
    double ghosts[GHOSTS] = {0};
    return (!search_is_periodic(search) || close_the_ring(search, ghosts, known, x, status)) &&
           solve_with_ghosts(search, ghosts, known, x, status);
}
