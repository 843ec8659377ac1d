/* Keeps the processor's divider busy and does nothing else, so that its throughput can be timed. */
#include "numerics/simd/kernels.h"
#include "numerics/simd/tile.h"

DividerProbe AT_THIS_WIDTH(divider_probe);

void AT_THIS_WIDTH(divider_probe)(DividerOperation operation, const double *from, double *to,
                                  int count)
{
    if (operation == SQUARE_ROOT) {
        for (int i = 0; i < count; i += LANES) {
            store(to + i, vsqrt(load(from + i)));
        }
    } else {
        for (int i = 0; i < count; i += LANES) {
            store(to + i, M_PI / load(from + i));
        }
    }
}
