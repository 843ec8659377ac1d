/* The attributes of a result. All calls are collective. */
#ifndef AMERTA_RUN_ATTRIBUTES_H
#define AMERTA_RUN_ATTRIBUTES_H

#include "io/dataset.h"
#include "run/run_spec.h"
#include "run/tally.h"
#include "solver/solver.h"

void attributes_put_case(Dataset *file, const RunSpec *spec, const Reference *reference,
                         Status *status);

/* The rest are put twice: first to make room for them, and again at the end. */

/* Puts the attributes that format_version 2 added. `closing` holds the closing warnings, or is NULL
 * the first time. */
void attributes_put_findings(Dataset *file, const Case *c, const Tally *tally, const char *closing,
                             Status *status);

/* Put these last of all, because they mark the result as finished. */
void attributes_put_outcome(Dataset *file, const RunSpec *spec, const Solver *solver,
                            const Tally *tally, const double seconds[PHASES], Status *status);

/* Two parts of attributes_put_case, for an ensemble's file: the title, what wrote the file and the
 * ranges of the inputs; and the date of t = 0, which the case must have. */
void attributes_put_source(Dataset *file, const Case *c, const Team *team, Status *status);
void attributes_put_epoch(Dataset *file, const Case *c, Status *status);

#endif
