#include "study/ensemble/ensemble.h"

#include <inttypes.h>
#include <stdlib.h>

#include "parallel/dispatch.h"
#include "run/claim.h"
#include "run/pinning.h"
#include "run/preflight.h"
#include "run/time_limits.h"
#include "study/ensemble/ensemble_map.h"
#include "study/ensemble/ensemble_report.h"
#include "study/ensemble/ensemble_tables.h"
#include "study/ensemble/ensemble_warnings.h"
#include "study/ensemble/member_run.h"

/* One attempt at an ensemble. */
typedef struct {
    EnsemblePlan *plan;
    const Team *team;
    EnsembleOptions options;
    Log log;
    Claim claim;
    MemberStore store;
    MemberGroups groups;
    Dispatcher dispatcher;
    TimeLimits limits;
    Status *status;
} Attempt;

/* Whether this rank has a reason of its own to halt the ensemble. It also flushes the journal from
 * time to time, and shows the progress. */
static bool wants_halt(Attempt *attempt)
{
    const Request request = time_limits_request(&attempt->limits, 0);
    if (request == REQUEST_SYNC || request == REQUEST_CHECKPOINT) {
        const double begun = wall_clock();
        journal_flush(&attempt->store.journal, attempt->status);
        claim_look(&attempt->claim, attempt->status);
        time_limits_met(&attempt->limits, request, begun);
    }
    if (attempt->options.progress && team_leads(attempt->team)) {
        const int64_t members = attempt->plan->ensemble->members;
        attempt->options.progress(attempt->options.observer.context,
                                  members - attempt->store.missing + attempt->dispatcher.finished,
                                  members);
    }
    return request == REQUEST_STOP || !status_ok(attempt->status);
}

static bool should_stop(void *context)
{
    Attempt *attempt = context;
    return dispatch_attend(&attempt->dispatcher, attempt->status) || wants_halt(attempt);
}

/* Each group runs the members that it is handed, until all are done or one rank calls a halt. */
static void work(Attempt *attempt, MemberRunner *runner, const int64_t *queue, Status *status)
{
    Dispatcher *dispatcher = &attempt->dispatcher;
    for (int64_t task;
         (task = dispatch_next(dispatcher, wants_halt(attempt), status)) != TASK_NO_MORE;) {
        if (task != TASK_NOT_YET && runner_run(runner, queue[task], status)) {
            dispatch_finish(dispatcher, status);
        }
    }
}

/* Returns whether all the missing members were run. */
static bool run_members(Attempt *attempt, Status *status)
{
    const MemberStore *store = &attempt->store;
    int64_t *queue = allocate((size_t)store->missing, sizeof *queue, status);
    for (int64_t member = 0, task = 0; queue && task < store->missing; member++) {
        if (store->holders[member] == HELD_NOWHERE) {
            queue[task++] = member;
        }
    }
    MemberRunner runner = {attempt->plan, &attempt->groups, &store->journal, should_stop,
                           .context = attempt};
    runner_open(&runner, status);
    Dispatcher *dispatcher = &attempt->dispatcher;
    if (team_agree(attempt->team, status) && queue &&
        dispatch_open(dispatcher, attempt->team, &attempt->groups.team, attempt->groups.count,
                      store->missing, status)) {
        work(attempt, &runner, queue, status);
        dispatch_close(dispatcher, status);
    }
    runner_close(&runner);
    free(queue);
    return team_agree_patiently(attempt->team, status) &&
           team_broadcast(attempt->team, &dispatcher->finished, sizeof dispatcher->finished,
                          status) &&
           dispatcher->finished == store->missing;
}

