/* A linear system with two unknowns a cell, each cell coupled to those within the halo's width. */
#ifndef AMERTA_SOLVER_STEADY_STEADY_BAND_H
#define AMERTA_SOLVER_STEADY_STEADY_BAND_H

#include "solver/steady/steady_search.h"

/* Solves (shift + rows) x = known, by Gaussian elimination along the channel, and spoils the
 * search's rows. If the system is singular, x is not finite. */
bool band_solve(const Search *search, double shift, Field known, Field x, Status *status);

#endif
