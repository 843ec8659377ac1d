/* A linear system with two unknowns a cell, each cell coupled to those within the halo's width. */
#ifndef AMERTA_SOLVER_STEADY_STEADY_BAND_H
#define AMERTA_SOLVER_STEADY_STEADY_BAND_H

#include "solver/steady/steady_search.h"

/* Adds `shift` to the diagonal of the search's rows, and eliminates along the channel. */
bool band_factorise(const Search *search, double shift, Status *status);

/* Then solves for x. If the system is singular, x is not finite. */
bool band_solve(const Search *search, Field known, Field x, Status *status);

#endif
