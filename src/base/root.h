#ifndef AMERTA_BASE_ROOT_H
#define AMERTA_BASE_ROOT_H

typedef double RootFunction(double x, const void *context);

/* The x >= low at which a falling function reaches zero, to rounding; `low` itself if the function
 * is not positive there. The search starts from `guess` > low, which need not be an upper bound. */
double falling_root(RootFunction *function, const void *context, double low, double guess);

/* The same for low = 0, to 13 digits, and sooner where the function is smooth. The first is for a
 * function whose value at 0 is known, and the second for a root that is close to `guess`. If the
 * function jumps across zero, the result lies just past the jump. */
double falling_root_by_secants(RootFunction *function, const void *context, double at_zero,
                               double guess);
double falling_root_near(RootFunction *function, const void *context, double guess);

#endif
