/* The case's channel on a run of cells. It depends on the case and the cells' global indices alone,
 * so any rank can lay out any run. Nothing here is collective. */
#ifndef AMERTA_SOLVER_GRID_LOCAL_GRID_H
#define AMERTA_SOLVER_GRID_LOCAL_GRID_H

#include "case/case.h"
#include "numerics/simd/kernels.h"

KernelKind kernel_kind(const Case *c);

/* The arrays of one double a cell that a LocalGrid of this case owns. */
size_t grid_array_count(const Case *c);

/* Returns a grid with no cells, which is enough for the functions that take a Site. It owns no
 * memory. */
LocalGrid grid_without_cells(const Case *c);

/* Lays out the cells [first, first + cells) of the grid, with their halo. Call grid_close even if
 * this fails. */
bool grid_open(LocalGrid *grid, const Case *c, int64_t first, Cell cells, int threads,
               Status *status);
void grid_close(LocalGrid *grid);

#endif
