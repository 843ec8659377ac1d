#include "base/root.h"

#include <float.h>
#include <math.h>

enum { MOST_ROUNDS = 2200 }; /* enough to double or halve across the whole range of doubles */

static double refine(RootFunction *function, const void *context, RootPoint low, RootPoint high,
                     double tolerance)
{
    /* Regula falsi, Illinois variant: halving the value at an end that stays put pulls it in. */
    int last_moved = 0;
    for (int round = 0; high.f < 0 && round < MOST_ROUNDS; round++) {
        const double margin = tolerance * high.x;
        if (high.x - low.x <= 2 * margin) {
            break;
        }
        const double secant = low.x + (high.x - low.x) * (low.f / (low.f - high.f));
        const double x = fmin(fmax(secant, low.x + margin), high.x - margin);
        const RootPoint point = {x, function(x, context)};
        if (point.f > 0) {
            high.f *= last_moved < 0 ? 0.5 : 1;
            low = point;
            last_moved = -1;
        } else {
            low.f *= last_moved > 0 ? 0.5 : 1;
            high = point;
            last_moved = 1;
        }
    }
    return high.x;
}

/* Doubles `guess` until the function is not positive there, and moves `low` up behind it. */
static RootPoint point_past_root(RootFunction *function, const void *context, RootPoint *low,
                                 double guess)
{
    RootPoint high = {guess, function(guess, context)};
    for (int round = 0; high.f > 0 && round < MOST_ROUNDS; round++) {
        *low = high;
        high = (RootPoint){2 * low->x, function(2 * low->x, context)};
    }
    return high;
}

double falling_root(RootFunction *function, const void *context, double low, double guess)
{
    RootPoint first = {low, function(low, context)};
    if (!(first.f > 0)) {
        return low;
    }
    const RootPoint high = point_past_root(function, context, &first, guess);
    return refine(function, context, first, high, DBL_EPSILON);
}

/* The secant method needs about half the evaluations of regula falsi, as it does not close the
 * bracket. Regula falsi takes over where a secant leaves the bracket, or where the search is slow,
 * as at a jump. */
double falling_root_between(RootFunction *function, const void *context, RootPoint low,
                            RootPoint high)
{
    /* Any tighter, and the rounding of the function's values would hide the root. Any looser, and
     * the steady start's differences of the flow would see where a search stopped. */
    static const double TOLERANCE = 1e-13;
    /* A smooth function needs fewer, and more only delay the end at a jump. */
    enum { MOST_SECANTS = 9 };
    RootPoint last = low.f < -high.f ? low : high;
    double fall = (low.f - high.f) / (high.x - low.x);
    double least_fall = fall; /* a secant across a jump would make any value seem small */
    for (int round = 0; round < MOST_SECANTS; round++) {
        const double x = last.x + last.f / fall;
        if (!(x > low.x && x < high.x)) {
            break;
        }
        const RootPoint point = {x, function(x, context)};
        *(point.f > 0 ? &low : &high) = point;
        fall = (last.f - point.f) / (x - last.x);
        least_fall = fall < least_fall ? fall : least_fall;
        if (fabs(point.f) <= TOLERANCE * x * least_fall) {
            return x;
        }
        last = point;
    }
    return refine(function, context, low, high, TOLERANCE);
}

double falling_root_from(RootFunction *function, const void *context, RootPoint low, double guess)
{
    if (!(low.f > 0)) {
        return low.x;
    }
    const RootPoint high = point_past_root(function, context, &low, guess);
    return falling_root_between(function, context, low, high);
}

double falling_root_near(RootFunction *function, const void *context, double guess)
{
    /* A root within this share of the guess is preferred to any other. A shorter stride would often
     * miss it, and a longer one needs more secants. */
    static const double STRIDE = 1.0 / 64;
    const RootPoint first = {guess, function(guess, context)};
    const double x = guess * (first.f > 0 ? 1 + STRIDE : 1 - STRIDE);
    const RootPoint other = {x, function(x, context)};
    if (first.f > 0) {
        return other.f > 0 ? falling_root(function, context, x, 2 * x)
                           : falling_root_between(function, context, first, other);
    }
    return other.f > 0 ? falling_root_between(function, context, other, first)
                       : falling_root(function, context, 0, x);
}
