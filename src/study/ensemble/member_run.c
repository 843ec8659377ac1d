#include "study/ensemble/member_run.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "run/intact_run.h"
#include "run/run.h"

/* A drawn member fails once it has taken this many times the steps that its case should need, or
 * that a very short case would. Otherwise one absurd draw could hold up all ranks for days. */
static const double MOST_STEPS_OVER_ESTIMATE = 1000, LEAST_ESTIMATE = 200;

/* The common past is kept this often, so each member repeats fewer steps than this. Keeping it
 * costs about as much as a step, and only a group's first member does. */
enum { STEPS_PER_KEEP = 16 };

/* It is kept only where the node has this many times the memory that the runs need, as they may
 * also borrow each other's cells. */
static const double ROOM_FOR_PAST = 3;

/* One member while it runs. */
typedef struct {
    MemberRunner *runner;
    const RecordLayout *layout;
    const Team *group;
    int64_t member, samples;
    MemberFigures figures;
    Text verdict, warnings;
    uint64_t checksum; /* of what this rank has written */
    Status *disk;      /* the ensemble's own status */
} MemberRun;

static size_t head_length(const MemberRunner *runner)
{
    return team_leads(&runner->groups->team) ? (size_t)runner->plan->layout.head : 0;
}

bool runner_open(MemberRunner *runner, Status *status)
{
    const Team *group = &runner->groups->team;
    runner->partition = partition_of(runner->plan->base->nx, group->size, group->rank);
    runner->head = allocate(head_length(runner), sizeof(double), status);
    runner->cells = allocate((size_t)runner->partition.count, sizeof(double), status);
    const Resources *resources = &runner->groups->resources;
    if (ensemble_is_alike_until_breach(runner->plan->ensemble) &&
        ROOM_FOR_PAST * resources->memory_needed <= resources->memory) {
        runner->past_head = allocate(head_length(runner), sizeof(double), status);
    }
    return status_ok(status);
}

void runner_close(MemberRunner *runner)
{
    steady_memory_free(&runner->steady);
    for (int k = 0; k < MOST_INTACT_FLOODS; k++) {
        intact_flood_free(&runner->intact[k].flood);
    }
    free(runner->past.values);
    free(runner->past_head);
    free(runner->head);
    free(runner->cells);
}

static void fill(double *values, int64_t count)
{
    for (int64_t k = 0; k < count; k++) {
        values[k] = FILL_VALUE;
    }
}

static double or_fill(double value)
{
    return isfinite(value) ? value : FILL_VALUE;
}

static bool should_stop(void *context)
{
    const MemberRunner *runner = ((MemberRun *)context)->runner;
    return runner->should_stop(runner->context);
}

/* The ensemble itself gives the warnings about the input that all members share. Of the others, the
 * first sentence says what happened, and --member gives the advice that follows. */
static void note_message(void *context, LogLevel level, const char *text)
{
    MemberRun *run = context;
    const EnsemblePlan *plan = run->runner->plan;
    if (level == LOG_WARNING && !strstr(plan->base->warnings, text) &&
        !strstr(text_string(&plan->warnings), text) && !strstr(text, LATE_RISE_ADVICE)) {
        const char *end = strstr(text, ". ");
        text_add(&run->warnings, "%.*s\n", (int)(end ? (size_t)(end - text) : strlen(text)), text);
    }
}

/* Copies the samples that the kept past lacks. */
static void keep_samples(MemberRun *run)
{
    MemberRunner *runner = run->runner;
    for (int column = 0; column < GAUGE_COLUMNS && run->samples > runner->past_samples; column++) {
        const RecordItem *item = record_item(run->layout, ITEM_SERIES, column);
        for (int64_t gauge = 0; gauge < item->rows; gauge++) {
            const int64_t first = item->offset + gauge * item->columns + runner->past_samples;
            memcpy(runner->past_head + first, runner->head + first,
                   (size_t)(run->samples - runner->past_samples) * sizeof(double));
        }
    }
    runner->past_samples = run->samples;
}

static bool keep_past(MemberRun *run, Restart *state, Status *status)
{
    MemberRunner *runner = run->runner;
    const Solver *solver = state->solver;
    if (!runner->past_head || solver->clock.steps < runner->past.steps + STEPS_PER_KEEP ||
        !isnan(solver->forcings.dam.state.breach.start)) {
        return true;
    }
    if (!restart_keep(state, &runner->past, status)) {
        return false;
    }
    keep_samples(run);
    return true;
}

static bool limit_steps(void *context, Restart *state, Status *status)
{
    const Clock *clock = &state->solver->clock;
    const EnsemblePlan *plan = ((MemberRun *)context)->runner->plan;
    return plan->ensemble->scenarios ||
           (double)clock->steps <
               MOST_STEPS_OVER_ESTIMATE * fmax(plan->longest_steps, LEAST_ESTIMATE) ||
           status_fail(status, STATUS_FAILED,
                       "given up after %" PRId64 " steps, at t = %.6g s, as the case itself "
                       "needs about %.0f; its draws make the time step too short",
                       clock->steps, clock->time, plan->longest_steps);
}