static bool compute(Attempt *attempt, Status *status)
{
    MemberStore *store = &attempt->store;
    const Path journal = ensemble_path(attempt->plan, ENSEMBLE_JOURNAL);
    const int64_t members = attempt->plan->ensemble->members;
    attempt->limits =
        time_limits_start(attempt->plan->base, attempt->options.started, attempt->options.stop);
    if (run_members(attempt, status)) {
        return store_refresh(store, status) &&
               (store->missing == 0 ||
                status_fail(status, STATUS_FAILED,
                            "%" PRId64 " members did not reach %s whole; run again to repeat them",
                            store->missing, journal.text));
    }
    const int64_t finished = attempt->dispatcher.finished;
    if (status_ok(status) && journal_share(&store->journal, attempt->team, status)) {
        status_record(status, STATUS_STOPPED,
                      "stopped with %" PRId64 " of the %" PRId64 " members done, which %s keeps; "
                      "run again to go on%s",
                      members - store->missing + finished, members, journal.text,
                      finished > 0 ? ""
                                   : ". This attempt finished none, and a member that is stopped "
                                     "begins again, so give the next attempt more time");
    }
    return false;
}

static void announce(Attempt *attempt)
{
    const EnsemblePlan *plan = attempt->plan;
    const Ensemble *ensemble = plan->ensemble;
    const Resources *resources = &attempt->groups.resources;
    Log *log = &attempt->log;
    log_say(log, LOG_NOTE,
            "%s: %" PRId64 " %s of %" PRId64 " cells, %d at a time on %d rank%s x %d thread%s, %s "
            "kernels",
            plan->base->scenario_name, ensemble->members,
            ensemble->scenarios ? "scenarios" : "members", plan->base->nx, attempt->groups.count,
            plan->team->size, plan->team->size == 1 ? "" : "s", resources->threads_granted,
            resources->threads_granted == 1 ? "" : "s", resources->vectors->name);
    Text draws = {0};
    ensemble_describe_draws(ensemble, false, &draws);
    log_say_lines(log, LOG_NOTE, text_string(&draws));
    text_free(&draws);
    log_say_lines(log, LOG_NOTE, plan->base->notes);
    log_say_lines(log, LOG_NOTE, ensemble->notes);
    log_say_lines(log, LOG_WARNING, plan->base->warnings);
    log_say_lines(log, LOG_WARNING, text_string(&plan->warnings));
    warn_of_cut_threads(resources, log);
    warn_of_pinning(resources, log);
    const double free_bytes = folder_free_bytes(plan->base->output_dir);
    if (2 * ensemble_bytes(plan) > free_bytes) {
        log_say(log, LOG_WARNING,
                "the ensemble needs up to %s while it runs, but the disk of %s has %s free; "
                "lengthen gauge_interval, or ask for fewer members",
                bytes_word(2 * ensemble_bytes(plan)).text, plan->base->output_dir,
                bytes_word(free_bytes).text);
    }
    if (attempt->store.missing < ensemble->members) {
        log_say(log, LOG_NOTE, "Keeping the %" PRId64 " members that are done.",
                ensemble->members - attempt->store.missing);
    }
}

/* From here on the files of this name are this attempt's. */
static bool take_over_files(Attempt *attempt, Status *status)
{
    Log *log = &attempt->log;
    if (team_leads(attempt->team) && lock_sign(&attempt->claim.lock, status)) {
        log->path = ensemble_path(attempt->plan, ENSEMBLE_LOG);
        log_say(log, LOG_DETAIL, "amerta-mpi " AMERTA_VERSION ", with the ensemble:");
        log_say_lines(log, LOG_DETAIL, attempt->plan->description.data);
        log_flush(log, status);
    }
    return team_agree(attempt->team, status);
}

/* Groups are formed twice: first to refuse what cannot fit before a file is touched, and then for
 * the members that are left to run. */
static bool prepare(Attempt *attempt, Status *status)
{
    const EnsemblePlan *plan = attempt->plan;
    const bool restart = attempt->options.restart;
    const int64_t members = plan->ensemble->members;
    if (!ensemble_group_ranks(plan, members, &attempt->groups, status) ||
        !claim_files(&attempt->claim, restart, &attempt->log, status) ||
        !store_open(&attempt->store, attempt->plan, restart, &attempt->log, status)) {
        return false;
    }
    if (attempt->store.missing < attempt->groups.count) {
        team_close(&attempt->groups.team);
        if (!ensemble_group_ranks(plan, attempt->store.missing, &attempt->groups, status)) {
            return false;
        }
    }
    announce(attempt);
    return take_over_files(attempt, status);
}

