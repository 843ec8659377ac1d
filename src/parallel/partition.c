#include "parallel/partition.h"

Partition partition_of(int64_t nx, int ranks, int rank)
{
    const int64_t useful = nx / LEAST_CELLS_PER_RANK;
    const int owners = useful < 1 ? 1 : useful < ranks ? (int)useful : ranks;
    if (rank >= owners) {
        return (Partition){.nx = nx, .first = nx, .count = 0, .owners = owners};
    }
    const int64_t share = nx / owners;
    const int64_t spare = nx % owners; /* one each for the first ranks */
    return (Partition){.nx = nx,
                       .first = rank * share + (rank < spare ? rank : spare),
                       .count = share + (rank < spare),
                       .owners = owners};
}
