#include "run/run.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "run/closing_figures.h"
#include "run/restart.h"
#include "run/time_limits.h"
#include "solver/setup.h"

/* Seconds that a restart waits for the ranks of a killed attempt to die and let go of the lock. */
static const double RESTART_PATIENCE = 5;

typedef enum { FROM_BEGINNING, FROM_CHECKPOINT, ALREADY_FINISHED } Start;

typedef struct {
    RunSpec spec;
    RunOptions options;
    Lock lock;
    Log log;
    TimeLimits limits;
    Solver *solver;
    Recorder recorder;
    Restart restart;
} Run;

typedef enum { NO_CASE, THIS_CASE, ANOTHER_CASE } Origin;

/* Whose result or checkpoint a file is. One that does not open is nobody's. */
static Origin origin_of(const RunSpec *spec, const char *path, Status *status)
{
    Status attempt = {0};
    Dataset *file = dataset_open(spec->team, path, &attempt);
    char *stored = file ? dataset_get_text(file, "case_identity") : NULL;
    const Origin origin = !stored                                             ? NO_CASE
                          : strcmp(stored, text_string(&spec->identity)) == 0 ? THIS_CASE
                                                                              : ANOTHER_CASE;
    free(stored);
    dataset_close(file, &attempt);
    if (attempt.stranded) {
        *status = attempt;
    }
    return status_ok(&attempt) ? origin : NO_CASE;
}

bool run_result_matches(const Case *c, bool is_level, const Team *team, const char *path,
                        Status *status)
{
    RunSpec spec;
    run_spec_init(&spec, c, team, is_level, status);
    const bool matches = team_agree(team, status) && origin_of(&spec, path, status) == THIS_CASE;
    run_spec_free(&spec);
    return matches;
}

static bool claim_folder(Run *run, Status *status)
{
    if (team_leads(run->spec.team) && folder_make(run->spec.c->output_dir, status)) {
        const LockResult result = lock_take(&run->lock, run_file(&run->spec, ".lock").text,
                                            run->options.restart ? RESTART_PATIENCE : 0, status);
        if (result == LOCK_BUSY) {
            status_record(status, STATUS_BAD_INPUT,
                          "another run is already writing %s; wait for it, or choose another "
                          "scenario_name or output folder",
                          run_file(&run->spec, ".*").text);
        } else if (result == LOCK_UNSUPPORTED) {
            log_say(&run->log, LOG_WARNING,
                    "%s has no file locks, so a second run with this name would not be refused",
                    run->spec.c->output_dir);
        }
    }
    status->code = status_ok(status) ? STATUS_OK : STATUS_BAD_INPUT; /* nothing is written yet */
    return team_agree(run->spec.team, status);
}

/* The last line of the log of a finished run: the only trace of one that saves no NetCDF file. */
static Word finished_line(const Run *run)
{
    Word line;
    snprintf(line.text, sizeof line.text, "finished case %016" PRIx64,
             hash_string(text_string(&run->spec.identity)));
    return line;
}

static bool choose_start(Run *run, Start *start, Status *status)
{
    *start = FROM_BEGINNING;
    if (!run->options.restart) {
        return true;
    }
    const bool has_result =
        run->spec.c->save_netcdf &&
        origin_of(&run->spec, run_file(&run->spec, RESULT_SUFFIX).text, status) == THIS_CASE;
    /* A sweep always restarts, and replaces whatever another case left of a level. */
    const Path checkpoint = run_file(&run->spec, CHECKPOINT_SUFFIX);
    const bool stale =
        run->options.is_level && origin_of(&run->spec, checkpoint.text, status) == ANOTHER_CASE;
    if (team_leads(run->spec.team)) {
        const bool has_checkpoint = !stale && file_exists(checkpoint.text);
        const bool under_way =
            has_checkpoint && file_exists(run_file(&run->spec, PARTIAL_SUFFIX).text);
        const bool finished =
            run->spec.c->save_netcdf
                ? has_result && !under_way
                : log_ends_with(run_file(&run->spec, ".log").text, finished_line(run).text);
        *start = finished ? ALREADY_FINISHED : has_checkpoint ? FROM_CHECKPOINT : FROM_BEGINNING;
    }
    return status_ok(status) && team_broadcast(run->spec.team, start, sizeof *start, status);
}

