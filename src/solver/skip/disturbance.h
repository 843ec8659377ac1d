/* Which cells a step must compute. Nothing here is collective.
 *
 * A cell is settled if the last step left its bits alone and its neighbour has the same bits. In a
 * channel it must also be dry, or at rest in a level prism. Among settled cells every face has the
 * same flux, so a step of any length changes nothing. It is not enough that a cell did not change:
 * a flux too small to count in one step can count in a longer one.
 *
 * The windows cover all other cells, with a margin. The cells at the edge of a window are settled,
 * but are computed all the same. They have the same wave speed as the skipped cells beyond them,
 * and those cannot change until one step after the edge has changed. */
#ifndef AMERTA_SOLVER_SKIP_DISTURBANCE_H
#define AMERTA_SOLVER_SKIP_DISTURBANCE_H

#include "parallel/windows.h"
#include "solver/grid/patch.h"

/* Whether the case lets any cell be skipped. */
bool disturbance_is_local(const Case *c);

/* These two compare `now` with `next`, which must still hold the state before the last step. */

/* Adds to `found` the patch's cells in the windows that are not settled. */
void disturbance_find(const Case *c, const Patch *patch, const Windows *windows, Windows *found);

/* Whether the last step changed a cell of the patch at the edge of a window. */
bool disturbance_at_window_edge(const Patch *patch, const Windows *windows);

/* The windows for these disturbed cells, and for those that are forced from outside. */
Windows disturbance_windows(const Case *c, const Windows *disturbed, int ranks);

#endif
