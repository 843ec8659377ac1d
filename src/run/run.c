#include "run/run.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "run/preflight.h"
#include "run/session.h"
#include "solver/estimate.h"
#include "solver/setup.h"

/* Seconds that a restart waits for the ranks of a killed attempt to die and let go of the lock. */
static const double RESTART_PATIENCE = 5;

typedef enum { FROM_BEGINNING, FROM_CHECKPOINT, ALREADY_FINISHED } Start;

Path run_path(const Case *c, bool is_level, const char *suffix)
{
    char ending[64];
    if (is_level) {
        snprintf(ending, sizeof ending, "_nx%" PRId64 "%s", c->nx, suffix);
    }
    return path_in(c->output_dir, c->name, is_level ? ending : suffix);
}

typedef enum { NO_CASE, THIS_CASE, ANOTHER_CASE } Origin;

/* Whose result or checkpoint a file is. One that does not open is nobody's. */
static Origin origin_of(const Case *c, bool is_level, const Team *team, const char *path,
                        Status *status)
{
    Status attempt = {0};
    Dataset *file = dataset_open(team, path, &attempt);
    char *stored = file ? dataset_get_text(file, "case_identity") : NULL;
    Text identity = {0};
    restart_identity(c, is_level, &identity);
    const Origin origin = !stored                                       ? NO_CASE
                          : strcmp(stored, text_string(&identity)) == 0 ? THIS_CASE
                                                                        : ANOTHER_CASE;
    free(stored);
    text_free(&identity);
    dataset_close(file, &attempt);
    if (attempt.stranded) {
        *status = attempt;
    }
    return status_ok(&attempt) ? origin : NO_CASE;
}

bool run_result_matches(const Case *c, bool is_level, const Team *team, const char *path,
                        Status *status)
{
    return origin_of(c, is_level, team, path, status) == THIS_CASE;
}

static bool claim_folder(Run *run, Status *status)
{
    if (team_leads(run->team) && folder_make(run->c->output_dir, status)) {
        const LockResult result = lock_take(&run->lock, path_of(run, ".lock").text,
                                            run->options.restart ? RESTART_PATIENCE : 0, status);
        if (result == LOCK_BUSY) {
            status_record(status, STATUS_BAD_INPUT,
                          "another run is already writing %s; wait for it, or choose another "
                          "scenario_name or output folder",
                          path_of(run, ".*").text);
        } else if (result == LOCK_UNSUPPORTED) {
            log_say(&run->log, LOG_WARNING,
                    "%s has no file locks, so a second run with this name would not be refused",
                    run->c->output_dir);
        }
    }
    status->code = status_ok(status) ? STATUS_OK : STATUS_BAD_INPUT; /* nothing is written yet */
    return team_agree(run->team, status);
}

/* The last line of the log of a finished run: the only trace of one that saves no NetCDF file. */
static Word finished_line(const Run *run)
{
    Word line;
    snprintf(line.text, sizeof line.text, "finished case %016" PRIx64,
             hash_string(text_string(&run->identity)));
    return line;
}

static bool choose_start(Run *run, Start *start, Status *status)
{
    *start = FROM_BEGINNING;
    if (!run->options.restart) {
        return true;
    }
    const bool has_result =
        run->c->save_netcdf && run_result_matches(run->c, run->options.is_level, run->team,
                                                  path_of(run, RESULT_SUFFIX).text, status);
    /* A sweep always restarts, and replaces whatever another case left of a level. */
    const Path checkpoint = path_of(run, CHECKPOINT_SUFFIX);
    const bool stale = run->options.is_level &&
                       origin_of(run->c, true, run->team, checkpoint.text, status) == ANOTHER_CASE;
    if (team_leads(run->team)) {
        const bool has_checkpoint = !stale && file_exists(checkpoint.text);
        const bool under_way = has_checkpoint && file_exists(path_of(run, PARTIAL_SUFFIX).text);
        const bool finished =
            run->c->save_netcdf ? has_result && !under_way
                                : log_ends_with(path_of(run, ".log").text, finished_line(run).text);
        *start = finished ? ALREADY_FINISHED : has_checkpoint ? FROM_CHECKPOINT : FROM_BEGINNING;
    }
    return status_ok(status) && team_broadcast(run->team, start, sizeof *start, status);
}