static bool open_log(Run *run, Status *status)
{
    run->log.path = run_file(&run->spec, ".log");
    log_say(&run->log, LOG_DETAIL, "amerta-mpi " AMERTA_VERSION ", with the case:");
    log_say_lines(&run->log, LOG_DETAIL, text_string(&run->spec.description));
    log_flush(&run->log, status);
    return team_agree(run->spec.team, status);
}

static bool begin_afresh(Run *run, Status *status)
{
    if (team_leads(run->spec.team)) {
        const Path checkpoint = run_file(&run->spec, CHECKPOINT_SUFFIX);
        if (file_exists(checkpoint.text)) {
            log_say(&run->log, LOG_WARNING, "starting from the beginning; %s %s",
                    run->options.restart ? "another case had left"
                                         : "--restart would have gone on from",
                    checkpoint.text);
        } else if (run->options.restart) {
            log_say(&run->log, LOG_NOTE, "No checkpoint: starting from the beginning.");
        }
        if (restart_discard(&run->spec, status)) {
            file_remove(run_file(&run->spec, GAUGES_PARTIAL_SUFFIX).text, status);
        }
    }
    return open_log(run, status) && recorder_start(&run->recorder, status);
}

static bool resume(Run *run, Status *status)
{
    if (!restart_load(&run->restart, status)) {
        return false;
    }
    log_say(&run->log, LOG_NOTE, "Resuming from the checkpoint at t = %g s, step %lld.",
            run->solver->clock.time, (long long)run->solver->clock.steps);
    return open_log(run, status) && restart_reopen_files(&run->restart, status);
}

static bool meet(Run *run, Request request, Status *status)
{
    const double begun = wall_clock();
    if (request == REQUEST_SYNC ? recorder_sync(&run->recorder, status)
                                : restart_save(&run->restart, status)) {
        log_flush(&run->log, status);
    }
    time_limits_met(&run->limits, request, begun);
    run->solver->seconds[PHASE_OUTPUT] += wall_clock() - begun;
    return team_agree(run->spec.team, status);
}

/* The time loop. It ends at t_final, at a request to stop, or on a failure. */
static bool integrate(Run *run, Status *status)
{
    Solver *solver = run->solver;
    const Observer *observer = &run->options.observer;
    run->limits = time_limits_start(run->spec.c, run->options.started, run->options.stop);
    for (Request request = REQUEST_NONE; request != REQUEST_STOP && !solver_is_done(solver);) {
        request = time_limits_request(&run->limits, restart_bytes(&run->restart));
        if (!recorder_before_step(&run->recorder, status) ||
            !solver_step(solver, &request, status) ||
            !recorder_after_step(&run->recorder, status)) {
            return false;
        }
        if (request != REQUEST_NONE && !solver_is_done(solver) && !meet(run, request, status)) {
            return false;
        }
        if (observer->progress && team_leads(run->spec.team)) {
            observer->progress(observer->context, solver->clock.time / run->spec.c->t_final,
                               solver->clock.time, solver->clock.steps);
        }
    }
    return true;
}

/* What remains once a run counts as finished. A kill may have cut it short, so it can be done
 * twice. */
static bool tidy_up(Run *run, Status *status)
{
    const Path gauges = run_file(&run->spec, GAUGES_PARTIAL_SUFFIX);
    return file_exists(run_file(&run->spec, PARTIAL_SUFFIX).text) ||
           ((!file_exists(gauges.text) ||
             file_commit(gauges.text, run_file(&run->spec, "_gauges.csv").text, status)) &&
            restart_discard(&run->spec, status));
}

static bool publish(Run *run, const ClosingFigures *figures, const RunSummary *summary,
                    Status *status)
{
    const Path partial = run_file(&run->spec, PARTIAL_SUFFIX);
    log_say_lines(&run->log, LOG_DETAIL, text_string(&summary->report));
    if (!closing_figures_write(figures, status) ||
        !(run->recorder.stores_records ? file_commit(partial.text, summary->result.text, status)
                                       : file_remove(partial.text, status))) {
        return false;
    }
    log_say(&run->log, LOG_DETAIL, "%s", finished_line(run).text);
    return log_flush(&run->log, status) && tidy_up(run, status);
}

