/* Which rank owns which cells. Pure arithmetic. */
#ifndef AMERTA_PARALLEL_PARTITION_H
#define AMERTA_PARALLEL_PARTITION_H

#include <stdint.h>

/* A rank with cells has at least this many, unless the grid is smaller: enough to fill a
 * neighbour's halo and to extrapolate at an end. Ranks past the last owner have none. */
enum { LEAST_CELLS_PER_RANK = 4 };

typedef struct {
    int64_t nx;    /* cells of the whole grid */
    int64_t first; /* the global index of this rank's first cell */
    int64_t count; /* this rank's cells; may be 0 */
    int owners;    /* ranks 0 to owners - 1 have cells, in order of x */
} Partition;

Partition partition_of(int64_t nx, int ranks, int rank);

/* The cells [begin, end). */
typedef struct {
    int64_t begin, end;
} CellRange;

static inline int64_t range_cells(CellRange range)
{
    return range.end > range.begin ? range.end - range.begin : 0;
}

static inline CellRange range_overlap(CellRange a, CellRange b)
{
    return (CellRange){a.begin > b.begin ? a.begin : b.begin, a.end < b.end ? a.end : b.end};
}

static inline CellRange partition_range(Partition partition)
{
    return (CellRange){partition.first, partition.first + partition.count};
}

#endif
