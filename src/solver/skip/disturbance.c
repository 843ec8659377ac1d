#include "solver/skip/disturbance.h"

#include <math.h>
#include <string.h>

enum {
    WINDOW_EDGE_CELLS = MOST_STAGES * HALO, /* as far as a step reads */
    LEAST_MARGIN = LEAST_SHARE,
    STRIDE = 16, /* cells that are taken to be disturbed if the first of them is */
};

bool disturbance_is_local(const Case *c)
{
    return c->skip_undisturbed && c->rain.count == 0;
}

static bool same_bits(double a, double b)
{
    return memcmp(&a, &b, sizeof a) == 0; // NOLINT: -0 must differ from 0
}

static bool same_water(Field one, Cell i, Field other, Cell j)
{
    return same_bits(one.area[i], other.area[j]) && same_bits(one.discharge[i], other.discharge[j]);
}

static bool is_level_prism(const Case *c)
{
    const double end = c->x_start + c->length;
    return !c->is_surveyed && polyline_is_constant(&c->bed, c->x_start, end) &&
           polyline_is_constant(&c->width, c->x_start, end);
}

void disturbance_find(const Case *c, const Patch *patch, const Windows *windows, Windows *found)
{
    const bool may_flow = kernel_kind(c) != HANCOCK_CHANNEL;
    const bool may_be_wet = may_flow || is_level_prism(c);
    const Field before = patch->next; /* whose ghost cells are filled */
    const int64_t first = patch->grid.first;
    const Windows own =
        windows_within(windows, range_overlap(patch_range(patch), (CellRange){0, c->nx - 1}));
    for (int64_t k = 0; k < own.count; k++) {
        for (Cell i = own.of[k].begin - first; i < own.of[k].end - first;) {
            const bool settled =
                same_water(patch->now, i, before, i) && same_water(before, i, before, i + 1) &&
                (may_be_wet || before.area[i] == 0) && (may_flow || before.discharge[i] == 0);
            if (!settled) {
                windows_add(found, (CellRange){first + i, first + i + STRIDE});
            }
            i += settled ? 1 : STRIDE;
        }
    }
}

static bool has_changed(const Patch *patch, CellRange cells)
{
    const CellRange own = range_overlap(cells, patch_range(patch));
    for (Cell i = own.begin - patch->grid.first; i < own.end - patch->grid.first; i++) {
        if (!same_water(patch->now, i, patch->next, i)) {
            return true;
        }
    }
    return false;
}

bool disturbance_at_window_edge(const Patch *patch, const Windows *windows)
{
    for (int64_t k = 0; k + 1 < windows->count; k++) {
        const CellRange gap = {windows->of[k].end, windows->of[k + 1].begin};
        if (has_changed(patch, (CellRange){gap.begin - WINDOW_EDGE_CELLS, gap.begin}) ||
            has_changed(patch, (CellRange){gap.end, gap.end + WINDOW_EDGE_CELLS})) {
            return true;
        }
    }
    return false;
}

static void cover(Windows *windows, const Case *c, CellRange cells, int64_t margin)
{
    const CellRange wider = {cells.begin - margin, cells.end + margin};
    windows_add(windows, range_overlap(wider, (CellRange){0, c->nx}));
}

static void pin_face(Windows *windows, const Case *c, int64_t face)
{
    cover(windows, c, (CellRange){face, face}, LEAST_MARGIN);
}

/* Covers the cells where water can start to move before any wave arrives. The ends are always
 * covered, because their fluxes also go into the ledger. */
static void pin_forced_cells(Windows *windows, const Case *c)
{
    pin_face(windows, c, 0);
    pin_face(windows, c, c->nx);
    if (c->dam.stands) {
        pin_face(windows, c, c->dam.face);
    }
    for (size_t k = 0; k < c->structure_count; k++) {
        pin_face(windows, c, c->structures[k].face);
    }
    for (size_t k = 0; k < c->inflow_count; k++) {
        const CellRange fed = {(int64_t)floor((c->inflows[k].from - c->x_start) / case_dx(c)),
                               (int64_t)ceil((c->inflows[k].to - c->x_start) / case_dx(c))};
        cover(windows, c, fed, LEAST_MARGIN);
    }
}

/* A wave crosses about a cell a step, so a margin of m cells wastes m cells in each of m steps, and
 * then the windows must be laid out again. That is nearly free on one rank. On several it moves
 * every cell, and a channel's cross-sections must be built anew. */
static int64_t margin_for(const Case *c, int64_t disturbed, int ranks)
{
    const int64_t parts = ranks == 1 ? 256 : kernel_kind(c) == HANCOCK_CHANNEL ? 16 : 64;
    const int64_t least = (int64_t)LEAST_MARGIN * ranks; /* leaves each rank a share */
    return disturbed / parts > least ? disturbed / parts : least;
}

Windows disturbance_windows(const Case *c, const Windows *disturbed, int ranks)
{
    Windows windows = {0};
    pin_forced_cells(&windows, c);
    const int64_t margin = margin_for(c, windows_cells(disturbed), ranks);
    for (int64_t k = 0; k < disturbed->count; k++) {
        cover(&windows, c, disturbed->of[k], margin);
    }
    return windows;
}
