#ifndef AMERTA_BASE_ROOT_H
#define AMERTA_BASE_ROOT_H

typedef double RootFunction(double x, const void *context);

/* The x >= low at which a falling function reaches zero, to rounding; `low` itself if the function
 * is not positive there. The search starts from `guess` > low, which need not be an upper bound. */
double falling_root(RootFunction *function, const void *context, double low, double guess);

/* The same for low = 0, to 13 digits, and sooner where the root is close to `guess`. */
double falling_root_near(RootFunction *function, const void *context, double guess);

#endif
