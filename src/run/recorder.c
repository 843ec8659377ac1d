#include <math.h>

#include "run/session.h"

static void fill_cells(const void *context, VariableId id, double *values)
{
    const Snapshot *snapshot = context;
    snapshot_values(snapshot, id, 0, snapshot->reach->cells, values);
}

Layout recorder_layout(const Run *run, FileFormat format)
{
    return (Layout){.format = format,
                    .deflate = format == FORMAT_NETCDF4 ? (int)run->c->deflate : 0,
                    .nx = run->c->nx,
                    .batch = results_batch(run->c->nx, run->schedule.likely_records)};
}

static bool put_profiles(Run *run, Status *status)
{
    Snapshot snapshot;
    solver_snapshot(run->solver, &snapshot);
    return results_put_profiles(&run->results, (CellValues){fill_cells, &snapshot}, status);
}

bool recorder_create_file(Run *run, Status *status)
{
    if (!results_init(&run->results, run->team, recorder_layout(run, run->c->format), run->features,
                      status) ||
        !results_create(&run->results, path_of(run, PARTIAL_SUFFIX).text, status)) {
        return false;
    }
    attributes_put_case(run, status);
    attributes_put_outcome(run, (double[PHASES]){0}, status);
    return dataset_end_definitions(run->results.file, status) && put_profiles(run, status);
}

static bool record(Run *run, const Snapshot *snapshot, Status *status)
{
    double *seconds = run->solver->seconds;
    const double started = MPI_Wtime();
    const bool is_first = run->records == 0;
    if (!snapshot_measure(snapshot, is_first ? NULL : &run->baseline, run->team, &run->latest,
                          status)) {
        return false;
    }
    const double *of = run->latest.of;
    if (is_first) {
        run->baseline = (Baseline){of[VAR_MASS], of[VAR_ENERGY]};
    }
    run->max_mass_err_pct = fmax(run->max_mass_err_pct, fabs(of[VAR_MASS_ERR_PCT]));
    run->max_residual = fmax(run->max_residual, relative_residual(&run->latest, &run->baseline));
    run->records++;

    const double measured = MPI_Wtime();
    const bool stored =
        !run->stores_records ||
        results_add_record(&run->results, (CellValues){fill_cells, snapshot}, of, status);
    seconds[PHASE_DIAGNOSTICS] += measured - started;
    seconds[PHASE_OUTPUT] += MPI_Wtime() - measured;
    return stored;
}

static bool take_tick(Ticks *ticks, double time)
{
    const bool due = ticks_next(ticks) <= time;
    ticks->passed += due;
    return due;
}

bool recorder_start(Run *run, Status *status)
{
    Snapshot snapshot;
    solver_snapshot(run->solver, &snapshot);
    return record(run, &snapshot, status) &&
           gauges_sample(&run->gauges, &snapshot, run->team, status) && recorder_sync(run, status);
}

bool recorder_before_step(Run *run, Status *status)
{
    Schedule *schedule = &run->schedule;
    while (status_ok(status)) {
        const double time = fmin(ticks_next(&schedule->records), ticks_next(&schedule->gauges));
        if (time >= solver_next_time(run->solver)) {
            return true;
        }
        Snapshot snapshot;
        if (solver_look_ahead(run->solver, time, &snapshot, status) &&
            (!take_tick(&schedule->records, time) || record(run, &snapshot, status)) &&
            take_tick(&schedule->gauges, time)) {
            gauges_sample(&run->gauges, &snapshot, run->team, status);
        }
    }
    return false;
}

bool recorder_after_step(Run *run, Status *status)
{
    Schedule *schedule = &run->schedule;
    const Clock *clock = &run->solver->clock;
    const bool is_last = solver_is_done(run->solver);
    const bool record_due = take_tick(&schedule->records, clock->time) || is_last ||
                            (schedule->every > 0 && clock->steps % schedule->every == 0);
    const bool gauges_due = take_tick(&schedule->gauges, clock->time) || is_last;
    if (!record_due && !gauges_due) {
        return true;
    }
    Snapshot snapshot;
    solver_snapshot(run->solver, &snapshot);
    if (record_due && !record(run, &snapshot, status)) {
        return false;
    }
    if (!is_last && schedule_keep_in_budget(schedule, run->records, clock->time)) {
        log_say(&run->log, LOG_NOTE,
                "Every step no longer fits in the file: from t = %g s, records are %g s apart.",
                clock->time, schedule->records.interval);
    }
    return !gauges_due || gauges_sample(&run->gauges, &snapshot, run->team, status);
}

bool recorder_sync(Run *run, Status *status)
{
    return (!run->stores_records || results_sync(&run->results, status)) &&
           gauges_flush(&run->gauges, run->c, run->team, status);
}

bool recorder_finish(Run *run, const double seconds[PHASES], Status *status)
{
    if (run->stores_records && put_profiles(run, status)) {
        attributes_put_outcome(run, seconds, status);
    }
    return team_agree(run->team, status) && recorder_sync(run, status) &&
           results_close(&run->results, status);
}
