#include "run/recorder.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "run/attributes.h"
#include "run/closing_warnings.h"
#include "run/dam_figures.h"
#include "run/steady_news.h"
#include "run/stored_outlines.h"
#include "run/stored_survey.h"

bool recorder_init(Recorder *recorder, const RunSpec *spec, const Plan *plan, Solver *solver,
                   Log *log, bool stores_records, RunRole role, Status *status)
{
    *recorder = (Recorder){.spec = spec,
                           .solver = solver,
                           .log = log,
                           .schedule = plan->schedule,
                           .features = plan->features,
                           .stores_records = stores_records,
                           .gauges = {.path = run_file(spec, GAUGES_PARTIAL_SUFFIX)},
                           .role = role};
    observed_open(&recorder->observed, spec->c, status);
    if (role.is_member || case_has_channel(spec->c)) {
        late_rise_open(&recorder->rise, spec->c, status);
    }
    if (!team_agree(spec->team, status) || !solver_gather(solver, status)) {
        return false;
    }
    Snapshot initial;
    solver_snapshot(solver, &initial);
    const bool opened = tally_start(&recorder->tally, &initial, spec->team, status) &&
                        gauge_peaks_open(&recorder->peaks, solver, role.intact, status);
    recorder->gauges.places = recorder->peaks.watch.places;
    return opened;
}

void recorder_snapshot(const Recorder *recorder, Snapshot *snapshot)
{
    solver_snapshot(recorder->solver, snapshot);
    snapshot->h_max_intact = recorder->role.intact ? recorder->role.intact->h_max : NULL;
}

void recorder_share_samples(Recorder *recorder, GaugeTaker *taker, void *context, bool to_file)
{
    recorder->gauges.taker = taker;
    recorder->gauges.context = context;
    if (!to_file) {
        recorder->gauges.path = (Path){0};
    }
}

void recorder_free(Recorder *recorder, Status *status)
{
    results_close(&recorder->results, status);
    text_free(&recorder->gauges.waiting);
    gauge_peaks_free(&recorder->peaks);
    observed_free(&recorder->observed);
    free(recorder->sections);
    free(recorder->jumps.all);
    free(recorder->rise.depths);
}

static void fill_cells(const void *context, VariableId id, double *values)
{
    const Snapshot *snapshot = context;
    snapshot_values(snapshot, id, 0, snapshot->grid->cells, values);
}

FileLayout recorder_layout(const Recorder *recorder, FileFormat format)
{
    return (FileLayout){
        .format = format,
        .deflate = format == FORMAT_NETCDF4 ? (int)recorder->spec->c->deflate : 0,
        .nx = recorder->spec->c->nx,
        .batch = results_batch(recorder->spec->c->nx, recorder->schedule.likely_records)};
}

/* The state at a time from now to the end of the next step, with the discharges of that step. */
static bool find_state(Recorder *recorder, double time, Snapshot *snapshot, Status *status)
{
    Solver *solver = recorder->solver;
    const bool has_passing = recorder->features & HAS_PASSING;
    if (!(has_passing ? solver_find_discharges : solver_gather)(solver, status)) {
        return false;
    }
    if (time == solver->clock.time) {
        solver_snapshot(solver, snapshot);
    } else if (!solver_look_ahead(solver, time, snapshot, status)) {
        return false;
    }
    snapshot->passing = has_passing ? snapshot->passing : NULL;
    return true;
}

/* The steps that this takes serve only the records, so their time is not counted as time spent on
 * the solution. */
static bool take_snapshot(Recorder *recorder, double time, Snapshot *snapshot, Status *status)
{
    double *seconds = recorder->solver->seconds;
    double before[PHASES];
    memcpy(before, seconds, sizeof before);
    const double started = MPI_Wtime();
    const bool found = find_state(recorder, time, snapshot, status);
    memcpy(seconds, before, sizeof before);
    seconds[PHASE_DIAGNOSTICS] += MPI_Wtime() - started;
    return found;
}

