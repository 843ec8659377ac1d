/* What the kernels share: tiles, the search for the greatest speed, and the width in their names.
 *
 * A kernel works through its range a tile at a time, in passes whose temporaries stay in the L1
 * cache. Passes run in whole vectors; lanes past the range hold numbers that nothing uses, but
 * never what the stack held before: see clear_margins. */
#ifndef AMERTA_NUMERICS_SIMD_TILE_H
#define AMERTA_NUMERICS_SIMD_TILE_H

#include <string.h>

#include "numerics/simd/vector.h"
#include "numerics/step.h"

#define PASTE(name, suffix) name##_##suffix
#define WITH_SUFFIX(name, suffix) PASTE(name, suffix)
#define AT_THIS_WIDTH(name) WITH_SUFFIX(name, VECTOR_SET)

/* A temporary for a tile of `cells` cells. `ROW(x)` points to its cell 0. */
enum { ROW_MARGINS = 5 * GRAIN };
#define TILE_ROW(name, cells) _Alignas(64) double(name)[(cells) + ROW_MARGINS]
#define ROW(name) ((name) + GRAIN)

/* In `bytes` of TILE_ROWs of `most` cells each, zeroes what lies before and after the first tile of
 * a range of `cells`. The spare lanes of a pass read there what no pass has written. On the stack,
 * that is often a pointer or a count, which as a double is subnormal, and costs a hundred cycles in
 * each multiplication. */
INLINE void clear_margins(void *rows, size_t bytes, int most, Cell cells)
{
    const int after = cells < most ? (int)cells / GRAIN * GRAIN : most;
    double *const past = (double *)rows + bytes / sizeof(double);
    for (double *row = rows; row < past; row += most + ROW_MARGINS) {
        memset(row, 0, GRAIN * sizeof *row);
        for (int i = 0; i < ROW_MARGINS - GRAIN; i += LANES) {
            store(ROW(row) + after + i, splat(0));
        }
    }
}

typedef struct Tile Tile; /* each kernel has its own */

/* The work of a pass on the vector at place i of a tile. */
typedef void Pass(Tile *tile, int i);

INLINE void run_pass(Tile *tile, int begin, int end, Pass *pass)
{
    for (int i = begin; i < end; i += LANES) {
        pass(tile, i);
    }
}

/* Runs three passes in one loop, each LAG cells behind the one before, whose results it may read up
 * to a vector ahead. The divider then works for one while the multipliers work for another, and
 * neither waits for its operands. */
INLINE void run_staggered(Tile *tile, int begin, int end, Pass *first, Pass *second, Pass *third)
{
    enum { LAG = 2 * GRAIN };
    if (end - begin < 2 * LAG) {
        run_pass(tile, begin, end, first);
        run_pass(tile, begin, end, second);
        run_pass(tile, begin, end, third);
        return;
    }
    int i = begin + 2 * LAG;
    run_pass(tile, begin, i, first);
    run_pass(tile, begin, i - LAG, second);
    for (; i < end; i += LANES) {
        first(tile, i);
        second(tile, i - LAG);
        third(tile, i - 2 * LAG);
    }
    run_pass(tile, i - LAG, end, second);
    run_pass(tile, i - 2 * LAG, end, third);
}

INLINE int tile_cells(Cell first, Cell end, int most)
{
    return end - first < most ? (int)(end - first) : most;
}

INLINE Field field_from(Field field, Cell first)
{
    return (Field){field.area + first, field.discharge + first};
}

/* Of the cells whose left faces `flux` points to. */
INLINE Vec net_outflow(const double *flux)
{
    return load(flux + 1) - load(flux);
}

/* Whether the tile [first, first + count) touches an end of the channel. */
INLINE bool tile_touches(const LocalGrid *grid, Side side, Cell first, int count)
{
    return grid->end[side].is_here && (side == LEFT ? first == 0 : first + count == grid->cells);
}

/* The greatest speed so far. A maximum can drop a NaN, but the total cannot. Starts as {0}. */
typedef struct {
    Vec greatest, total;
} Peak;

/* Takes in the first `count` lanes, which may be more than there are. */
INLINE void peak_add(Peak *peak, Vec speed, int count)
{
    if (__builtin_expect(count < LANES, 0)) {
        speed = only(first_lanes(count), speed);
    }
    peak->greatest = vmax(speed, peak->greatest);
    peak->total += speed;
}

INLINE double peak_value(Peak peak)
{
    return isfinite(lane_sum(peak.total)) ? lane_max(peak.greatest) : INFINITY;
}

#endif
