#include "run/run.h"

#include "run/claim.h"
#include "run/closing_figures.h"
#include "run/intact_run.h"
#include "run/leftovers.h"
#include "run/output_tables.h"
#include "run/pinning.h"
#include "run/restart.h"
#include "run/steady_news.h"
#include "run/time_limits.h"

typedef struct {
    RunSpec spec;
    RunOptions options;
    Claim claim;
    Log log;
    TimeLimits limits;
    SteadyNews steady_news;
    Solver *solver;
    Recorder recorder;
    Restart restart;
    SteadyMemory steady; /* these two serve if the options bring none */
    IntactFlood intact;
    bool wants_checkpoint; /* at once, to keep that flood */
} Run;

bool run_result_matches(const Case *c, bool is_level, const Team *team, const char *path,
                        Status *status)
{
    RunSpec spec;
    run_spec_init(&spec, c, team, is_level, status);
    const bool matches = team_agree(team, status) && leftovers_hold_result(&spec, path, status);
    run_spec_free(&spec);
    return matches;
}

/* From here on the files of this name are this run's. */
static bool take_over_files(Run *run, Status *status)
{
    if (team_leads(run->spec.team) && lock_sign(&run->claim.lock, status)) {
        run->log.path = run_file(&run->spec, LOG_SUFFIX);
        log_say(&run->log, LOG_DETAIL, "amerta-mpi " AMERTA_VERSION ", with the case:");
        log_say_lines(&run->log, LOG_DETAIL, text_string(&run->spec.description));
        if (log_flush(&run->log, status)) {
            file_flush(run->log.path.text, status);
        }
    }
    return team_agree(run->spec.team, status);
}

static bool clear_the_way(Run *run, const char *passed_over, Status *status)
{
    if (passed_over) {
        log_say(&run->log, LOG_WARNING, "starting from the beginning; %s %s", passed_over,
                run_file(&run->spec, CHECKPOINT_SUFFIX).text);
    } else if (run->options.restart && !run->options.is_level && !run->spec.c->without_failure) {
        log_say(&run->log, LOG_NOTE, "No checkpoint: starting from the beginning.");
    }
    if (take_over_files(run, status) && team_leads(run->spec.team) &&
        restart_discard(&run->spec, status)) {
        file_remove(run_file(&run->spec, GAUGES_PARTIAL_SUFFIX).text, status);
    }
    return team_agree(run->spec.team, status);
}

static bool resume(Run *run, Status *status)
{
    if (!restart_load(&run->restart, status)) {
        return false;
    }
    log_say(&run->log, LOG_NOTE, "Resuming from the checkpoint at t = %g s, step %lld.",
            run->solver->clock.time, (long long)run->solver->clock.steps);
    if (scheme_has_changed(run->spec.c, run->recorder.version)) {
        log_say(&run->log, LOG_WARNING,
                "this run was begun with an earlier channel scheme, and goes on with the present "
                "one. For a result of one scheme, run it without --restart");
    }
    return take_over_files(run, status) && restart_reopen_files(&run->restart, status);
}

/* Once the run is under way, the log is not worth ending it for. */
static void flush_log(Run *run)
{
    Status attempt = {0};
    log_flush(&run->log, &attempt);
    if (!status_ok(&attempt)) {
        run->log.path = (Path){0};
        log_forgive(&run->log, &attempt);
    }
}

static bool serve_request(Run *run, Request request, Status *status)
{
    const double begun = wall_clock();
    if (claim_confirm(&run->claim, status) &&
        (request == REQUEST_SYNC ? recorder_sync(&run->recorder, status)
                                 : restart_save(&run->restart, status))) {
        flush_log(run);
    }
    time_limits_met(&run->limits, request, begun);
    run->solver->seconds[PHASE_OUTPUT] += wall_clock() - begun;
    return team_agree(run->spec.team, status);
}

/* Takes the next sample if one is due, and otherwise a time step. There may be many samples in a
 * step, so both cases reduce the request over the ranks. */
static bool advance(Run *run, Request *request, Status *status)
{
    if (!recorder_is_due(&run->recorder)) {
        return recorder_before_step(&run->recorder, status) &&
               solver_step(run->solver, request, status) &&
               recorder_after_step(&run->recorder, status);
    }
    int strongest = (int)*request;
    const bool taken = recorder_take_due(&run->recorder, status) &&
                       team_reduce(run->spec.team, &strongest, 1, MPI_INT, MPI_MAX, status);
    *request = (Request)strongest;
    return taken;
}

