#include "base/root.h"

#include <float.h>
#include <math.h>

enum { MOST_ROUNDS = 2200 }; /* enough to double or halve across the whole range of doubles */

static double refine(RootFunction *function, const void *context, double low, double f_low,
                     double high, double f_high, double tolerance)
{
    /* Regula falsi, Illinois variant: halving the value at an end that stays put pulls it in. */
    int last_moved = 0;
    for (int round = 0; f_high < 0 && round < MOST_ROUNDS; round++) {
        const double margin = tolerance * high;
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
    return refine(function, context, low, f_low, high, f_high, DBL_EPSILON);
}

double falling_root_near(RootFunction *function, const void *context, double guess)
{
    static const double STRIDE = 1.0 / 64;
    static const double TOLERANCE = 1e-13;
    const double f = function(guess, context);
    const double other = guess * (f > 0 ? 1 + STRIDE : 1 - STRIDE);
    const double f_other = function(other, context);
    if (f > 0) {
        return f_other > 0 ? falling_root(function, context, other, 2 * other)
                           : refine(function, context, guess, f, other, f_other, TOLERANCE);
    }
    return f_other > 0 ? refine(function, context, other, f_other, guess, f, TOLERANCE)
                       : falling_root(function, context, 0, other);
}
