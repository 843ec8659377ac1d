/* A run of cells on one rank, with all that a step needs of them. Nothing here is collective. */
#ifndef AMERTA_SOLVER_GRID_PATCH_H
#define AMERTA_SOLVER_GRID_PATCH_H

#include "parallel/halo.h"
#include "parallel/parcel.h"
#include "parallel/partition.h"
#include "solver/grid/local_grid.h"

typedef struct {
    LocalGrid grid;
    Halo halo;
    Field now, next, middle;
    Envelope envelope; /* of NULLs for the paper's scheme */
    double *passing;   /* see Step; NULL but for the channel kernel */
    double *memory, *middle_memory;
} Patch;

/* The arrays of one double a cell that a patch of this case owns, those of its LocalGrid included.
 */
size_t patch_array_count(const Case *c);

/* Lays out the channel on these cells, with no water and no halo exchange. Call patch_close even if
 * this fails. */
bool patch_open(Patch *patch, const Case *c, CellRange cells, int threads, Status *status);
void patch_close(Patch *patch);

/* Sets up the halo exchange with the ranks before and after this one. The patch is `continued` on a
 * side if one of them has the next cell there. The ends of a periodic channel are connected as
 * well. */
void patch_connect(Patch *patch, const Team *team, int owners, const bool continued[SIDES]);

static inline CellRange patch_range(const Patch *patch)
{
    return (CellRange){patch->grid.first, patch->grid.first + patch->grid.cells};
}

/* Fills the ghost cells that no exchange does: at an end of the channel, or beside skipped cells.
 */
void patch_fill_ghosts(const Patch *patch, Field field);

typedef enum {
    CARGO_STATE,   /* `now` and the envelope */
    CARGO_NEXT,    /* the outcome of a side step */
    CARGO_PASSING, /* by each cell's left face */
} Cargo;

/* Describes a message with the chosen arrays of these cells of the grid, which the patch must
 * hold. */
Parcel patch_parcel(const Patch *patch, Cargo cargo, CellRange cells);

#endif