static bool put_profiles(Recorder *recorder, Status *status)
{
    if (!solver_gather(recorder->solver, status)) {
        return false;
    }
    Snapshot snapshot;
    recorder_snapshot(recorder, &snapshot);
    return results_put_profiles(&recorder->results, (CellValues){fill_cells, &snapshot}, status) &&
           stored_survey_write(recorder->results.file, &snapshot, recorder->spec->team, status) &&
           stored_crossing_levels_write(recorder->results.file, &snapshot, recorder->spec->team,
                                        status);
}

static bool create_file(Recorder *recorder, Status *status)
{
    if (!results_init(&recorder->results, recorder->spec->team,
                      recorder_layout(recorder, recorder->spec->c->format), recorder->features,
                      status) ||
        !results_create(&recorder->results, run_file(recorder->spec, PARTIAL_SUFFIX).text,
                        status)) {
        return false;
    }
    dataset_put_int(recorder->results.file, "format_version", recorder->version, status);
    stored_survey_define(recorder->results.file, recorder->spec->c, status);
    if (recorder->version > 1) {
        attributes_put_findings(recorder->results.file, recorder->spec->c, &recorder->tally, NULL,
                                status);
    }
    attributes_put_case(recorder->results.file, recorder->spec, &recorder->solver->reference,
                        status);
    attributes_put_outcome(recorder->results.file, recorder->spec, recorder->solver,
                           &recorder->tally, (double[PHASES]){0}, status);
    return stored_outlines_create(recorder->results.file, recorder->spec->c, recorder->spec->team,
                                  status) &&
           put_profiles(recorder, status);
}

