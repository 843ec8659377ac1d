/* What the next steps compute, and on which ranks.
 *
 * Each rank owns an even part of the grid, its home, for the files and the library. Only the cells
 * in the windows are computed (see disturbance.h): at home if that spreads them evenly enough, and
 * otherwise on loan. When a wave reaches the shore of a window, the work is laid out again. */
#ifndef AMERTA_SOLVER_SKIP_ACTIVE_CELLS_H
#define AMERTA_SOLVER_SKIP_ACTIVE_CELLS_H

#include "solver/grid/resources.h"
#include "solver/skip/loan.h"

/* Cell-steps that are not computed. The same on every rank. */
typedef struct {
    double skipped; /* being undisturbed */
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

    int64_t steps, next_review; /* since the work began */
    bool is_gathered;           /* the state at home is up to date */
    void *inbox;                /* for a Windows from each rank */
} ActiveCells;

/* Everything below is collective, unless it says otherwise. */

/* Not collective. It borrows all four. Close it whatever happens. */
bool active_open(ActiveCells *active, const Case *c, const Team *team, const Resources *resources,
                 Patch *home, Status *status);
void active_close(ActiveCells *active);

/* Starts from the state at home, of which nothing is known: every cell will be computed there. */
bool active_begin(ActiveCells *active, Status *status);

/* Takes the outcome of a step as the present state. Returns whether this rank has seen a wave reach
 * a shore, in which case all must be told to active_expire. Neither is collective. */
bool active_finish_step(ActiveCells *active);
void active_expire(ActiveCells *active);

/* Lays the work out again if that is due. Call it before every kind of step. */
bool active_review(ActiveCells *active, Status *status);

/* Brings a cargo home, if it is not there. */
bool active_gather(ActiveCells *active, Cargo cargo, Status *status);

/* The patch in which this rank computes a cell of the grid, or NULL. Not collective. */
const Patch *active_patch_of(const ActiveCells *active, int64_t cell);

/* The cells of a patch that tasks may cover. The rest, its edges, wait for the halo and are always
 * computed. It is empty, at the right end, if there is no room for two edges. Not collective. */
CellRange interior_of(const Patch *patch);

#endif
