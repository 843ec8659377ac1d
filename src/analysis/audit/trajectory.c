#include "analysis/audit/trajectory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "io/results.h"

enum { BATCH_VALUES = 1 << 18 }; /* of one field on one rank: 2 MiB */

/* The Python amerta's last time may miss t_final by a rounding or its own slack of 1e-12 s. */
static const double FINISHED_SHARE = 1 - 1e-9;

static const VariableId REQUIRED[] = {VAR_X, VAR_TIME, VAR_H, VAR_U, VAR_Q, VAR_MASS, VAR_ENERGY};

bool trajectory_has(const Trajectory *run, VariableId id)
{
    return dataset_has(run->dataset, &VARIABLES[id]);
}

/* False for NaN too. */
static bool is_value(double number)
{
    return fabs(number) < FILL_VALUE;
}

static bool read_values(Trajectory *run, VariableId id, Slab slab, double *values, Status *status)
{
    if (!dataset_read(run->dataset, &VARIABLES[id], slab, values, status)) {
        return false;
    }
    bool whole = true;
    for (int64_t i = 0; i < slab.records * slab.cells; i++) {
        whole &= is_value(values[i]);
    }
    if (!whole) {
        status_record(status, STATUS_BAD_INPUT,
                      "%s is damaged: %s has values that are missing or not finite", run->path,
                      VARIABLES[id].name);
    }
    return team_agree(run->team, status);
}

bool trajectory_field(Trajectory *run, VariableId id, int64_t record, double *values,
                      Status *status)
{
    return read_values(run, id, (Slab){record, 1, run->part.first, run->part.count}, values,
                       status);
}

bool trajectory_series(Trajectory *run, VariableId id, double *values, Status *status)
{
    return read_values(run, id, (Slab){0, run->records, 0, 1}, values, status);
}

bool trajectory_at_cell(Trajectory *run, VariableId id, int64_t cell, double *values,
                        Status *status)
{
    const int64_t count = VARIABLES[id].shape & ALONG_TIME ? run->records : 1;
    return read_values(run, id, (Slab){0, count, cell, team_leads(run->team)}, values, status) &&
           team_broadcast(run->team, values, (size_t)count * sizeof *values, status);
}

static double attribute(const Trajectory *run, const char *name, double otherwise)
{
    double value;
    return dataset_get_reals(run->dataset, name, &value, 1) == 1 ? value : otherwise;
}

static bool check_contents(Trajectory *run, Status *status)
{
    for (size_t i = 0; i < COUNT_OF(REQUIRED); i++) {
        if (!trajectory_has(run, REQUIRED[i])) {
            return status_fail(status, STATUS_BAD_INPUT,
                               "%s is not the result of an amerta run: it lacks the variable %s",
                               run->path, VARIABLES[REQUIRED[i]].name);
        }
    }
    run->g = attribute(run, "g", NAN);
    if (!(run->g > 0 && is_value(run->g))) {
        return status_fail(status, STATUS_BAD_INPUT,
                           "%s is not the result of an amerta run: it lacks a positive attribute g",
                           run->path);
    }
    if (dataset_nx(run->dataset) < 1) {
        return status_fail(status, STATUS_BAD_INPUT, "%s has no cells", run->path);
    }
    return true;
}

/* A run writes a record's time last, so one that was killed may end in records whose time is zero
 * or the fill value. Any other disorder is damage. */
static bool read_times(Trajectory *run, Status *status)
{
    const int64_t stored = dataset_records(run->dataset);
    double *time = run->time = allocate((size_t)stored, sizeof *time, status);
    if (!team_agree(run->team, status) ||
        (stored > 0 && !dataset_read(run->dataset, &VARIABLES[VAR_TIME], (Slab){.records = stored},
                                     time, status))) {
        return false;
    }
    int64_t whole = 0;
    while (whole < stored && is_value(time[whole]) &&
           (whole == 0 ? time[0] >= 0 : time[whole] > time[whole - 1])) {
        whole++;
    }
    for (int64_t record = whole; record < stored; record++) {
        if (is_value(time[record]) && time[record] != 0) {
            return status_fail(status, STATUS_BAD_INPUT,
                               "%s is damaged: its times do not increase at record %lld", run->path,
                               (long long)whole);
        }
    }
    run->records = whole;
    return whole > 0 ||
           status_fail(status, STATUS_BAD_INPUT,
                       "%s holds no records: its run ended before it wrote one", run->path);
}

static bool read_step_count(Trajectory *run, Status *status)
{
    run->n_steps = attribute(run, "n_steps", (double)(run->records - 1));
    return !trajectory_has(run, VAR_STEP) ||
           read_values(run, VAR_STEP, (Slab){run->records - 1, 1, 0, 1}, &run->n_steps, status);
}

