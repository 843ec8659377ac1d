#include "parallel/windows.h"

#include <string.h>

static int64_t gap_after(const Windows *windows, int64_t k)
{
    return windows->of[k + 1].begin - windows->of[k].end;
}

static void join_to_next(Windows *windows, int64_t k)
{
    CellRange *of = windows->of;
    of[k].end = of[k].end > of[k + 1].end ? of[k].end : of[k + 1].end;
    windows->count--;
    memmove(&of[k + 1], &of[k + 2], (size_t)(windows->count - k - 1) * sizeof *of);
}

void windows_add(Windows *windows, CellRange range)
{
    if (range_cells(range) == 0) {
        return;
    }
    int64_t place = windows->count++;
    for (; place > 0 && windows->of[place - 1].begin > range.begin; place--) {
        windows->of[place] = windows->of[place - 1];
    }
    windows->of[place] = range;

    int64_t narrowest = 0;
    for (int64_t k = 0; k + 1 < windows->count;) {
        if (gap_after(windows, k) < LEAST_GAP) {
            join_to_next(windows, k);
        } else {
            narrowest = gap_after(windows, k) < gap_after(windows, narrowest) ? k : narrowest;
            k++;
        }
    }
    if (windows->count > MOST_WINDOWS) {
        join_to_next(windows, narrowest);
    }
}

int64_t windows_cells(const Windows *windows)
{
    int64_t cells = 0;
    for (int64_t k = 0; k < windows->count; k++) {
        cells += range_cells(windows->of[k]);
    }
    return cells;
}

bool windows_cover(const Windows *windows, int64_t cell)
{
    for (int64_t k = 0; k < windows->count; k++) {
        if (windows->of[k].begin <= cell && cell < windows->of[k].end) {
            return true;
        }
    }
    return false;
}

Windows windows_within(const Windows *windows, CellRange range)
{
    Windows parts = {0};
    for (int64_t k = 0; k < windows->count; k++) {
        const CellRange part = range_overlap(windows->of[k], range);
        if (range_cells(part) > 0) {
            parts.of[parts.count++] = part;
        }
    }
    return parts;
}

/* Returns the grid cell at this position among the cells of all windows. If that is near the edge
 * of a window, it returns the edge, so that no rank gets a tiny piece. */
static int64_t cut_at(const Windows *windows, int64_t place)
{
    const CellRange *window = windows->of;
    for (; place > range_cells(*window); window++) {
        place -= range_cells(*window);
    }
    if (place < LEAST_PIECE && place < range_cells(*window)) {
        return window->begin;
    }
    return range_cells(*window) - place < LEAST_PIECE ? window->end : window->begin + place;
}

Windows windows_share(const Windows *windows, int ranks, int rank)
{
    const CellRange places = partition_range(partition_of(windows_cells(windows), ranks, rank));
    return windows_within(windows,
                          (CellRange){cut_at(windows, places.begin), cut_at(windows, places.end)});
}
