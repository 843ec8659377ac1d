/* How the search for a steady flow went. The same on every rank. */
#ifndef AMERTA_SOLVER_STEADY_REPORT_H
#define AMERTA_SOLVER_STEADY_REPORT_H

#include <stdint.h>

typedef struct {
    double discharge[2]; /* through the left and the right end, towards +x */
    int iterations;      /* of Newton's method */
    int64_t steps;       /* of the last trial of the result */
    double drift;        /* m: the most that a level moved in that trial */
} SteadyReport;

#endif