static bool open_log(Run *run, Status *status)
{
    run->log.path = path_of(run, ".log");
    log_say(&run->log, LOG_DETAIL, "amerta-mpi " AMERTA_VERSION ", with the case:");
    log_say_lines(&run->log, LOG_DETAIL, text_string(&run->description));
    log_flush(&run->log, status);
    return team_agree(run->team, status);
}

static bool begin_afresh(Run *run, Status *status)
{
    if (team_leads(run->team)) {
        const Path checkpoint = path_of(run, CHECKPOINT_SUFFIX);
        if (file_exists(checkpoint.text)) {
            log_say(&run->log, LOG_WARNING, "starting from the beginning; %s %s",
                    run->options.restart ? "another case had left"
                                         : "--restart would have gone on from",
                    checkpoint.text);
        } else if (run->options.restart) {
            log_say(&run->log, LOG_NOTE, "No checkpoint: starting from the beginning.");
        }
        if (restart_discard(run, status)) {
            file_remove(run->gauges.path.text, status);
        }
    }
    return open_log(run, status) && (!run->stores_records || recorder_create_file(run, status)) &&
           recorder_start(run, status);
}

static bool resume(Run *run, Status *status)
{
    if (!restart_load(run, status)) {
        return false;
    }
    log_say(&run->log, LOG_NOTE, "Resuming from the checkpoint at t = %g s, step %lld.",
            run->solver->clock.time, (long long)run->solver->clock.steps);
    return open_log(run, status) && restart_reopen_files(run, status);
}

static double checkpoint_bytes(const Run *run)
{
    const int64_t safe = run->c->format == FORMAT_NETCDF4 ? run->archive.records : run->records;
    const double unsafe = run->stores_records ? (double)(run->records - safe) : 0;
    return (double)run->c->nx * (double)bytes_per_cell(run->c) +
           unsafe * record_bytes(run->c, run->features);
}

static bool meet(Run *run, Request request, Status *status)
{
    const double begun = wall_clock();
    if (request == REQUEST_SYNC ? recorder_sync(run, status) : restart_save(run, status)) {
        log_flush(&run->log, status);
    }
    watch_met(&run->watch, request, begun);
    run->solver->seconds[PHASE_OUTPUT] += wall_clock() - begun;
    return team_agree(run->team, status);
}

/* The time loop. It ends at t_final, at a request to stop, or on a failure. */
static bool integrate(Run *run, Status *status)
{
    Solver *solver = run->solver;
    const Observer *observer = &run->options.observer;
    run->watch = watch_start(run->c, run->options.started, run->options.stop);
    for (Request request = REQUEST_NONE; request != REQUEST_STOP && !solver_is_done(solver);) {
        request = watch_request(&run->watch, checkpoint_bytes(run));
        if (!recorder_before_step(run, status) || !solver_step(solver, &request, status) ||
            !recorder_after_step(run, status)) {
            return false;
        }
        if (request != REQUEST_NONE && !solver_is_done(solver) && !meet(run, request, status)) {
            return false;
        }
        if (observer->progress && team_leads(run->team)) {
            observer->progress(observer->context, solver->clock.time / run->c->t_final,
                               solver->clock.time, solver->clock.steps);
        }
    }
    return true;
}

/* What remains once a run counts as finished. A kill may have cut it short, so it can be done
 * twice. */
static bool tidy_up(Run *run, Status *status)
{
    const char *gauges = run->gauges.path.text;
    return file_exists(path_of(run, PARTIAL_SUFFIX).text) ||
           ((!file_exists(gauges) ||
             file_commit(gauges, path_of(run, "_gauges.csv").text, status)) &&
            restart_discard(run, status));
}

