/* What the records of a run add up to so far. The same on every rank. */
#ifndef AMERTA_RUN_TALLY_H
#define AMERTA_RUN_TALLY_H

#include "analysis/snapshot.h"

/* Starts as {0}. */
typedef struct {
    int64_t records;
    Baseline baseline; /* from the first record */
    Measures latest;   /* of the latest record */
    double max_mass_err_pct, max_residual;
} Tally;

/* Collective. Measures one more record. */
bool tally_add(Tally *tally, const Snapshot *snapshot, const Team *team, Status *status);

#endif