/* What this rank asks of the team in the next step. */
static Request next_request(Run *run, CheckpointSizes sizes)
{
    const Overseer *overseer = run->options.overseer;
    if (overseer) {
        return overseer->should_stop(overseer->context) ? REQUEST_STOP : REQUEST_NONE;
    }
    const Request request = time_limits_request(&run->limits, restart_bytes(&run->restart, sizes));
    const Request least = run->wants_checkpoint ? REQUEST_CHECKPOINT : REQUEST_NONE;
    run->wants_checkpoint = false;
    return request > least ? request : least;
}

/* The time loop. It ends at t_final, at a request to stop, or on a failure. */
static bool integrate(Run *run, Status *status)
{
    Solver *solver = run->solver;
    const Observer *observer = &run->options.observer;
    const Overseer *overseer = run->options.overseer;
    run->limits = time_limits_start(run->spec.c, run->limits.started, run->options.stop);
    const CheckpointSizes sizes = restart_sizes(&run->restart);
    for (Request request = REQUEST_NONE; request != REQUEST_STOP && !solver_is_done(solver);) {
        request = next_request(run, sizes);
        if ((overseer && !overseer->before_step(overseer->context, &run->restart, status)) ||
            !advance(run, &request, status)) {
            return false;
        }
        if (request != REQUEST_NONE && !overseer && !solver_is_done(solver) &&
            !serve_request(run, request, status)) {
            return false;
        }
        if (observer->progress && team_leads(run->spec.team)) {
            const double share = solver->clock.time / run->spec.c->t_final;
            observer->progress(observer->context,
                               run->spec.c->without_failure ? 0.5 + 0.5 * share : share,
                               solver->clock.time, solver->clock.steps);
        }
    }
    return true;
}

/* Renames the gauge file and removes the checkpoint, once the result has its final name. A kill may
 * have interrupted this, so it is safe to repeat. On rank 0 alone. */
static void tidy_up(Run *run)
{
    Status attempt = {0};
    const Path gauges = run_file(&run->spec, GAUGES_PARTIAL_SUFFIX);
    if (file_exists(gauges.text) &&
        !file_commit(gauges.text, run_file(&run->spec, TABLE_SUFFIX[TABLE_GAUGES]).text,
                     &attempt)) {
        log_say(&run->log, LOG_WARNING, "%s; the gauges stay, complete, in %s", attempt.message,
                gauges.text);
    }
    Status removal = {0};
    if (!restart_discard(&run->spec, &removal)) {
        log_say(&run->log, LOG_WARNING, "%s; it is no longer needed", removal.message);
    }
}

/* Ends the log, and gives the result its name. On rank 0 alone. */
static void commit(Run *run, const RunSummary *summary, Status *status)
{
    log_say(&run->log, LOG_DETAIL, "%s", finished_line(&run->spec).text);
    flush_log(run);
    const Path partial = run_file(&run->spec, PARTIAL_SUFFIX);
    if (run->recorder.stores_records ? file_commit(partial.text, summary->result.text, status)
                                     : file_remove(partial.text, status)) {
        tidy_up(run);
    }
}

/* The lesser outputs go first, so that a run that counts as finished has tried them all. */
static bool publish(Run *run, const ClosingFigures *figures, const RunSummary *summary,
                    Status *status)
{
    const Team *team = run->spec.team;
    if (claim_confirm(&run->claim, status) && team_leads(team)) {
        log_say_lines(&run->log, LOG_DETAIL, text_string(&summary->report));
        Status attempt = {0};
        closing_figures_write(figures, &attempt);
        log_forgive(&run->log, &attempt);
    }
    if (status_ok(status) && claim_confirm(&run->claim, status) && team_leads(team)) {
        commit(run, summary, status);
    }
    return team_agree(team, status);
}

/* Gives an overseer, if there is one, the results of the run. */
static bool hand_over(Run *run, Status *status)
{
    const Overseer *overseer = run->options.overseer;
    if (overseer && !solver_is_done(run->solver)) {
        return status_fail(status, STATUS_STOPPED, "stopped at t = %g s, with its ensemble",
                           run->solver->clock.time);
    }
    if (overseer && overseer->take_results) {
        overseer->take_results(overseer->context, &run->recorder);
    }
    return true;
}

