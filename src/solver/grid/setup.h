/* From a case to the initial state of one rank's cells. Nothing here is collective. */
#ifndef AMERTA_SOLVER_GRID_SETUP_H
#define AMERTA_SOLVER_GRID_SETUP_H

#include "exact/riemann.h"
#include "solver/grid/patch.h"

/* The memory that a run takes for each of a rank's cells, not counting cells borrowed from other
 * ranks. */
size_t bytes_per_cell(const Case *c);

/* The same at its greatest, which is during a steady start. */
enum { STEADY_BYTES_PER_CELL = 240 };
static inline size_t peak_bytes_per_cell(const Case *c)
{
    return bytes_per_cell(c) + (c->steady_start ? STEADY_BYTES_PER_CELL : 0);
}

/* Fills in the case's initial state. */
void setup_water(Patch *patch, const Case *c, int threads);

void setup_cell(Patch *patch, Cell cell, Water water);

/* Starts the envelope from the present state. */
void setup_envelope(Patch *patch, const Case *c, int threads);

#endif
