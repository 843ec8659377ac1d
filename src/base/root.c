#include "base/root.h"

#include <float.h>
#include <math.h>

enum { MOST_ROUNDS = 2200 }; /* enough to double or halve across the whole range of doubles */

/* A place and the function's value there. */
typedef struct {
    double x, f;
} RootPoint;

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

/* The function is positive at `low`. */
static double root_above(RootFunction *function, const void *context, RootPoint low, double guess,
                         double tolerance)
{
    RootPoint high = {guess, function(guess, context)};
    for (int round = 0; high.f > 0 && round < MOST_ROUNDS; round++) {
        low = high;
        high = (RootPoint){2 * low.x, function(2 * low.x, context)};
    }
    return refine(function, context, low, high, tolerance);
}

double falling_root(RootFunction *function, const void *context, double low, double guess)
{
    const RootPoint first = {low, function(low, context)};
    return first.f > 0 ? root_above(function, context, first, guess, DBL_EPSILON) : low;
}

static const double SECANT_TOLERANCE = 1e-13;

/* The root lies between these. An end that has not been found has the value NAN. */
typedef struct {
    RootPoint low, high;
} Bracket;

static void narrow(Bracket *bracket, RootPoint point)
{
    *(point.f > 0 ? &bracket->low : &bracket->high) = point;
}

static double finish_safely(RootFunction *function, const void *context, Bracket bracket)
{
    if (isinf(bracket.high.x)) {
        return root_above(function, context, bracket.low, 2 * bracket.low.x, SECANT_TOLERANCE);
    }
    if (isnan(bracket.low.f)) {
        bracket.low.f = function(0, context);
    }
    return bracket.low.f > 0
               ? refine(function, context, bracket.low, bracket.high, SECANT_TOLERANCE)
               : 0;
}

/* The secant method needs about half the evaluations of regula falsi, as it does not close the
 * bracket. That takes over where a secant leaves the bracket or the search is slow, as at a jump.
 */
static double follow_secants(RootFunction *function, const void *context, RootPoint last, double x)
{
    enum { MOST_SECANTS = 9, MOST_GROWTH = 4 };
    Bracket bracket = {{0, NAN}, {INFINITY, NAN}};
    narrow(&bracket, last);
    double least_fall = INFINITY; /* a secant across a jump would make any value seem small */
    for (int round = 0; round < MOST_SECANTS && x > bracket.low.x && x < bracket.high.x; round++) {
        const RootPoint point = {x, function(x, context)};
        narrow(&bracket, point);
        const double fall = (last.f - point.f) / (x - last.x);
        if (!(fall > 0 && isfinite(fall))) {
            break;
        }
        least_fall = fall < least_fall ? fall : least_fall;
        if (fabs(point.f) <= SECANT_TOLERANCE * x * least_fall) {
            return x;
        }
        last = point;
        x += point.f / fall;
        x = x < MOST_GROWTH * last.x ? x : MOST_GROWTH * last.x;
    }
    return finish_safely(function, context, bracket);
}

double falling_root_by_secants(RootFunction *function, const void *context, double at_zero,
                               double guess)
{
    return at_zero > 0 ? follow_secants(function, context, (RootPoint){0, at_zero}, guess) : 0;
}

double falling_root_near(RootFunction *function, const void *context, double guess)
{
    static const double STRIDE = 1.0 / 256;
    const RootPoint first = {guess, function(guess, context)};
    return follow_secants(function, context, first,
                          guess * (first.f > 0 ? 1 + STRIDE : 1 - STRIDE));
}
