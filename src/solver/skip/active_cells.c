#include "solver/skip/active_cells.h"

#include <stdlib.h>
#include <string.h>

#include "solver/skip/disturbance.h"

enum { EDGE_CELLS = 2 * GRAIN }; /* keeps the interior's stencil and spare lanes off the halo */

/* A review finds the windows again. The first step may still raise a depth to the floor, so the
 * first review follows the second step. Later reviews, ever rarer, find cells that have settled
 * since. */
enum { FIRST_REVIEW = 2, REVIEW_FACTOR = 8 };

/* Cells stay with their owners unless the busiest rank has this many times an even share of the
 * active cells. */
static const double LENDING_IMBALANCE = 1.05;

bool active_open(ActiveCells *active, const Case *c, const Team *team, const Resources *resources,
                 Patch *home, Status *status)
{
    *active = (ActiveCells){.c = c, .team = team, .resources = resources, .home = home};
    active->gathered = allocate((size_t)team->size, sizeof(Windows), status);
    return status_ok(status);
}

void active_close(ActiveCells *active)
{
    loan_close(&active->loan);
    free(active->gathered);
}

const Patch *active_patch_of(const ActiveCells *active, int64_t cell)
{
    for (int k = 0; k < active->patch_count; k++) {
        const CellRange held = patch_range(&active->patches[k]);
        if (held.begin <= cell && cell < held.end && windows_cover(&active->windows, cell)) {
            return &active->patches[k];
        }
    }
    return NULL;
}

CellRange interior_of(const Patch *patch)
{
    const Cell cells = patch->grid.cells;
    if (!halo_is_needed(&patch->halo) && !patch->middle.area) {
        return (CellRange){0, cells}; /* its ghost cells are known from the start */
    }
    const Cell end = (cells - EDGE_CELLS) / GRAIN * GRAIN;
    return end > EDGE_CELLS + 2 * GRAIN ? (CellRange){EDGE_CELLS, end} : (CellRange){cells, cells};
}

/* Returns how many of the patch's cells a step will compute. */
static int64_t add_tasks(ActiveCells *active, Patch *patch)
{
    const CellRange interior = interior_of(patch);
    const Windows own = windows_within(&active->windows, patch_range(patch));
    int64_t load = patch->grid.cells - range_cells(interior);
    for (int64_t k = 0; k < own.count; k++) {
        const CellRange whole_grains = {(own.of[k].begin - patch->grid.first) / GRAIN * GRAIN,
                                        grains_in(own.of[k].end - patch->grid.first) * GRAIN};
        const CellRange cells = range_overlap(whole_grains, interior);
        if (range_cells(cells) > 0) {
            active->tasks[active->task_count++] = (Task){patch, cells.begin, cells.end};
            active->grains += grains_in(range_cells(cells));
            load += range_cells(cells);
        }
    }
    return load;
}

/* Fills `gathered` with each rank's item. */
static bool gather_from_all(const ActiveCells *active, const void *item, int bytes, Status *status)
{
    return mpi_ok(
        MPI_Allgather(item, bytes, MPI_BYTE, active->gathered, bytes, MPI_BYTE, active->team->comm),
        "MPI_Allgather", status);
}

static bool list_tasks(ActiveCells *active, Status *status)
{
    active->patches = active->loan.patches ? active->loan.patches : active->home;
    active->patch_count = active->loan.patches ? active->loan.patch_count : 1;
    active->task_count = 0;
    active->grains = 0;
    int64_t load = 0;
    for (int k = 0; k < active->patch_count; k++) {
        load += add_tasks(active, &active->patches[k]);
    }
    if (!gather_from_all(active, &load, sizeof load, status)) {
        return false;
    }
    const int64_t *loads = active->gathered;
    int64_t total = 0;
    for (int rank = 0; rank < active->team->size; rank++) {
        total += loads[rank];
        load = loads[rank] > load ? loads[rank] : load;
    }
    active->effort =
        (Effort){(double)(active->c->nx - total), (double)(load * active->team->size - total)};
    return true;
}

