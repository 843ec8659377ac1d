#include "base/root.h"

#include <float.h>
#include <math.h>

enum { MOST_ROUNDS = 2200 }; /* enough to double or halve across the whole range of doubles */

double falling_root(RootFunction *function, const void *context, double low, double guess)
{
    double f_low = function(low, context);
    if (!(f_low > 0)) {
        return low;
    }
    double high = guess;
    double f_high = function(high, context);
    for (int round = 0; f_high > 0 && round < MOST_ROUNDS; round++) {
        low = high;
        f_low = f_high;
        high *= 2;
        f_high = function(high, context);
    }
    /* Regula falsi, Illinois variant: halving the value at an end that stays put pulls it in. */
    int last_moved = 0;
    for (int round = 0; f_high < 0 && round < MOST_ROUNDS; round++) {
        const double margin = DBL_EPSILON * high;
        if (high - low <= 2 * margin) {
            break;
        }
        const double secant = low + (high - low) * (f_low / (f_low - f_high));
        const double x = fmin(fmax(secant, low + margin), high - margin);
        const double f = function(x, context);
        if (f > 0) {
            f_high *= last_moved < 0 ? 0.5 : 1;
            low = x;
            f_low = f;
            last_moved = -1;
        } else {
            f_low *= last_moved > 0 ? 0.5 : 1;
            high = x;
            f_high = f;
            last_moved = 1;
        }
    }
    return high;
}
