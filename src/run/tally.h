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
    double speed_bound;  /* m/s: what the exact solution cannot pass; INFINITY if not known */
    double excess_speed; /* the greatest speed beyond that, over every step; 0 if there was none */
} Tally;

/* Collective. Takes what must be known of the initial state, also before a restart. */
bool tally_start(Tally *tally, const Snapshot *initial, const Team *team, Status *status);

/* Whether a state whose greatest |u| + c is `wave_speed` may raise excess_speed. */
static inline bool tally_suspects(const Tally *tally, double wave_speed)
{
    return wave_speed > tally->speed_bound && wave_speed > tally->excess_speed;
}

/* Collective. Looks at the speeds of such a state. */
bool tally_add_speeds(Tally *tally, const Snapshot *snapshot, const Team *team, Status *status);

/* Collective. Measures one more record. */
bool tally_add(Tally *tally, const Snapshot *snapshot, const Team *team, Status *status);

#endif
