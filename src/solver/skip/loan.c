#include "solver/skip/loan.h"

#include <stdlib.h>

static bool open_patches(Loan *loan, const Case *c, const Team *team, const Patch *home,
                         const Windows *windows, int threads, Status *status)
{
    const Windows share = windows_share(windows, team->size, team->rank);
    loan->patches = allocate((size_t)share.count, sizeof *loan->patches, status);
    while (loan->patches && loan->patch_count < share.count && status_ok(status)) {
        const CellRange cells = share.of[loan->patch_count];
        const bool continued[] = {windows_cover(windows, cells.begin - 1),
                                  windows_cover(windows, cells.end)};
        Patch *patch = &loan->patches[loan->patch_count++];
        if (patch_open(patch, c, cells, threads, status)) {
            patch_connect(patch, team, team->size, continued);
        }
        for (Side side = LEFT; side < SIDES; side++) {
            if (patch->grid.end[side].is_here) {
                patch->grid.end[side] = home->grid.end[side]; /* with its initial water */
            }
        }
    }
    return status_ok(status);
}

static void add_route(Loan *loan, const Patch *patch, int rank, CellRange owned, CellRange piece)
{
    const CellRange cells = range_overlap(owned, piece);
    if (range_cells(cells) > 0) {
        loan->routes[loan->route_count++] = (Route){patch, cells, rank, cells.end == owned.end};
    }
}

/* Both ranks of a route list it in order of x, which is how the parcels are matched. */
static bool find_routes(Loan *loan, const Team *team, const Patch *home, const Windows *windows,
                        Status *status)
{
    /* Each route of either kind ends where a window does, or some rank's cells. */
    const size_t most = 2 * ((size_t)team->size + MOST_WINDOWS);
    loan->routes = allocate(most, sizeof *loan->routes, status);
    loan->requests = allocate(most, sizeof(MPI_Request), status);
    if (!loan->routes || !loan->requests) {
        return false;
    }
    for (int rank = 0; rank < team->size; rank++) {
        const Windows share = windows_share(windows, team->size, rank);
        for (int64_t k = 0; k < share.count; k++) {
            add_route(loan, home, rank, patch_range(home), share.of[k]);
        }
    }
    loan->lent_routes = loan->route_count;
    for (int rank = 0; rank < team->size; rank++) {
        const CellRange owned = partition_range(partition_of(home->grid.nx, team->size, rank));
        for (int k = 0; k < loan->patch_count; k++) {
            add_route(loan, &loan->patches[k], rank, owned, patch_range(&loan->patches[k]));
        }
    }
    return true;
}

static bool move(const Loan *loan, Cargo cargo, bool owners_send, const Team *team, Status *status)
{
    for (int k = 0; k < loan->route_count; k++) {
        const Route *route = &loan->routes[k];
        Parcel parcel = patch_parcel(route->patch, cargo, route->cells);
        parcel.cells += cargo == CARGO_PASSING && route->is_owners_last;
        const Direction direction = (k < loan->lent_routes) == owners_send ? SEND : RECEIVE;
        if (!parcel_post(&parcel, direction, route->rank, team, &loan->requests[k], status)) {
            return false;
        }
    }
    return mpi_ok(MPI_Waitall(loan->route_count, loan->requests, MPI_STATUSES_IGNORE),
                  "MPI_Waitall", status);
}

bool loan_open(Loan *loan, const Case *c, const Team *team, const Patch *home,
               const Windows *windows, int threads, Status *status)
{
    *loan = (Loan){0};
    if (open_patches(loan, c, team, home, windows, threads, status)) {
        find_routes(loan, team, home, windows, status);
    }
    return team_agree(team, status) && move(loan, CARGO_STATE, true, team, status);
}

void loan_close(Loan *loan)
{
    for (int k = 0; k < loan->patch_count; k++) {
        patch_close(&loan->patches[k]);
    }
    free(loan->patches);
    free(loan->routes);
    free(loan->requests);
    *loan = (Loan){0};
}

bool loan_send_back(const Loan *loan, Cargo cargo, const Team *team, Status *status)
{
    return loan->route_count == 0 || move(loan, cargo, false, team, status);
}
