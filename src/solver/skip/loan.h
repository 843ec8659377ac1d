/* The cells of the windows, lent by their owners so that each rank computes an even share. The
 * owners keep their own arrays, which are out of date until the cells are sent back. */
#ifndef AMERTA_SOLVER_SKIP_LOAN_H
#define AMERTA_SOLVER_SKIP_LOAN_H

#include "parallel/windows.h"
#include "solver/grid/patch.h"

/* A run of cells that travels between a patch of this rank and a patch of `rank`, which may be this
 * rank too. */
typedef struct {
    const Patch *patch;
    CellRange cells;
    int rank;
    bool is_owners_last; /* so the owner needs the face on their right too */
} Route;

/* Starts as {0}, which is no loan. */
typedef struct {
    Patch *patches; /* this rank's share, in order of x */
    int patch_count;
    Route *routes; /* those of the rank's own cells, then those of its share */
    int lent_routes, route_count;
    MPI_Request *requests; /* one a route */
} Loan;

/* Collective. Shares out the windows, and sends their state from each rank's `home`. Every rank
 * must own cells. The windows must hold both ends of the channel, so that the ends stay with their
 * owners. Call loan_close even if this fails. */
bool loan_open(Loan *loan, const Case *c, const Team *team, const Patch *home,
               const Windows *windows, int threads, Status *status);
void loan_close(Loan *loan);

/* Copies the chosen arrays back to the owners. Collective among the ranks that share routes. */
bool loan_send_back(const Loan *loan, Cargo cargo, const Team *team, Status *status);

#endif