/* On rank 0 alone. The journal goes last, so that a kill at any moment loses no member. */
static void publish(Attempt *attempt, const EnsembleResults *results, Text *report, Status *status)
{
    const EnsemblePlan *plan = attempt->plan;
    if (!ensemble_tables_write(&attempt->store, results, status) ||
        !ensemble_map_write(plan, results, &attempt->log, status) ||
        !file_commit(ensemble_path(plan, ENSEMBLE_PARTIAL).text,
                     ensemble_path(plan, ENSEMBLE_RESULT).text, status)) {
        return;
    }
    Status removal = {0};
    if (!file_remove(ensemble_path(plan, ENSEMBLE_JOURNAL).text, &removal)) {
        log_say(&attempt->log, LOG_WARNING, "%s; it is no longer needed", removal.message);
    }
    Text warnings = {0};
    ensemble_warnings(&attempt->store, results, &warnings);
    log_say_lines(&attempt->log, LOG_WARNING, text_string(&warnings));
    text_free(&warnings);
    ensemble_report(&attempt->store, results, report);
    log_say_lines(&attempt->log, LOG_DETAIL, text_string(report));
}

/* On rank 0 alone. A lost member only thins a sample, but a lost scenario is a missing answer. */
static void judge(const MemberStore *store, const EnsembleResults *results, Status *status)
{
    const Ensemble *ensemble = store->plan->ensemble;
    const Census census = census_of(store);
    if (ensemble->scenarios && census.lost > 0) {
        status_record(status, STATUS_FAILED,
                      "%" PRId64 " of the %" PRId64 " scenarios failed; the others are whole",
                      census.lost, ensemble->members);
    } else if (census.lost == ensemble->members) {
        status_record(status, STATUS_FAILED, "no member has results. Member 0: %s",
                      results_reason(results, 0));
    }
}

static bool conclude(Attempt *attempt, Text *report, Status *status)
{
    EnsembleResults results = {0};
    if (claim_confirm(&attempt->claim, status) &&
        ensemble_file_write(&attempt->store, &results, status) &&
        store_close_files(&attempt->store, status) && claim_confirm(&attempt->claim, status) &&
        team_leads(attempt->team)) {
        publish(attempt, &results, report, status);
        judge(&attempt->store, &results, status);
    }
    ensemble_results_free(&results);
    return team_agree_patiently(attempt->team, status);
}

bool ensemble_run(EnsemblePlan *plan, const EnsembleOptions *options, Text *report, Status *status)
{
    Attempt attempt = {
        .plan = plan,
        .team = plan->team,
        .options = *options,
        .log = {.observer = options->observer, .speaks = team_leads(plan->team)},
        .claim = {plan->team, plan->base->output_dir, .stem = ensemble_path(plan, ENSEMBLE_STEM)},
        .groups.team = {.comm = MPI_COMM_NULL, .status_comm = MPI_COMM_NULL},
        .status = status};
    if (prepare(&attempt, status) && compute(&attempt, status)) {
        conclude(&attempt, report, status);
    }
    Status closing = {.code = status->stranded ? STATUS_FAILED : STATUS_OK,
                      .stranded = status->stranded};
    store_close_files(&attempt.store, &closing);
    store_free(&attempt.store);
    if (!status_ok(status)) {
        log_say(&attempt.log, LOG_DETAIL, "%s%s",
                status->code == STATUS_STOPPED ? "" : "error: ", status->message);
    }
    if (!attempt.claim.is_lost) {
        log_flush(&attempt.log, &closing); /* the log is not worth failing for */
    }
    lock_release(&attempt.claim.lock);
    if (!status->stranded) {
        team_close(&attempt.groups.team);
    }
    text_free(&attempt.log.waiting);
    return status_ok(status);
}