static bool conclude(Run *run, RunSummary *summary, Status *status)
{
    summary->clock = run->solver->clock;
    summary->final = run->recorder.tally.latest;
    if (!restart_total_seconds(&run->restart, summary->seconds, status) ||
        !recorder_finish(&run->recorder, summary->seconds, status) ||
        !restart_close(&run->restart, status)) {
        return false;
    }
    if (!solver_is_done(run->solver)) {
        return status_fail(status, STATUS_STOPPED,
                           "stopped at t = %g s of %g s, with the checkpoint %s; run again with "
                           "--restart to go on",
                           summary->clock.time, run->spec.c->t_final,
                           run_file(&run->spec, CHECKPOINT_SUFFIX).text);
    }
    ClosingFigures figures;
    if (!closing_figures_gather(&figures, &run->recorder, summary->seconds, &run->log, status)) {
        return false;
    }
    if (run->recorder.stores_records) {
        summary->result =
            run_file(&run->spec, run->spec.c->save_netcdf ? RESULT_SUFFIX : ".figures.nc");
    }
    closing_figures_report(&figures, &summary->report);
    if (team_leads(run->spec.team)) {
        publish(run, &figures, summary, status);
    }
    return team_agree(run->spec.team, status);
}

static bool carry_out(Run *run, RunSummary *summary, Status *status)
{
    const Case *c = run->spec.c;
    Plan plan;
    Start start;
    if (!plan_run(c, run->spec.team, run->options.is_level, &plan, status) ||
        !resources_suffice(c, &plan.resources, status) || !claim_folder(run, status) ||
        !choose_start(run, &start, status)) {
        return false;
    }
    if (start == ALREADY_FINISHED) {
        summary->was_finished = true;
        log_say(&run->log, LOG_NOTE, "%s, nx = %lld: already finished; nothing to do.",
                c->scenario_name, (long long)c->nx);
        if (team_leads(run->spec.team)) {
            tidy_up(run, status);
        }
        return team_agree(run->spec.team, status);
    }
    plan_announce(c, run->spec.team, &plan, &run->log);
    run->solver = solver_create(c, run->spec.team, plan.resources, plan.reference, status);
    run->restart = (Restart){.spec = &run->spec, .solver = run->solver, .recorder = &run->recorder};
    return run->solver &&
           recorder_init(&run->recorder, &run->spec, &plan, run->solver, &run->log,
                         c->save_netcdf || run->options.for_figures, status) &&
           (start == FROM_CHECKPOINT ? resume : begin_afresh)(run, status) &&
           integrate(run, status) && conclude(run, summary, status);
}

/* After a failure too, what was recorded is kept readable, and the log has the reason. */
static void release(Run *run, Status *status)
{
    Status closing = {.code = status->stranded ? STATUS_FAILED : STATUS_OK,
                      .stranded = status->stranded};
    recorder_free(&run->recorder, &closing);
    restart_close(&run->restart, &closing);
    status->stranded = closing.stranded;
    if (!status_ok(status)) {
        log_say(&run->log, LOG_DETAIL, "%s%s",
                status->code == STATUS_STOPPED ? "" : "error: ", status->message);
        log_flush(&run->log, status);
    }
    lock_release(&run->lock);
    solver_free(run->solver);
    text_free(&run->log.waiting);
    run_spec_free(&run->spec);
}

bool run_case(const Case *c, const Team *team, const RunOptions *options, RunSummary *summary,
              Status *status)
{
    *summary = (RunSummary){0};
    Run run = {.options = *options,
               .log = {.observer = options->observer, .speaks = team_leads(team)}};
    run_spec_init(&run.spec, c, team, options->is_level, status);
    if (team_agree(team, status)) {
        carry_out(&run, summary, status);
    }
    release(&run, status);
    return status_ok(status);
}
