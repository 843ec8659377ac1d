#include "solver/steady/steady_band.h"

#include <string.h>

enum { HALO_ROW_NUMBERS = HALO * sizeof(BandRow) / sizeof(double) };

typedef double BandBlock[UNKNOWNS][UNKNOWNS];

/* to -= a b */
static void subtract_product(BandBlock to, BandBlock a, BandBlock b)
{
    for (int i = 0; i < UNKNOWNS; i++) {
        for (int j = 0; j < UNKNOWNS; j++) {
            to[i][j] -= a[i][0] * b[0][j] + a[i][1] * b[1][j];
        }
    }
}

static void subtract_image(double to[UNKNOWNS], BandBlock a, const double x[UNKNOWNS])
{
    for (int i = 0; i < UNKNOWNS; i++) {
        to[i] -= a[i][0] * x[0] + a[i][1] * x[1];
    }
}

/* Eliminates the earlier rows from this row, and divides what is left by its diagonal block. */
static void eliminate(BandRow *row)
{
    for (int k = 0; k < HALO; k++) {
        BandRow *before = row + k - HALO;
        for (int j = 1; j <= HALO; j++) {
            subtract_product(row->block[k + j], row->block[k], before->block[HALO + j]);
        }
        subtract_image(row->value, row->block[k], before->value);
    }
    double(*d)[UNKNOWNS] = row->block[HALO];
    const double scale = 1 / (d[0][0] * d[1][1] - d[0][1] * d[1][0]);
    BandBlock minus_inverse = {{-scale * d[1][1], scale * d[0][1]},
                               {scale * d[1][0], -scale * d[0][0]}};
    BandRow divided = {0};
    for (int k = HALO + 1; k < BAND; k++) {
        subtract_product(divided.block[k], minus_inverse, row->block[k]);
    }
    subtract_image(divided.value, minus_inverse, row->value);
    *row = divided;
}

bool band_solve(const Search *search, BandRow *rows, Status *status)
{
    const Cell cells = search->grid->cells;
    memset(rows - HALO, 0, HALO * sizeof *rows);
    memset(rows + cells, 0, HALO * sizeof *rows);
    if (!pipeline_receive(search, LEFT, (double *)(rows - HALO), HALO_ROW_NUMBERS, status)) {
        return false;
    }
    for (Cell cell = 0; cell < cells; cell++) {
        eliminate(rows + cell);
    }
    if (!pipeline_send(search, RIGHT, (double *)(rows + cells - HALO), HALO_ROW_NUMBERS, status) ||
        !pipeline_receive(search, RIGHT, (double *)(rows + cells), HALO_ROW_NUMBERS, status)) {
        return false;
    }
    for (Cell cell = cells - 1; cell >= 0; cell--) {
        for (int j = 1; j <= HALO; j++) {
            subtract_image(rows[cell].value, rows[cell].block[HALO + j], rows[cell + j].value);
        }
    }
    return pipeline_send(search, LEFT, (double *)rows, HALO_ROW_NUMBERS, status);
}
