/* A result file, ours or the Python amerta's, as the diagnostics read it: each rank sees its own
 * cells of one record at a time. All functions but trajectory_has are collective. */
#ifndef AMERTA_ANALYSIS_AUDIT_TRAJECTORY_H
#define AMERTA_ANALYSIS_AUDIT_TRAJECTORY_H

#include "exact/riemann.h"
#include "io/dataset.h"
#include "parallel/partition.h"

/* This rank's cells at one time. */
typedef struct {
    int64_t record;
    double t;
    const double *h, *u;
    const double *flow; /* q, or the discharge with a width; also of the next rank's first cell */
} StoredSnapshot;

typedef struct {
    const Team *team;
    const char *path;
    Dataset *dataset;
    Partition part;

    int64_t records; /* those that were written whole; at least 1 */
    double *time;
    double g, t_final, n_steps;
    double froude_depth; /* m; the stored Froude number leaves out cells no deeper than this */
    bool is_finished;
    bool has_width; /* a trapezoid or a survey, so that volumes and discharges are totals */

    bool is_riemann; /* two states on a flat, wide, frictionless bed; then the next three are set */
    double x_dam;
    Riemann problem;  /* of the run's data */
    Riemann compared; /* that the run was compared with: for `ritter`, its right side is dry */

    /* After trajectory_load_grid, for this rank's cells. */
    double *x;
    double *scratch; /* for any use between two reads */

    /* Small records are read several at a time. */
    int64_t batch, first_held, held;
    double *h, *u, *flow;
} Trajectory;

/* Call trajectory_close whatever happens. */
bool trajectory_open(Trajectory *run, const Team *team, const char *path, Status *status);
bool trajectory_load_grid(Trajectory *run, Status *status);
bool trajectory_close(Trajectory *run, Status *status);

bool trajectory_has(const Trajectory *run, VariableId id);

/* Each of these refuses values that are missing or not finite. A snapshot lasts until the next. */
bool trajectory_snapshot(Trajectory *run, int64_t record, StoredSnapshot *snapshot, Status *status);
bool trajectory_field(Trajectory *run, VariableId id, int64_t record, double *values,
                      Status *status);
bool trajectory_series(Trajectory *run, VariableId id, double *values, Status *status);

/* The values at one cell of the whole grid, on every rank: one a record, if there is a time axis.
 */
bool trajectory_at_cell(Trajectory *run, VariableId id, int64_t cell, double *values,
                        Status *status);

#endif