/* The Python amerta solves only Riemann problems, with the dam in the middle, and has no
 * attributes to say so. */
static void read_problem(Trajectory *run)
{
    const Water left = {attribute(run, "h_left", NAN), attribute(run, "u_left", 0)};
    const Water right = {attribute(run, "h_right", NAN), attribute(run, "u_right", 0)};
    run->x_dam = attribute(run, "x_dam", 0.5 * attribute(run, "L", NAN));
    run->is_riemann = attribute(run, "riemann_problem", 1) == 1 && is_value(run->x_dam) &&
                      is_value(left.h) && is_value(left.u) && is_value(right.h) &&
                      is_value(right.u);
    if (!run->is_riemann) {
        return;
    }
    char *case_type = dataset_get_text(run->dataset, "case_type");
    const bool python_ritter = isnan(attribute(run, "format_version", NAN)) && case_type &&
                               strcmp(case_type, "ritter") == 0;
    free(case_type);
    const double h_compared = attribute(run, "exact_h_right", python_ritter ? 0 : right.h);
    run->problem = riemann_solve(run->g, left, right);
    run->compared = riemann_solve(run->g, left, (Water){h_compared, right.u});
}

bool trajectory_open(Trajectory *run, const Team *team, const char *path, Status *status)
{
    *run = (Trajectory){.team = team, .path = path, .dataset = dataset_open(team, path, status)};
    if (!run->dataset || !check_contents(run, status) || !read_times(run, status) ||
        !read_step_count(run, status)) {
        return false;
    }
    run->part = partition_of(dataset_nx(run->dataset), team->size, team->rank);
    run->t_final = attribute(run, "t_final", run->time[run->records - 1]);
    run->froude_depth = attribute(run, "h_froude_threshold", H_DRY);
    run->has_width = trajectory_has(run, VAR_WIDTH) || trajectory_has(run, VAR_AREA);
    run->is_finished =
        run->time[run->records - 1] >= FINISHED_SHARE * run->t_final &&
        (dataset_version(run->dataset) == 0 || results_are_finished(run->dataset, status));
    read_problem(run);
    return status_ok(status);
}

/* This rank's cells and the next one, so that a difference across ranks needs no message. */
static int64_t flow_cells(const Partition *part)
{
    return part->count + (part->count > 0 && part->first + part->count < part->nx);
}

bool trajectory_load_grid(Trajectory *run, Status *status)
{
    const int64_t fitting = BATCH_VALUES / (run->part.nx / run->part.owners + 1);
    run->batch = fitting < 1 ? 1 : fitting < run->records ? fitting : run->records;

    const size_t cells = (size_t)run->part.count;
    const size_t batch = (size_t)run->batch;
    run->x = allocate(cells, sizeof(double), status);
    run->scratch = allocate(cells, sizeof(double), status);
    run->h = allocate(batch * cells, sizeof(double), status);
    run->u = allocate(batch * cells, sizeof(double), status);
    run->flow = allocate(batch * (size_t)flow_cells(&run->part), sizeof(double), status);
    return team_agree(run->team, status) && trajectory_field(run, VAR_X, 0, run->x, status);
}

static bool read_batch(Trajectory *run, int64_t first, Status *status)
{
    run->first_held = first;
    run->held = run->records - first < run->batch ? run->records - first : run->batch;
    const Slab own = {first, run->held, run->part.first, run->part.count};
    const Slab wider = {first, run->held, run->part.first, flow_cells(&run->part)};
    return read_values(run, VAR_H, own, run->h, status) &&
           read_values(run, VAR_U, own, run->u, status) &&
           read_values(run, run->has_width ? VAR_DISCHARGE : VAR_Q, wider, run->flow, status);
}

bool trajectory_snapshot(Trajectory *run, int64_t record, StoredSnapshot *snapshot, Status *status)
{
    const bool is_held = record >= run->first_held && record < run->first_held + run->held;
    if (!is_held && !read_batch(run, record, status)) {
        return false;
    }
    const int64_t row = record - run->first_held;
    *snapshot = (StoredSnapshot){
        .record = record,
        .t = run->time[record],
        .h = run->h + row * run->part.count,
        .u = run->u + row * run->part.count,
        .flow = run->flow + row * flow_cells(&run->part),
    };
    return true;
}

bool trajectory_close(Trajectory *run, Status *status)
{
    double *arrays[] = {run->time, run->x, run->scratch, run->h, run->u, run->flow};
    for (size_t i = 0; i < COUNT_OF(arrays); i++) {
        free(arrays[i]);
    }
    return dataset_close(run->dataset, status);
}