static bool conclude(Run *run, RunSummary *summary, Status *status)
{
    summary->clock = run->solver->clock;
    summary->final = run->recorder.tally.latest;
    if (!claim_confirm(&run->claim, status) ||
        !restart_total_seconds(&run->restart, summary->seconds, status) ||
        !recorder_finish(&run->recorder, summary->seconds, status) ||
        !restart_close(&run->restart, status) || !hand_over(run, status)) {
        return false;
    }
    if (!solver_is_done(run->solver)) {
        return status_fail(status, STATUS_STOPPED,
                           "stopped at t = %g s of %g s, with the checkpoint %s; run again with "
                           "--restart to go on",
                           summary->clock.time, run->spec.c->t_final,
                           run_file(&run->spec, CHECKPOINT_SUFFIX).text);
    }
    const ClosingFigures figures = {&run->recorder, summary->seconds};
    if (run->recorder.stores_records) {
        summary->result =
            run_file(&run->spec, run->spec.c->save_netcdf ? RESULT_SUFFIX : ".figures.nc");
    }
    closing_figures_report(&figures, &summary->report);
    return publish(run, &figures, summary, status);
}

static bool overseer_stops(void *context, const SteadyReport *so_far)
{
    (void)so_far;
    const Overseer *overseer = ((Run *)context)->options.overseer;
    return overseer->should_stop(overseer->context);
}

static bool make_solver(Run *run, const Plan *plan, bool will_resume, Status *status)
{
    const Case *c = run->spec.c;
    const Overseer *overseer = run->options.overseer;
    run->limits = time_limits_start(c, run->options.started, run->options.stop);
    const Beginning beginning = {
        will_resume,
        overseer ? (SteadyWatch){overseer_stops, run}
                 : steady_news_watch(&run->steady_news, &run->limits, &run->log),
        run->options.steady};
    run->solver = solver_create_for_run(c, run->spec.team, plan->resources, plan->reference,
                                        beginning, status);
    return run->solver;
}

/* Makes the solver and the recorder. Touches no file. */
static bool set_up(Run *run, const Plan *plan, bool will_resume, bool stores_records,
                   Status *status)
{
    const Overseer *overseer = run->options.overseer;
    make_solver(run, plan, will_resume, status);
    run->restart = (Restart){.spec = &run->spec, .solver = run->solver, .recorder = &run->recorder};
    const RunRole role = {overseer != NULL, overseer ? overseer->version : 0, run->options.intact};
    if (!run->solver || !recorder_init(&run->recorder, &run->spec, plan, run->solver, &run->log,
                                       stores_records, role, status)) {
        return false;
    }
    if (overseer) {
        recorder_share_samples(&run->recorder, overseer->take_sample, overseer->context,
                               overseer->keeps_files);
    }
    return true;
}

/* An overseer has checked the case, planned the resources and warned of those. */
static bool make_plan(const Run *run, Plan *plan, Status *status)
{
    const Case *c = run->spec.c;
    const Overseer *overseer = run->options.overseer;
    if (!overseer) {
        return plan_run(c, run->spec.team, run->options.is_level, plan, status) &&
               resources_suffice(c, &plan->resources, status);
    }
    plan->resources = overseer->resources;
    plan->resources.threads_cut = plan->resources.pinned_together = false;
    return plan_records(c, false, plan, status);
}

static bool carry_out_without_files(Run *run, Status *status)
{
    const Case *c = run->spec.c;
    Plan plan;
    if (!make_plan(run, &plan, status)) {
        return false;
    }
    plan.schedule =
        (Schedule){.gauges = plan.schedule.gauges}; /* the first and last records only */
    log_say_lines(&run->log, LOG_WARNING, c->warnings);
    const KeptState *past = run->options.overseer->past;
    if (!set_up(run, &plan, past != NULL, false, status) ||
        !(past ? restart_recall(&run->restart, past, status)
               : recorder_start(&run->recorder, status))) {
        return false;
    }
    if (c->steady_start) {
        steady_news_report(c, &run->solver->steady, &run->log);
    }
    return integrate(run, status) &&
           recorder_finish(&run->recorder, run->solver->seconds, status) && hand_over(run, status);
}

/* Whether the run has to come by its flood without failure itself. */
static bool owns_intact_flood(const Run *run)
{
    return run->options.intact == &run->intact;
}