static bool before_step(void *context, Restart *state, Status *status)
{
    return limit_steps(context, state, status) && keep_past(context, state, status);
}

/* A scenario that is shorter than the longest may end between two of the common times. */
static void take_sample(void *context, double time, const double *values)
{
    static const double SAME_TIME = 1e-6; /* of the interval */
    MemberRun *run = context;
    const int64_t sample = run->samples++;
    if (sample >= run->layout->samples ||
        fabs(time - record_time(run->layout, sample)) > SAME_TIME * run->layout->interval) {
        return;
    }
    for (int column = 0; column < GAUGE_COLUMNS; column++) {
        const RecordItem *item = record_item(run->layout, ITEM_SERIES, column);
        for (int64_t gauge = 0; gauge < item->rows; gauge++) {
            run->runner->head[item->offset + gauge * item->columns + sample] =
                values[gauge * GAUGE_COLUMNS + column];
        }
    }
}

static double misfit(const Observed *observed, bool of_discharge)
{
    double squares = 0, count = 0;
    for (size_t k = 0; k < observed->count; k++) {
        if ((observed->points[k].quantity == OBSERVED_DISCHARGE) == of_discharge) {
            const double error = observed->computed[k] - observed->points[k].value;
            squares += error * error;
            count++;
        }
    }
    return or_fill(sqrt(squares / count));
}

static void take_figures(MemberRun *run, const Recorder *recorder)
{
    const DamState *dam = &recorder->solver->forcings.dam.state;
    double *of = run->figures.of;
    of[FIGURE_DAM_DISCHARGE_MAX] = recorder->features & HAS_DAM ? dam->discharge_max : FILL_VALUE;
    of[FIGURE_BREACH_START] = or_fill(dam->breach.start);
    of[FIGURE_BREACH_WIDTH] = or_fill(dam->breach.width);
    of[FIGURE_BREACH_TIME] = or_fill(dam->breach.time);
    of[FIGURE_RMSE] = misfit(&recorder->observed, !run->layout->observes_water);
    if (record_item(run->layout, ITEM_FIGURE, FIGURE_RMSE_DISCHARGE)) {
        of[FIGURE_RMSE_DISCHARGE] = misfit(&recorder->observed, true);
    }
    for (size_t gauge = 0; gauge < recorder->peaks.count && team_leads(run->group); gauge++) {
        double peaks[PEAK_COLUMNS];
        gauge_peaks_row(&recorder->peaks, gauge, peaks);
        for (int column = 0; column < PEAK_COLUMNS; column++) {
            const RecordItem *item = record_item(run->layout, ITEM_PEAK, column);
            if (item) {
                run->runner->head[item->offset + (int64_t)gauge] = or_fill(peaks[column]);
            }
        }
    }
}

/* Each rank writes its own cells. Without a snapshot, they have no values. */
static void put_envelopes(MemberRun *run, const Snapshot *last, unsigned features)
{
    const MemberRunner *runner = run->runner;
    const Partition own = runner->partition;
    run->checksum = 0;
    for (size_t k = 0; k < run->layout->count && status_ok(run->disk); k++) {
        const RecordItem *item = &run->layout->items[k];
        if (item->kind != ITEM_ENVELOPE) {
            continue;
        }
        if (last && variable_is_stored((VariableId)item->source, features)) {
            snapshot_values(last, (VariableId)item->source, 0, own.count, runner->cells);
        } else {
            fill(runner->cells, own.count);
        }
        journal_put(runner->journal,
                    (JournalPart){run->member, item->offset + own.first, own.count}, runner->cells,
                    &run->checksum, run->disk);
    }
}

static void take_results(void *context, const Recorder *recorder)
{
    MemberRun *run = context;
    Snapshot last;
    recorder_snapshot(recorder, &last);
    late_rise_describe(&recorder->rise, last.c, &run->verdict);
    text_add(&run->verdict, "%s", run->verdict.length > 0 ? "\n" : "");
    take_figures(run, recorder);
    put_envelopes(run, &last, recorder->features);
}

static void clear_record(MemberRun *run)
{
    fill(run->figures.of, MEMBER_FIGURES);
    fill(run->runner->head, (int64_t)head_length(run->runner));
    text_free(&run->verdict);
}

/* Members with the same number are one case as long as the dam holds. It is never 0. */
static uint64_t number_of_intact_case(const MemberRun *run, const Case *c, Status *status)
{
    const Ensemble *ensemble = run->runner->plan->ensemble;
    if (!ensemble->scenarios) {
        return ensemble_varies_only_breach(ensemble) ? 1 : 1 + (uint64_t)run->member;
    }
    Case *intact = case_without_failure(c, status);
    Text identity = {0};
    if (intact) {
        intact->scenario_name = ensemble->base->scenario_name;
        case_identity(intact, &identity);
        text_complete(&identity, status);
    }
    const uint64_t number = hash_string(text_string(&identity)) | 1;
    text_free(&identity);
    free(intact);
    return number;
}

/* The member's flood without failure, which is computed unless it is kept; or NULL. Drawn members
 * share one or none, so only scenarios keep several. */
