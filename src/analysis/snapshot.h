/* The solution at one time, and all that a record derives from it. */
#ifndef AMERTA_ANALYSIS_SNAPSHOT_H
#define AMERTA_ANALYSIS_SNAPSHOT_H

#include "analysis/reference.h"
#include "io/schema.h"
#include "numerics/step.h"
#include "parallel/team.h"

/* The reservoir and the dam. The same on every rank. */
typedef struct {
    bool is_in_balance;     /* it is a level pool with a table */
    double volume, entered; /* of such a pool; the second since t = 0 */
    double level, inflow;
    double discharge, breach_discharge; /* as `passing` is */
} DamReading;

typedef struct {
    const Case *c;
    const Reference *reference;
    const LocalGrid *grid;
    Field field;
    Envelope envelope;
    const double *passing; /* see solver_find_discharges; cell i lies between [i] and [i + 1] */
    const double *h_max_intact; /* the greatest depths without failure, for added_depth */
    Ledger ledger;              /* this rank's */
    DamReading dam;
    double time, dt;
    int64_t steps;
    int threads;
} Snapshot;

/* m. The Froude number leaves out water no deeper than this. Runoff from rain is a sheet that may
 * never be as deep as H_DRY. */
static inline double froude_depth(const Case *c)
{
    return c->rain.count > 0 ? 1e-4 : H_DRY;
}

/* The value of a variable along x in one of this rank's cells. */
double snapshot_value(const Snapshot *snapshot, VariableId id, Cell cell);

/* The width of the surface when the cell was at its deepest; 1 in a wide channel. */
double snapshot_widest(const Snapshot *snapshot, Cell cell);

/* The values of this rank's cells [begin, end) for a variable along x, into values[0] onwards. */
void snapshot_values(const Snapshot *snapshot, VariableId id, Cell begin, Cell end, double *values);

/* The same on every rank. */
typedef struct {
    double of[VARIABLE_COUNT]; /* for the variables along time alone */
    double h_max, u_max;
} Measures;

/* The state that changes and budgets are measured from. */
typedef struct {
    double mass, energy;
} Baseline;

/* Collective. With no baseline, the snapshot is its own. */
bool snapshot_measure(const Snapshot *snapshot, const Baseline *baseline, const Team *team,
                      Measures *measures, Status *status);

/* The mass residual as a fraction of the greatest volume in the balance. */
double relative_residual(const Measures *measures, const Baseline *baseline);

#endif