/* The steady flow of both runs is found first. Were it sought between them, a stop in that search
 * would lose the first run, which has no checkpoint any more. */
static bool find_intact_flood(Run *run, const Plan *plan, const char *passed_over, Status *status)
{
    run->options.steady = &run->steady;
    run->options.started = run->options.started > 0 ? run->options.started : wall_clock();
    if (run->spec.c->steady_start && make_solver(run, plan, false, status)) {
        solver_free(run->solver);
        run->solver = NULL;
    }
    return status_ok(status) && clear_the_way(run, passed_over, status) &&
           intact_run(run_case, run->spec.c, run->spec.team, &run->options, status);
}

static bool begin_afresh(Run *run, const Plan *plan, const char *passed_over, Status *status)
{
    const Case *c = run->spec.c;
    if ((owns_intact_flood(run) && !find_intact_flood(run, plan, passed_over, status)) ||
        !set_up(run, plan, false, c->save_netcdf || run->options.for_figures, status)) {
        return false;
    }
    if (c->steady_start) {
        steady_news_report(c, &run->solver->steady, &run->log);
    }
    run->wants_checkpoint = owns_intact_flood(run) && c->checkpoint_interval > 0;
    return (owns_intact_flood(run) || clear_the_way(run, passed_over, status)) &&
           recorder_start(&run->recorder, status);
}

/* A checkpoint holds the flood without failure too. */
static bool take_up_again(Run *run, const Plan *plan, Status *status)
{
    const Case *c = run->spec.c;
    if (owns_intact_flood(run)) {
        intact_flood_open(&run->intact, c, run->spec.team, status);
    }
    return team_agree(run->spec.team, status) &&
           set_up(run, plan, true, c->save_netcdf || run->options.for_figures, status) &&
           resume(run, status);
}

static bool carry_out(Run *run, RunSummary *summary, Status *status)
{
    const Case *c = run->spec.c;
    Plan plan;
    Leftovers leftovers;
    run->claim = (Claim){run->spec.team, c->output_dir, .stem = run_file(&run->spec, "")};
    if (!make_plan(run, &plan, status) ||
        !claim_files(&run->claim, run->options.restart, &run->log, status) ||
        !leftovers_find(&run->spec, run->options.restart, &leftovers, status)) {
        return false;
    }
    if (leftovers.start == ALREADY_FINISHED) {
        summary->was_finished = true;
        log_say(&run->log, LOG_NOTE, "%s, nx = %lld: already finished; nothing to do.",
                c->scenario_name, (long long)c->nx);
        if (team_leads(run->spec.team) && log_says_finished(&run->spec)) {
            tidy_up(run);
        }
        return team_agree(run->spec.team, status);
    }
    plan_announce(c, run->spec.team, &plan, &run->log);
    warn_of_pinning(&plan.resources, &run->log);
    if (c->without_failure && !run->options.intact) {
        run->options.intact = &run->intact;
    }
    return (leftovers.start == FROM_CHECKPOINT
                ? take_up_again(run, &plan, status)
                : begin_afresh(run, &plan, leftovers.passed_over, status)) &&
           integrate(run, status) && conclude(run, summary, status);
}

/* After a failure too, what was recorded is kept readable, and the log has the reason. */
static void release(Run *run, Status *status)
{
    Status closing = {.code = status->stranded || run->claim.is_lost ? STATUS_FAILED : STATUS_OK,
                      .stranded = status->stranded};
    recorder_free(&run->recorder, &closing);
    restart_close(&run->restart, &closing);
    status->stranded = closing.stranded;
    if (!status_ok(status) && !run->claim.is_lost) {
        log_say(&run->log, LOG_DETAIL, "%s%s",
                status->code == STATUS_STOPPED ? "" : "error: ", status->message);
        log_flush(&run->log, status);
    }
    lock_release(&run->claim.lock);
    solver_free(run->solver);
    steady_memory_free(&run->steady);
    intact_flood_free(&run->intact);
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
    if (options->intact && !c->without_failure) { /* its checkpoints hold more than a plain run's */
        text_add(&run.spec.identity, "compared = true\n");
        text_complete(&run.spec.identity, status);
    }
    if (team_agree(team, status)) {
        if (options->overseer && !options->overseer->keeps_files) {
            carry_out_without_files(&run, status);
        } else {
            carry_out(&run, summary, status);
        }
    }
    release(&run, status);
    return status_ok(status);
}