static bool publish(Run *run, const RunSummary *summary, Status *status)
{
    const Path partial = path_of(run, PARTIAL_SUFFIX);
    log_say_lines(&run->log, LOG_DETAIL, text_string(&summary->report));
    if ((run->c->save_csv && !metrics_write_csv(run, summary->seconds, status)) ||
        !(run->stores_records ? file_commit(partial.text, summary->result.text, status)
                              : file_remove(partial.text, status))) {
        return false;
    }
    log_say(&run->log, LOG_DETAIL, "%s", finished_line(run).text);
    return log_flush(&run->log, status) && tidy_up(run, status);
}

static bool conclude(Run *run, RunSummary *summary, Status *status)
{
    summary->clock = run->solver->clock;
    summary->final = run->latest;
    if (!metrics_seconds(run, summary->seconds, status) ||
        !recorder_finish(run, summary->seconds, status) || !results_close(&run->archive, status)) {
        return false;
    }
    if (!solver_is_done(run->solver)) {
        return status_fail(status, STATUS_STOPPED,
                           "stopped at t = %g s of %g s, with the checkpoint %s; run again with "
                           "--restart to go on",
                           summary->clock.time, run->c->t_final,
                           path_of(run, CHECKPOINT_SUFFIX).text);
    }
    warn_of_waves_at_ends(&run->solver->reference, run->c->t_final, &run->log);
    if (run->stores_records) {
        summary->result = path_of(run, run->c->save_netcdf ? RESULT_SUFFIX : ".figures.nc");
    }
    metrics_report(run, summary->seconds, &summary->report);
    if (team_leads(run->team)) {
        publish(run, summary, status);
    }
    return team_agree(run->team, status);
}

static bool carry_out(Run *run, RunSummary *summary, Status *status)
{
    const Case *c = run->c;
    Plan plan;
    Start start;
    if (!plan_run(c, run->team, run->options.is_level, &plan, status) ||
        !resources_suffice(c, &plan.resources, status) || !claim_folder(run, status) ||
        !choose_start(run, &start, status)) {
        return false;
    }
    if (start == ALREADY_FINISHED) {
        summary->was_finished = true;
        log_say(&run->log, LOG_NOTE, "%s, nx = %lld: already finished; nothing to do.",
                c->scenario_name, (long long)c->nx);
        if (team_leads(run->team)) {
            tidy_up(run, status);
        }
        return team_agree(run->team, status);
    }
    plan_announce(c, run->team, &plan, &run->log);
    run->schedule = plan.schedule;
    run->features = plan.features;
    run->solver = solver_create(c, run->team, plan.resources, plan.reference, status);
    return run->solver && (start == FROM_CHECKPOINT ? resume : begin_afresh)(run, status) &&
           integrate(run, status) && conclude(run, summary, status);
}

/* After a failure too, what was recorded is kept readable, and the log has the reason. */
static void release(Run *run, Status *status)
{
    Results *files[] = {&run->results, &run->archive};
    for (size_t k = 0; k < COUNT_OF(files); k++) {
        Status closing = {.code = status->stranded ? STATUS_FAILED : STATUS_OK,
                          .stranded = status->stranded};
        results_close(files[k], &closing);
        status->stranded = closing.stranded;
    }
    if (!status_ok(status)) {
        log_say(&run->log, LOG_DETAIL, "%s%s",
                status->code == STATUS_STOPPED ? "" : "error: ", status->message);
        log_flush(&run->log, status);
    }
    lock_release(&run->lock);
    solver_free(run->solver);
    text_free(&run->gauges.waiting);
    text_free(&run->log.waiting);
    text_free(&run->identity);
    text_free(&run->description);
}

bool run_case(const Case *c, const Team *team, const RunOptions *options, RunSummary *summary,
              Status *status)
{
    *summary = (RunSummary){0};
    Run run = {.c = c,
               .team = team,
               .options = *options,
               .log = {.observer = options->observer, .speaks = team_leads(team)},
               .stores_records = c->save_netcdf || options->for_figures,
               .gauges = {.path = run_path(c, options->is_level, "_gauges.partial.csv")}};
    restart_identity(c, options->is_level, &run.identity);
    case_describe(c, &run.description);
    text_complete(&run.identity, status);
    text_complete(&run.description, status);
    if (team_agree(team, status)) {
        carry_out(&run, summary, status);
    }
    release(&run, status);
    return status_ok(status);
}
