/* The part of the solver that a checkpoint holds, apart from the clock and the ledgers. Nothing
 * here is collective. */
#ifndef AMERTA_RUN_SOLVER_STATE_H
#define AMERTA_RUN_SOLVER_STATE_H

#include "io/checkpoint.h"
#include "solver/solver.h"

enum { SOLVER_MOST_ITEMS = 16, DAM_NUMBERS = sizeof(DamState) / sizeof(double) };

/* The fields of a DamState, in the order in which a checkpoint holds them. */
typedef struct {
    double numbers[DAM_NUMBERS];
} StoredDam;

/* Lists the items that are to be written or read, and returns how many they are. They point into
 * the solver, whose cells must have been gathered, and into `dam`, which this fills. */
size_t solver_stored_state(Solver *solver, StoredDam *dam, CheckpointItem items[SOLVER_MOST_ITEMS]);

/* Completes the solver once those items have been read. Call it before solver_set_clock, because
 * the time step depends on the dam. */
void solver_restore(Solver *solver, const StoredDam *dam);

#endif