static IntactFlood *find_intact_flood(MemberRun *run, const Case *c, RunOptions options,
                                      Status *status)
{
    MemberRunner *runner = run->runner;
    const uint64_t number = number_of_intact_case(run, c, status);
    if (!team_agree(run->group, status)) {
        return NULL;
    }
    for (int k = 0; k < MOST_INTACT_FLOODS; k++) {
        if (runner->intact[k].number == number) {
            return &runner->intact[k].flood;
        }
    }
    const int64_t slots = runner->plan->ensemble->scenarios ? MOST_INTACT_FLOODS : 1;
    KeptFlood *kept = &runner->intact[runner->intact_runs++ % slots];
    const Overseer overseer = {.resources = runner->groups->resources,
                               .should_stop = should_stop,
                               .before_step = limit_steps,
                               .context = run};
    options.overseer = &overseer;
    options.observer = (Observer){0};
    options.intact = &kept->flood;
    kept->number = intact_run(run_case, c, run->group, &options, status) ? number : 0;
    return kept->number == number ? &kept->flood : NULL;
}

static void solve(MemberRun *run, const Case *c, Status *outcome)
{
    MemberRunner *runner = run->runner;
    const Ensemble *ensemble = runner->plan->ensemble;
    const bool has_past = runner->past.steps > 0;
    if (has_past) {
        memcpy(runner->head, runner->past_head, head_length(runner) * sizeof(double));
        run->samples = runner->past_samples;
    }
    const Overseer overseer = {.keeps_files = ensemble->scenarios != NULL,
                               .resources = runner->groups->resources,
                               .version = run->layout->version,
                               .past = has_past ? &runner->past : NULL,
                               .should_stop = should_stop,
                               .before_step = before_step,
                               .take_sample = take_sample,
                               .take_results = take_results,
                               .context = run};
    RunOptions options = {.observer = {note_message, NULL, run},
                          .overseer = &overseer,
                          .steady = ensemble_varies_only_breach(ensemble) ? &runner->steady : NULL};
    if (c->without_failure) {
        options.intact = find_intact_flood(run, c, options, outcome);
    }
    if (status_ok(outcome)) {
        RunSummary summary;
        run_case(c, run->group, &options, &summary, outcome);
        text_free(&summary.report);
    }
}

static void put_head(MemberRun *run)
{
    double *head = run->runner->head;
    memcpy(head, run->figures.of, sizeof run->figures.of);
    text_add(&run->verdict, "%s", text_string(&run->warnings));
    Span lines = span_of(text_string(&run->verdict));
    lines.end -= !span_empty(lines); /* the last newline */
    char *reason = (char *)(head + record_item(run->layout, ITEM_REASON, 0)->offset);
    memset(reason, 0, REASON_ROOM);
    memcpy(reason, lines.begin, utf8_prefix(lines, REASON_ROOM - 1));
    if (text_complete(&run->warnings, run->disk) && text_complete(&run->verdict, run->disk)) {
        journal_put(run->runner->journal, (JournalPart){run->member, 0, run->layout->head}, head,
                    &run->checksum, run->disk);
    }
}

static bool put_record(MemberRun *run, MemberStatus verdict, Status *status)
{
    run->figures.of[FIGURE_FINGERPRINT] = member_fingerprint(run->runner->plan, run->member);
    run->figures.of[FIGURE_STATUS] = verdict;
    if (team_leads(run->group)) {
        put_head(run);
    }
    if (team_agree_patiently(run->group, status) &&
        team_reduce(run->group, &run->checksum, 1, MPI_UINT64_T, MPI_SUM, status) &&
        team_leads(run->group)) {
        journal_seal(run->runner->journal, run->member, run->checksum, status);
    }
    return team_agree(run->group, status);
}

bool runner_run(MemberRunner *runner, int64_t member, Status *status)
{
    MemberRun run = {.runner = runner,
                     .layout = &runner->plan->layout,
                     .group = &runner->groups->team,
                     .member = member,
                     .disk = status};
    clear_record(&run);
    Status outcome = {0};
    Case *c = ensemble_member(runner->plan->ensemble, member, true, &outcome);
    const bool is_impossible =
        !team_agree_patiently(run.group, &outcome) && outcome.code == STATUS_BAD_INPUT;
    if (c && status_ok(&outcome)) {
        solve(&run, c, &outcome);
    }
    case_free(c);
    bool is_recorded = false;
    if (outcome.stranded) {
        *status = outcome;
    } else if (status_ok(&outcome)) {
        is_recorded =
            put_record(&run, run.verdict.length > 0 ? MEMBER_CUT_SHORT : MEMBER_OK, status);
    } else if (outcome.code != STATUS_STOPPED) {
        clear_record(&run);
        put_envelopes(&run, NULL, 0);
        text_add(&run.verdict, "%s\n", outcome.message);
        is_recorded = put_record(&run, is_impossible ? MEMBER_IMPOSSIBLE : MEMBER_FAILED, status);
    }
    text_free(&run.verdict);
    text_free(&run.warnings);
    return is_recorded;
}
