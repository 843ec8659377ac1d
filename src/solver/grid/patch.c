#include "solver/grid/patch.h"

#include <stdlib.h>

#include "numerics/channel/boundary.h"
#include "solver/grid/arena.h"

static size_t own_array_count(const Case *c)
{
    enum { STATE = 4, ENVELOPE = 3, RIVER_ENVELOPE = 3, PASSING = 1 };
    const size_t count = STATE + (c->scheme == SCHEME_HANCOCK ? ENVELOPE : 0);
    return count + (kernel_kind(c) == HANCOCK_CHANNEL ? RIVER_ENVELOPE + PASSING : 0);
}

size_t patch_array_count(const Case *c)
{
    return own_array_count(c) + grid_array_count(c);
}

static Field take_field(Arena *arena)
{
    double *area = arena_take(arena, true);
    return (Field){area, arena_take(arena, true)};
}

bool patch_open(Patch *patch, const Case *c, CellRange cells, int threads, Status *status)
{
    *patch = (Patch){0};
    const Cell count = range_cells(cells);
    const bool is_hancock = c->scheme == SCHEME_HANCOCK;
    const bool is_river = kernel_kind(c) == HANCOCK_CHANNEL;
    Arena arena;
    if (!is_hancock) {
        /* Only the pages at its two ends are ever touched, so only they take memory. */
        patch->middle_memory = arena_open(&arena, count, 2, status);
        patch->middle = patch->middle_memory ? take_field(&arena) : (Field){0};
    }
    patch->memory = arena_open(&arena, count, own_array_count(c), status);
    if (!patch->memory || !status_ok(status)) {
        return false;
    }
    patch->now = take_field(&arena);
    patch->next = take_field(&arena);
    patch->envelope.h_max = arena_take(&arena, is_hancock);
    patch->envelope.u_max = arena_take(&arena, is_hancock);
    patch->envelope.arrival = arena_take(&arena, is_hancock);
    patch->envelope.discharge_max = arena_take(&arena, is_river);
    patch->envelope.peak_time = arena_take(&arena, is_river);
    patch->envelope.hazard_max = arena_take(&arena, is_river);
    patch->passing = arena_take(&arena, is_river);
    return grid_open(&patch->grid, c, cells.begin, count, threads, status);
}

void patch_close(Patch *patch)
{
    grid_close(&patch->grid);
    free(patch->memory);
    free(patch->middle_memory);
}

void patch_connect(Patch *patch, const Team *team, int owners, const bool continued[SIDES])
{
    int neighbours[SIDES];
    for (Side side = LEFT; side < SIDES; side++) {
        const End *end = &patch->grid.end[side];
        const bool has_neighbour = end->is_here ? end->kind == BOUNDARY_PERIODIC : continued[side];
        const int beside = team->rank + (side == LEFT ? -1 : 1);
        neighbours[side] = has_neighbour ? (beside + owners) % owners : MPI_PROC_NULL;
    }
    patch->halo = halo_of(team, patch->grid.cells, neighbours);
}

void patch_fill_ghosts(const Patch *patch, Field field)
{
    const LocalGrid *grid = &patch->grid;
    for (Side side = LEFT; side < SIDES && grid->cells > 0; side++) {
        if (grid->end[side].is_here) {
            boundary_fill_ghosts(grid, side, field);
        } else if (!halo_joins(&patch->halo, side)) {
            /* The skipped cells beyond this side have the same state as the last computed one. */
            const Cell last = side == LEFT ? 0 : grid->cells - 1;
            for (Cell layer = 1; layer <= HALO; layer++) {
                const Cell ghost = side == LEFT ? -layer : last + layer;
                field.area[ghost] = field.area[last];
                field.discharge[ghost] = field.discharge[last];
            }
        }
    }
}

static void pack(Parcel *parcel, double *const *arrays, size_t count, Cell first)
{
    for (size_t k = 0; k < count; k++) {
        if (arrays[k]) {
            parcel->from[parcel->arrays++] = arrays[k] + first;
        }
    }
}

Parcel patch_parcel(const Patch *patch, Cargo cargo, CellRange cells)
{
    const Envelope *e = &patch->envelope;
    double *const state[] = {patch->now.area, patch->now.discharge, e->h_max,     e->u_max,
                             e->arrival,      e->discharge_max,     e->peak_time, e->hazard_max};
    _Static_assert(sizeof state == sizeof(Field) + sizeof(Envelope), "all of the state travels");
    const Cell first = cells.begin - patch->grid.first;
    Parcel parcel = {.cells = (int)range_cells(cells)};
    if (cargo == CARGO_STATE) {
        pack(&parcel, state, COUNT_OF(state), first);
    } else if (cargo == CARGO_NEXT) {
        pack(&parcel, (double *[]){patch->next.area, patch->next.discharge}, 2, first);
    } else {
        pack(&parcel, &patch->passing, 1, first);
    }
    return parcel;
}
