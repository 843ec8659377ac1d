#include "numerics/simd/sum_vector.h"

#include <string.h>

void sum_add_all(Sum *sum, const double *terms, size_t count)
{
    double block[SUM_BLOCK];
    for (size_t first = 0; first < count; first += SUM_BLOCK) {
        const size_t taken = count - first < SUM_BLOCK ? count - first : SUM_BLOCK;
        memcpy(block, terms + first, taken * sizeof *block);
        sum_consume(sum, block, (int)taken);
    }
}
