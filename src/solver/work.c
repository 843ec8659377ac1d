#include "solver/work.h"

#include <stdlib.h>
#include <string.h>

#include "solver/disturbance.h"

enum { EDGE_CELLS = 2 * GRAIN }; /* beyond the reach of the interior's stencil and spare lanes */

/* The first step may still raise a depth to the floor, so the first review follows the second.
 * Later ones, ever rarer, find cells that have settled since. */
enum { FIRST_REVIEW = 2, REVIEW_FACTOR = 8 };

/* Cells stay at home unless the busiest rank has this many times an even share of them. */
static const double LENDING_IMBALANCE = 1.05;

bool work_open(Work *work, const Case *c, const Team *team, const Resources *resources, Patch *home,
               Status *status)
{
    *work = (Work){.c = c, .team = team, .resources = resources, .home = home};
    work->inbox = allocate((size_t)team->size, sizeof(Windows), status);
    return status_ok(status);
}

void work_close(Work *work)
{
    loan_close(&work->loan);
    free(work->inbox);
}

const Patch *work_patch_of(const Work *work, int64_t cell)
{
    for (int k = 0; k < work->patch_count; k++) {
        const Stretch held = patch_stretch(&work->patches[k]);
        if (held.begin <= cell && cell < held.end && windows_cover(&work->windows, cell)) {
            return &work->patches[k];
        }
    }
    return NULL;
}

Stretch interior_of(const Patch *patch)
{
    const Cell cells = patch->reach.cells;
    if (!halo_is_needed(&patch->halo) && !patch->middle.area) {
        return (Stretch){0, cells}; /* its ghost cells are known from the start */
    }
    const Cell end = (cells - EDGE_CELLS) / GRAIN * GRAIN;
    return end > EDGE_CELLS + 2 * GRAIN ? (Stretch){EDGE_CELLS, end} : (Stretch){cells, cells};
}

/* Returns how many of the patch's cells a step will compute. */
static int64_t add_tasks(Work *work, Patch *patch)
{
    const Stretch interior = interior_of(patch);
    const Windows own = windows_within(&work->windows, patch_stretch(patch));
    int64_t load = patch->reach.cells - stretch_cells(interior);
    for (int64_t k = 0; k < own.count; k++) {
        const Stretch whole_grains = {(own.of[k].begin - patch->reach.first) / GRAIN * GRAIN,
                                      grains_in(own.of[k].end - patch->reach.first) * GRAIN};
        const Stretch cells = stretch_overlap(whole_grains, interior);
        if (stretch_cells(cells) > 0) {
            work->tasks[work->task_count++] = (Task){patch, cells.begin, cells.end};
            work->grains += grains_in(stretch_cells(cells));
            load += stretch_cells(cells);
        }
    }
    return load;
}

/* Fills the inbox with each rank's item. */
static bool tell_all(const Work *work, const void *item, int bytes, Status *status)
{
    return mpi_ok(
        MPI_Allgather(item, bytes, MPI_BYTE, work->inbox, bytes, MPI_BYTE, work->team->comm),
        "MPI_Allgather", status);
}

static bool list_tasks(Work *work, Status *status)
{
    work->patches = work->loan.patches ? work->loan.patches : work->home;
    work->patch_count = work->loan.patches ? work->loan.patch_count : 1;
    work->task_count = 0;
    work->grains = 0;
    int64_t load = 0;
    for (int k = 0; k < work->patch_count; k++) {
        load += add_tasks(work, &work->patches[k]);
    }
    if (!tell_all(work, &load, sizeof load, status)) {
        return false;
    }
    const int64_t *loads = work->inbox;
    int64_t total = 0;
    for (int rank = 0; rank < work->team->size; rank++) {
        total += loads[rank];
        load = loads[rank] > load ? loads[rank] : load;
    }
    work->effort =
        (Effort){(double)(work->c->nx - total), (double)(load * work->team->size - total)};
    return true;
}

bool work_begin(Work *work, Status *status)
{
    loan_close(&work->loan);
    work->windows = (Windows){1, {{0, work->c->nx}}};
    work->steps = 0;
    work->next_review = disturbance_is_local(work->c) ? FIRST_REVIEW : INT64_MAX;
    work->is_gathered = true;
    return list_tasks(work, status);
}

bool work_finish_step(Work *work)
{
    bool is_ashore = false;
    for (int k = 0; k < work->patch_count; k++) {
        Patch *patch = &work->patches[k];
        const Field old = patch->now;
        patch->now = patch->next;
        patch->next = old;
        is_ashore |= disturbance_is_ashore(patch, &work->windows);
    }
    work->steps++;
    work->is_gathered = false;
    return is_ashore;
}

void work_expire(Work *work)
{
    work->next_review = work->steps;
}

bool work_gather(Work *work, Cargo cargo, Status *status)
{
    if (cargo == CARGO_STATE && work->is_gathered) {
        return true;
    }
    work->is_gathered |= cargo == CARGO_STATE;
    return loan_send_back(&work->loan, cargo, work->team, status);
}

static bool find_windows(const Work *work, Windows *windows, Status *status)
{
    Windows disturbed = {0};
    for (int k = 0; k < work->patch_count; k++) {
        disturbance_find(work->c, &work->patches[k], &work->windows, &disturbed);
    }
    if (!tell_all(work, &disturbed, sizeof disturbed, status)) {
        return false;
    }
    disturbed = (Windows){0};
    for (int rank = 0; rank < work->team->size; rank++) {
        const Windows *found = (const Windows *)work->inbox + rank;
        for (int64_t k = 0; k < found->count; k++) {
            windows_add(&disturbed, found->of[k]);
        }
    }
    *windows = disturbance_windows(work->c, &disturbed, work->team->size);
    return true;
}

/* A cell that is skipped from now on must be the same in both of its buffers. */
static bool end_loan(Work *work, Status *status)
{
    if (!work_gather(work, CARGO_STATE, status)) {
        return false;
    }
    const Patch *home = work->home;
    for (int k = 0; k < work->loan.lent_routes; k++) {
        const Stretch cells = work->loan.routes[k].cells;
        const Cell first = cells.begin - home->reach.first;
        const size_t bytes = (size_t)stretch_cells(cells) * sizeof(double);
        memcpy(home->next.area + first, home->now.area + first, bytes);
        memcpy(home->next.discharge + first, home->now.discharge + first, bytes);
    }
    loan_close(&work->loan);
    return true;
}

static bool is_worth_lending(const Work *work)
{
    const int ranks = work->team->size;
    const int64_t share = windows_cells(&work->windows) / ranks;
    int64_t busiest = 0;
    for (int rank = 0; rank < ranks; rank++) {
        const Stretch owned = partition_stretch(partition_of(work->c->nx, ranks, rank));
        const Windows own = windows_within(&work->windows, owned);
        busiest = windows_cells(&own) > busiest ? windows_cells(&own) : busiest;
    }
    return work->resources->may_lend && share >= LEAST_SHARE &&
           (double)busiest > LENDING_IMBALANCE * (double)share + LEAST_SHARE;
}

bool work_review(Work *work, Status *status)
{
    if (work->steps < work->next_review) {
        return true;
    }
    work->next_review = REVIEW_FACTOR * work->steps;
    Windows windows;
    if (!find_windows(work, &windows, status) || !end_loan(work, status)) {
        return false;
    }
    work->windows = windows;
    return (!is_worth_lending(work) || loan_open(&work->loan, work->c, work->team, work->home,
                                                 &windows, work->resources->threads, status)) &&
           list_tasks(work, status);
}
