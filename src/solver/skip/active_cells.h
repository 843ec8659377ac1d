/* Which cells the next steps compute, and on which ranks.
 *
 * Each rank owns an even part of the grid, its home patch, which is what the files and the library
 * see. Only the cells in the windows are active (see disturbance.h). Their owners compute them if
 * that balances the load well enough; otherwise they are lent to other ranks. When a wave reaches
 * the edge of a window, the windows are found and shared out again. */
#ifndef AMERTA_SOLVER_SKIP_ACTIVE_CELLS_H
#define AMERTA_SOLVER_SKIP_ACTIVE_CELLS_H

#include "solver/grid/resources.h"
#include "solver/skip/loan.h"

/* Cell-steps that are not computed. The same on every rank. */
typedef struct {
    double skipped; /* because the cells are undisturbed */
    double idle;    /* that ranks could compute while they wait for the busiest */
} Effort;

/* Cells of a patch that are computed with no need to wait for a halo. Local indices. */
typedef struct {
    Patch *patch;
    Cell begin, end;
} Task;

static inline Cell grains_in(Cell cells)
{
    return (cells + GRAIN - 1) / GRAIN;
}

typedef struct {
    const Case *c;
    const Team *team;
    const Resources *resources;
    Patch *home;

    Windows windows;
    Loan loan;
    Patch *patches; /* that this rank steps: its home, or those on loan */
    int patch_count;
    Task tasks[MOST_WINDOWS];
    int task_count;
    Cell grains;   /* in the tasks */
    Effort effort; /* of one step */

    int64_t steps, next_review; /* counted from active_begin */
    bool is_gathered;           /* the home patch is up to date */
    void *gathered;             /* has room for a Windows from each rank */
} ActiveCells;

/* Everything below is collective, unless it says otherwise. */

/* Borrows the case, the team, the resources and the patch. Call active_close even if this fails.
 * Not collective. */
bool active_open(ActiveCells *active, const Case *c, const Team *team, const Resources *resources,
                 Patch *home, Status *status);
void active_close(ActiveCells *active);

/* Starts from the state in the home patch. Nothing is known about that state yet, so every cell is
 * active and stays with its owner. */
bool active_begin(ActiveCells *active, Status *status);

/* Makes the outcome of a step the present state. Returns whether this rank has seen a wave reach
 * the edge of a window, in which case every rank must call active_expire. Neither is collective. */
bool active_finish_step(ActiveCells *active);
void active_expire(ActiveCells *active);

/* Finds the windows and shares them out again, if that is due. Call it before every kind of
 * step. */
bool active_review(ActiveCells *active, Status *status);

/* Copies the chosen arrays of any lent cells back to their owners, unless those are up to date. */
bool active_gather(ActiveCells *active, Cargo cargo, Status *status);

/* The patch in which this rank computes a cell of the grid, or NULL. Not collective. */
const Patch *active_patch_of(const ActiveCells *active, int64_t cell);

/* The cells of a patch that tasks may cover. The rest, its edges, wait for the halo and are always
 * computed. It is empty, at the right end, if there is no room for two edges. Not collective. */
CellRange interior_of(const Patch *patch);

#endif
