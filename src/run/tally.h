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
    double greatest_speed; /* |u| + c, over every step */
    double speed_bound;    /* what that cannot pass in the exact solution; INFINITY if not known */
} Tally;

/* Collective. Takes what must be known of the initial state, also before a restart. */
bool tally_start(Tally *tally, const Snapshot *initial, const Team *team, Status *status);

/* Collective. Measures one more record. */
bool tally_add(Tally *tally, const Snapshot *snapshot, const Team *team, Status *status);

#endif
