/* From a case to the arrays of one rank. Nothing here is collective. */
#ifndef AMERTA_SOLVER_SETUP_H
#define AMERTA_SOLVER_SETUP_H

#include "solver/channel_grid.h"
#include "solver/solver.h"

/* The memory that a run takes for each of a rank's cells. */
size_t bytes_per_cell(const Case *c);

/* Allocates the solver's arrays, and fills in the channel and the initial state. */
bool setup_arrays(Solver *solver, Status *status);

void setup_cell(Solver *solver, Cell cell, Water water);

/* Starts the envelope from the present state. */
void setup_envelope(Solver *solver);

#endif
