#ifndef AMERTA_BASE_ROOT_H
#define AMERTA_BASE_ROOT_H

typedef double RootFunction(double x, const void *context);

/* The x >= low at which a falling function reaches zero, to rounding; `low` itself if the function
 * is not positive there. The search starts from `guess` > low, which need not be an upper bound. */
double falling_root(RootFunction *function, const void *context, double low, double guess);

/* The searches below find a root to 13 digits, and sooner where the function is smooth. The result
 * may then lie on either side of it; but where the function jumps across zero, it lies just past
 * the jump. */

/* A place, and the function's value there. */
typedef struct {
    double x, f;
} RootPoint;

/* For a function that is positive at `low`, and not at `high`. */
double falling_root_between(RootFunction *function, const void *context, RootPoint low,
                            RootPoint high);

/* As falling_root, where the value at `low` is known. */
double falling_root_from(RootFunction *function, const void *context, RootPoint low, double guess);

/* As falling_root for low = 0, where the root is likely to be within 1/64 of `guess` > 0. Any
 * other is left to falling_root. */
double falling_root_near(RootFunction *function, const void *context, double guess);

#endif
