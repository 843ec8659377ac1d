/* A few ranges of cells, called windows, and how ranks share their cells evenly. Pure
 * arithmetic. */
#ifndef AMERTA_PARALLEL_WINDOWS_H
#define AMERTA_PARALLEL_WINDOWS_H

#include <stdbool.h>

#include "parallel/partition.h"

enum {
    MOST_WINDOWS = 16,
    LEAST_GAP = 32,   /* cells between two windows */
    LEAST_PIECE = 8,  /* cells that a rank takes of a window, unless that is the whole of it */
    LEAST_SHARE = 32, /* cells a rank, below which windows cannot be shared */
};

/* In order of x. Starts as {0}. */
typedef struct {
    int64_t count;
    CellRange of[MOST_WINDOWS + 1]; /* one more, for the moment between adding and joining */
} Windows;

/* Makes the windows cover a range too. They close any gap narrower than LEAST_GAP, and the
 * narrowest gap if they would be too many. */
void windows_add(Windows *windows, CellRange range);

int64_t windows_cells(const Windows *windows);
bool windows_cover(const Windows *windows, int64_t cell);

/* Returns the parts of the windows that lie in a range. */
Windows windows_within(const Windows *windows, CellRange range);

/* A rank's pieces, when the cells of all windows are dealt out in order of x. There must be
 * LEAST_SHARE for each rank. Then the first rank has the first cell, the last has the last, and a
 * piece that ends inside a window is continued by the next rank. */
Windows windows_share(const Windows *windows, int ranks, int rank);

#endif
