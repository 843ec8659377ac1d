/* A linear system with two unknowns a cell, each cell coupled to those within the halo's width. */
#ifndef AMERTA_SOLVER_STEADY_STEADY_BAND_H
#define AMERTA_SOLVER_STEADY_STEADY_BAND_H

#include "solver/steady/steady_search.h"

enum { BAND = 2 * HALO + 1, UNKNOWNS = 2 };

/* The equations of one cell. block[k] multiplies the unknowns of the cell k - HALO further right.
 */
typedef struct {
    double block[BAND][UNKNOWNS][UNKNOWNS];
    double value[UNKNOWNS];
} BandRow;

/* Gaussian elimination along the channel, which leaves the solution in `value` and spoils the
 * blocks. `rows` has HALO spare rows before and after the rank's. If the system is singular, the
 * solution is not finite. */
bool band_solve(const Search *search, BandRow *rows, Status *status);

#endif
