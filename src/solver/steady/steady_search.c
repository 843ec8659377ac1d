#include "solver/steady/steady_search.h"

#include <stdlib.h>
#include <string.h>

#include "numerics/channel/boundary.h"
#include "numerics/section/section.h"
#include "solver/grid/arena.h"

enum { PIPELINE_TAG = 77 };

bool search_open(Search *search, Status *status)
{
    const CaseDam *dam = &search->c->dam;
    search->grid = &search->home->grid;
    search->water = search->home->now;
    search->forcing = forcings_over(search->forcings, 0, 0);
    search->pool = dam->stands ? dam->face - 1 : -1;
    search->blocked = -1;
    Arena arena;
    search->memory = arena_open(&arena, search->grid->cells, 4, status);
    if (!search->memory) {
        return false;
    }
    search->given = arena_take(&arena, true);
    search->gathered_inflow = arena_take(&arena, true);
    search->kept.area = arena_take(&arena, true);
    search->kept.discharge = arena_take(&arena, true);
    for (Cell cell = 0; cell < search->grid->cells; cell++) {
        search->given[cell] = flow_at(search->grid, search->water, cell).h;
    }
    return true;
}

void search_close(Search *search)
{
    free(search->memory);
}

void search_copy(const Search *search, Field to, Field from)
{
    const size_t bytes = (size_t)search->grid->cells * sizeof(double);
    memcpy(to.area, from.area, bytes);
    memcpy(to.discharge, from.discharge, bytes);
}

static int rank_beside(const Search *search, Side side)
{
    const bool exists = search->grid->cells > 0 && !search->grid->end[side].is_here;
    return exists ? search->team->rank + (side == LEFT ? -1 : 1) : MPI_PROC_NULL;
}

bool pipeline_receive(const Search *search, Side from, double *values, int count, Status *status)
{
    return mpi_ok(MPI_Recv(values, count, MPI_DOUBLE, rank_beside(search, from), PIPELINE_TAG,
                           search->team->comm, MPI_STATUS_IGNORE),
                  "MPI_Recv", status);
}

bool pipeline_send(const Search *search, Side to, const double *values, int count, Status *status)
{
    return mpi_ok(MPI_Send(values, count, MPI_DOUBLE, rank_beside(search, to), PIPELINE_TAG,
                           search->team->comm),
                  "MPI_Send", status);
}

bool search_exchange(Search *search, Status *status)
{
    Patch *home = search->home;
    if (!halo_start(&home->halo, search->water, status) ||
        !halo_finish(&home->halo, search->water, status)) {
        return false;
    }
    patch_fill_ghosts(home, search->water);
    return true;
}

bool search_set_step(Search *search, bool has_stepped, Status *status)
{
    const Forcings *forcings = search->forcings;
    double speed = forcings_end_speed(forcings, search->grid, search->water, 0);
    speed = fmax(speed, has_stepped ? search->speed : 0);
    for (Cell cell = 0; !has_stepped && cell < search->grid->cells; cell++) {
        speed = fmax(speed, flow_at(search->grid, search->water, cell).speed);
    }
    if (!team_max(search->team, &speed, 1, status)) {
        return false;
    }
    /* A short run or a close table may cut the step so far that nothing would seem to move. */
    const double fastest = fmax(speed, forcings->slope_speed);
    const double least = fastest > 0 ? 0.25 * search->c->cfl * search->grid->dx / fastest : 0;
    search->dt = fmax(forcings_time_step(forcings, 0, speed), least);
    return true;
}

Field search_step(Search *search)
{
    const Patch *home = search->home;
    const Step step = {.grid = search->grid,
                       .now = search->water,
                       .next = home->next,
                       .dt = search->dt,
                       .end_time = search->dt,
                       .forcing = search->forcing,
                       .passing = home->passing};
    if (search->grid->cells > 0) {
        search->speed = search->scheme->whole(&step, 0, search->grid->cells, &(Ledger){0});
    }
    if (search_holds(search, search->pool)) {
        const Cell pool = search->pool - search->grid->first;
        step.next.area[pool] = step.now.area[pool];
        step.next.discharge[pool] = step.now.discharge[pool];
    }
    return step.next;
}

bool worst_share(const Search *search, Worst *worst, Status *status)
{
    worst->cell = search->grid->cells > 0 ? worst->cell : INT64_MAX;
    return team_max_at(search->team, &worst->size, &worst->cell, status);
}
