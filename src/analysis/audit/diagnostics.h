/* The parts of an audit; private to this folder. Functions that take a Status are collective.
 * Three diagnostics need every record: they are started, fed each snapshot in turn, and finished,
 * so that the file is read once. One that does not apply leaves its reason in the audit. */
#ifndef AMERTA_ANALYSIS_AUDIT_DIAGNOSTICS_H
#define AMERTA_ANALYSIS_AUDIT_DIAGNOSTICS_H

#include "analysis/audit/findings.h"
#include "analysis/audit/statistics.h"
#include "analysis/audit/trajectory.h"

#define NOT_RIEMANN "the run is not a two-state problem on a flat, wide, frictionless bed"

/* The extremes and the mean of the depth over all cells and records. */
typedef struct {
    LocatedPeak shallowest; /* of -h */
    LocatedPeak deepest, fastest;
    Sum depth;
} SpaceTime;

void spacetime_start(SpaceTime *field);
void spacetime_add(SpaceTime *field, const Trajectory *run, const StoredSnapshot *now);
bool spacetime_finish(SpaceTime *field, const Trajectory *run, Audit *audit, Status *status);

/* The scatter of the depth in bins of xi = (x - x_dam) / t. Finish it after SpaceTime. */
enum { SIMILARITY_BINS = 200 };

typedef struct {
    int64_t first_record; /* past the last if the diagnostic is skipped */
    double xi_least, bin_width;
    double origin[SIMILARITY_BINS]; /* a depth from which each bin's deviations are taken */
    int64_t count[SIMILARITY_BINS];
    Sum deviation[SIMILARITY_BINS], square[SIMILARITY_BINS];
} Similarity;

bool similarity_start(Similarity *bins, const Trajectory *run, Audit *audit, Status *status);
void similarity_add(Similarity *bins, Trajectory *run, const StoredSnapshot *now);
bool similarity_finish(Similarity *bins, const Trajectory *run, Audit *audit, Status *status);

/* The budgets of mass and energy, the Froude number and the total variation. */
typedef enum { BUDGET_MASS, BUDGET_ENERGY, BUDGETS } BudgetId;

typedef struct {
    bool from_scheme; /* the file has the scheme's own sums; else the trapezoid rule makes them */
    double *stored[BUDGETS], *inflow[BUDGETS]; /* a value a record */
    double *moved; /* in a channel: the most that has crossed an end or come from the sources */
    double last_rate[BUDGETS]; /* of inflow, for the trapezoid rule */
    Sum entered[BUDGETS];
} Budgets;

/* Finish them after SpaceTime, and free them whatever happens. */
bool budgets_start(Budgets *budgets, Trajectory *run, Audit *audit, Status *status);
bool budgets_add(Budgets *budgets, Trajectory *run, const StoredSnapshot *now, Audit *audit,
                 Status *status);
void budgets_finish(const Budgets *budgets, const Trajectory *run, Audit *audit);
void budgets_free(Budgets *budgets);

/* The others need only the last record, or stored series and profiles. peaks_measure follows
 * spacetime_finish, whose extremes it replaces by those of every step. */
bool peaks_measure(Trajectory *run, Audit *audit, Status *status);
bool final_error_measure(Trajectory *run, Audit *audit, Status *status);
bool norms_measure(Trajectory *run, Audit *audit, Status *status);
bool phase_measure(Trajectory *run, Audit *audit, Status *status);

#endif
