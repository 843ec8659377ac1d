/* The two metrics files, each with one row for a run. Nothing here is collective. */
#ifndef AMERTA_RUN_METRICS_FILES_H
#define AMERTA_RUN_METRICS_FILES_H

#include "run/tally.h"
#include "solver/solver.h"

/* The content of NAME_metrics.csv. */
void metrics_csv(const Solver *solver, const Tally *tally, const double seconds[PHASES], Text *csv);

/* Adds the run's row to comparison_metrics.csv in its output folder. */
bool metrics_append_comparison(const Solver *solver, const Tally *tally, Status *status);

#endif
