/* Watches a run in a channel for oscillations from cell to cell. It never changes the solution. */
#ifndef AMERTA_RUN_OSCILLATION_H
#define AMERTA_RUN_OSCILLATION_H

#include "solver/solver.h"

/* Starts as {0}. The same on every rank, and a checkpoint holds it. */
typedef enum {
    OSCILLATION_LOOKS, /* that found one */
    OSCILLATION_SIZE,  /* of the largest, as a share of the value */
    OSCILLATION_X,
    OSCILLATION_TIME,
    OSCILLATION_NUMBERS
} OscillationNumber;

typedef struct {
    double of[OSCILLATION_NUMBERS];
} Oscillation;

/* Both collective. The first follows every step, and looks at some. */
bool oscillation_follow(Oscillation *seen, Solver *solver, Status *status);

/* At the end of the run. Adds a line if the flow oscillated for long, or left its envelope so. */
bool oscillation_warning(const Oscillation *seen, Solver *solver, Text *lines, Status *status);

#endif