bool active_begin(ActiveCells *active, Status *status)
{
    loan_close(&active->loan);
    active->windows = (Windows){1, {{0, active->c->nx}}};
    active->steps = 0;
    active->next_review = disturbance_is_local(active->c) ? FIRST_REVIEW : INT64_MAX;
    active->is_gathered = true;
    return list_tasks(active, status);
}

bool active_finish_step(ActiveCells *active)
{
    bool at_window_edge = false;
    for (int k = 0; k < active->patch_count; k++) {
        Patch *patch = &active->patches[k];
        const Field old = patch->now;
        patch->now = patch->next;
        patch->next = old;
        at_window_edge |= disturbance_at_window_edge(patch, &active->windows);
    }
    active->steps++;
    active->is_gathered = false;
    return at_window_edge;
}

void active_expire(ActiveCells *active)
{
    active->next_review = active->steps;
}

bool active_gather(ActiveCells *active, Cargo cargo, Status *status)
{
    if (cargo == CARGO_STATE && active->is_gathered) {
        return true;
    }
    active->is_gathered |= cargo == CARGO_STATE;
    return loan_send_back(&active->loan, cargo, active->team, status);
}

static bool find_windows(const ActiveCells *active, Windows *windows, Status *status)
{
    Windows disturbed = {0};
    for (int k = 0; k < active->patch_count; k++) {
        disturbance_find(active->c, &active->patches[k], &active->windows, &disturbed);
    }
    if (!gather_from_all(active, &disturbed, sizeof disturbed, status)) {
        return false;
    }
    disturbed = (Windows){0};
    for (int rank = 0; rank < active->team->size; rank++) {
        const Windows *found = (const Windows *)active->gathered + rank;
        for (int64_t k = 0; k < found->count; k++) {
            windows_add(&disturbed, found->of[k]);
        }
    }
    *windows = disturbance_windows(active->c, &disturbed, active->team->size);
    return true;
}

/* A cell that is skipped from now on must be the same in both of its buffers. */
static bool end_loan(ActiveCells *active, Status *status)
{
    if (!active_gather(active, CARGO_STATE, status)) {
        return false;
    }
    const Patch *home = active->home;
    for (int k = 0; k < active->loan.lent_routes; k++) {
        const CellRange cells = active->loan.routes[k].cells;
        const Cell first = cells.begin - home->grid.first;
        const size_t bytes = (size_t)range_cells(cells) * sizeof(double);
        memcpy(home->next.area + first, home->now.area + first, bytes);
        memcpy(home->next.discharge + first, home->now.discharge + first, bytes);
    }
    loan_close(&active->loan);
    return true;
}

static bool is_worth_lending(const ActiveCells *active)
{
    const int ranks = active->team->size;
    const int64_t share = windows_cells(&active->windows) / ranks;
    int64_t busiest = 0;
    for (int rank = 0; rank < ranks; rank++) {
        const CellRange owned = partition_range(partition_of(active->c->nx, ranks, rank));
        const Windows own = windows_within(&active->windows, owned);
        busiest = windows_cells(&own) > busiest ? windows_cells(&own) : busiest;
    }
    return active->resources->may_lend && share >= LEAST_SHARE &&
           (double)busiest > LENDING_IMBALANCE * (double)share + LEAST_SHARE;
}

bool active_review(ActiveCells *active, Status *status)
{
    if (active->steps < active->next_review) {
        return true;
    }
    active->next_review = REVIEW_FACTOR * active->steps;
    Windows windows;
    if (!find_windows(active, &windows, status) || !end_loan(active, status)) {
        return false;
    }
    active->windows = windows;
    return (!is_worth_lending(active) ||
            loan_open(&active->loan, active->c, active->team, active->home, &windows,
                      active->resources->threads, status)) &&
           list_tasks(active, status);
}
