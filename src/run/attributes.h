/* The global attributes of a result. Both calls are collective. */
#ifndef AMERTA_RUN_ATTRIBUTES_H
#define AMERTA_RUN_ATTRIBUTES_H

#include "io/dataset.h"
#include "run/run_spec.h"
#include "run/tally.h"
#include "solver/solver.h"

void attributes_put_case(Dataset *file, const RunSpec *spec, const Reference *reference,
                         Status *status);

/* These are put twice: first to make room for them, and again at the end. */
void attributes_put_outcome(Dataset *file, const RunSpec *spec, const Solver *solver,
                            const Tally *tally, const double seconds[PHASES], Status *status);

#endif
