/* Does one of the divider's operations and nothing else, so that it can be timed or tested. */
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
    } else if (operation == ROOT_OFF_DIVIDER) {
        for (int i = 0; i < count; i += LANES) {
            store(to + i, vsqrt_off_divider(load(from + i)));
        }
    } else {
        for (int i = 0; i < count; i += LANES) {
            store(to + i, M_PI / load(from + i));
        }
    }
}