static bool record(Recorder *recorder, const Snapshot *snapshot, Status *status)
{
    double *seconds = recorder->solver->seconds;
    const double started = MPI_Wtime();
    if (!tally_add(&recorder->tally, snapshot, recorder->spec->team, status)) {
        return false;
    }

    const double measured = MPI_Wtime();
    const bool stored = !recorder->stores_records ||
                        results_add_record(&recorder->results, (CellValues){fill_cells, snapshot},
                                           recorder->tally.latest.of, status);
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

bool recorder_start(Recorder *recorder, Status *status)
{
    recorder->version = recorder->role.version > 0 ? recorder->role.version : FORMAT_VERSION;
    if (recorder->version < FLOOD_STUDY_VERSION) {
        gauge_peaks_read_cells(&recorder->peaks);
    }
    Snapshot snapshot;
    return (!recorder->stores_records || create_file(recorder, status)) &&
           take_snapshot(recorder, 0, &snapshot, status) && record(recorder, &snapshot, status) &&
           gauges_sample(&recorder->gauges, &snapshot, recorder->spec->team, status) &&
           observed_take(&recorder->observed, &snapshot, recorder->spec->team, status) &&
           recorder_sync(recorder, status);
}

static double next_due(const Recorder *recorder)
{
    const Schedule *schedule = &recorder->schedule;
    return fmin(fmin(ticks_next(&schedule->records), ticks_next(&schedule->gauges)),
                observed_next_time(&recorder->observed));
}

bool recorder_is_due(const Recorder *recorder)
{
    return next_due(recorder) < solver_next_time(recorder->solver);
}

bool recorder_take_due(Recorder *recorder, Status *status)
{
    Schedule *schedule = &recorder->schedule;
    const double time = next_due(recorder);
    Snapshot snapshot;
    return take_snapshot(recorder, time, &snapshot, status) &&
           (!take_tick(&schedule->records, time) || record(recorder, &snapshot, status)) &&
           (!take_tick(&schedule->gauges, time) ||
            gauges_sample(&recorder->gauges, &snapshot, recorder->spec->team, status)) &&
           observed_take(&recorder->observed, &snapshot, recorder->spec->team, status);
}

static bool follow_gauges(Recorder *recorder, Status *status)
{
    if (recorder->peaks.count == 0) {
        return true;
    }
    const double started = MPI_Wtime();
    const bool followed = gauge_peaks_follow(&recorder->peaks, recorder->solver, status);
    recorder->solver->seconds[PHASE_DIAGNOSTICS] += MPI_Wtime() - started;
    return followed;
}

/* The extremes that are kept over every step. */
static bool follow_step(Recorder *recorder, Status *status)
{
    const Clock *clock = &recorder->solver->clock;
    if (!follow_gauges(recorder, status) ||
        !oscillation_follow(&recorder->oscillation, recorder->solver, status)) {
        return false;
    }
    Snapshot snapshot;
    return !tally_suspects(&recorder->tally, clock->speed) ||
           (take_snapshot(recorder, clock->time, &snapshot, status) &&
            tally_add_speeds(&recorder->tally, &snapshot, recorder->spec->team, status));
}

bool recorder_before_step(Recorder *recorder, Status *status)
{
    return !recorder->rise.depths || late_rise_follow(&recorder->rise, recorder->solver, status);
}

bool recorder_after_step(Recorder *recorder, Status *status)
{
    Schedule *schedule = &recorder->schedule;
    const Clock *clock = &recorder->solver->clock;
    if (!follow_step(recorder, status)) {
        return false;
    }
    const bool is_last = solver_is_done(recorder->solver);
    const bool record_due = take_tick(&schedule->records, clock->time) || is_last ||
                            (schedule->every > 0 && clock->steps % schedule->every == 0);
    const bool gauges_due = take_tick(&schedule->gauges, clock->time) || is_last;
    if (!record_due && !gauges_due && observed_next_time(&recorder->observed) > clock->time) {
        return true;
    }
    Snapshot snapshot;
    if (!take_snapshot(recorder, clock->time, &snapshot, status) ||
        (record_due && !record(recorder, &snapshot, status))) {
        return false;
    }
    if (!is_last && schedule_keep_in_budget(schedule, recorder->tally.records, clock->time)) {
        log_say(recorder->log, LOG_NOTE,
                "Every step no longer fits in the file: from t = %g s, records are %g s apart.",
                clock->time, schedule->records.interval);
    }
    return (!gauges_due ||
            gauges_sample(&recorder->gauges, &snapshot, recorder->spec->team, status)) &&
           observed_take(&recorder->observed, &snapshot, recorder->spec->team, status);
}

bool recorder_sync(Recorder *recorder, Status *status)
{
    return (!recorder->stores_records || results_sync(&recorder->results, status)) &&
           gauges_flush(&recorder->gauges, recorder->spec->c, recorder->spec->team, status) &&
           gauge_peaks_agree(&recorder->peaks, recorder->spec->team, status);
}

/* A run that was begun by an earlier release may have passed the time to look back to. */
static bool judges_rise(const Recorder *recorder)
{
    return recorder->rise.depths &&
           (recorder->role.is_member || recorder->version >= FLOOD_STUDY_VERSION);
}

/* A wave in a plain channel is often stopped on its way. That calls for a warning only if it
 * concerns a gauge. */
static void warn_of_late_rise(const Recorder *recorder, Text *lines)
{
    const Case *c = recorder->spec->c;
    bool matters = c->is_surveyed || c->dam.stands;
    for (size_t k = 0; k < recorder->peaks.count; k++) {
        matters |= recorder->peaks.table[k][PEAK_STILL_RISING] == 1;
    }
    if (recorder->rise.rising != NOTHING_RISES && matters) {
        late_rise_describe(&recorder->rise, c, lines);
        text_add(lines, "%s\n", LATE_RISE_ADVICE);
    }
    if (c->without_failure && *recorder->role.intact->is_cut_short == 1) {
        text_add(lines, "without failure the water was still rising at t_final, so the added rise "
                        "may be too great. Lengthen the run\n");
    }
}

static void complete_intact_flood(const Recorder *recorder, const Snapshot *last)
{
    IntactFlood *intact = recorder->role.intact;
    snapshot_values(last, VAR_H_MAX, 0, last->grid->cells, intact->h_max);
    *intact->is_cut_short = recorder->rise.rising != NOTHING_RISES;
    for (size_t k = 0; k < recorder->peaks.count; k++) {
        intact->gauge_h_max[k] = recorder->peaks.table[k][PEAK_H_MAX];
    }
}

static bool finish_peaks(Recorder *recorder, const Snapshot *last, Text *warnings, Status *status)
{
    LateRise *rise = judges_rise(recorder) ? &recorder->rise : NULL;
    if ((rise && !late_rise_judge(rise, recorder->solver, last, status)) ||
        !gauge_peaks_finish(&recorder->peaks, last, rise, recorder->spec->team, status)) {
        return false;
    }
    warn_of_late_rise(recorder, warnings);
    if (recorder->role.intact && !last->c->without_failure) {
        complete_intact_flood(recorder, last);
    }
    return true;
}

/* Finds the figures and warnings that need the final state. */
static bool examine_final_state(Recorder *recorder, Status *status)
{
    const Team *team = recorder->spec->team;
    if (!solver_gather(recorder->solver, status)) {
        return false;
    }
    Snapshot last;
    solver_snapshot(recorder->solver, &last);
    Text warnings = {0};
    dam_warnings(&recorder->solver->forcings.dam, &warnings);
    recorder->sections = section_water_find(&last, team, status);
    if (status_ok(status) && level_jumps_find(&last, team, &recorder->jumps, status) &&
        finish_peaks(recorder, &last, &warnings, status) &&
        observed_take_marks(&recorder->observed, &last, team, status) &&
        closing_warnings(&last, &recorder->tally, recorder->sections, team, &warnings, status) &&
        oscillation_warning(&recorder->oscillation, recorder->solver, &warnings, status)) {
        text_complete(&warnings, status);
    }
    if (team_agree(team, status)) {
        log_say_lines(recorder->log, LOG_WARNING, text_string(&warnings));
        steady_news_warning(&recorder->solver->steady, &warnings); /* the log had it at the start */
        if (recorder->stores_records && recorder->version > 1) {
            attributes_put_findings(recorder->results.file, last.c, &recorder->tally,
                                    text_string(&warnings), status);
        }
    }
    text_free(&warnings);
    return team_agree(team, status);
}

bool recorder_finish(Recorder *recorder, const double seconds[PHASES], Status *status)
{
    if (solver_is_done(recorder->solver) && !examine_final_state(recorder, status)) {
        return false;
    }
    if (recorder->stores_records && put_profiles(recorder, status)) {
        attributes_put_outcome(recorder->results.file, recorder->spec, recorder->solver,
                               &recorder->tally, seconds, status);
    }
    return team_agree(recorder->spec->team, status) && recorder_sync(recorder, status) &&
           results_close(&recorder->results, status);
}

bool recorder_resume(Recorder *recorder, Dataset *archive, Status *status)
{
    const RunSpec *spec = recorder->spec;
    if (team_leads(spec->team) && spec->c->gauge_count > 0) {
        file_truncate(recorder->gauges.path.text, recorder->gauges.bytes, status);
    }
    if (!team_agree(spec->team, status) || !recorder->stores_records) {
        return status_ok(status);
    }
    Results *results = &recorder->results;
    const int64_t records = recorder->tally.records;
    if (archive) {
        return create_file(recorder, status) &&
               results_copy_records(results, archive, records, status);
    }
    /* Any records past the checkpoint are written over, with the same values. */
    return results_init(results, spec->team, recorder_layout(recorder, FORMAT_PNETCDF),
                        recorder->features, status) &&
           results_reopen(results, run_file(spec, PARTIAL_SUFFIX).text, records, status);
}
