#include "study/ensemble/ensemble_plan.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "parallel/dispatch.h"
#include "run/leftovers.h"
#include "run/preflight.h"
#include "solver/estimate.h"
#include "solver/grid/setup.h"

/* Ranks that would have no member join the others' groups, as long as each keeps this many cells.
 * With fewer, they would wait for each other longer than they work. */
enum { LEAST_CELLS_OF_SPARE_RANK = 2048 };

/* The checks of a plain run that may refuse it. */
static bool can_run(const Case *c, const Team *team, bool keeps_files, Status *status)
{
    Plan run;
    return plan_records(c, false, &run, status) &&
           (!keeps_files || plan_spares_input(c, team, false, status));
}

static void warn_of_twin(EnsemblePlan *plan, const Case *c, int64_t member, uint64_t *problems)
{
    Case nameless = *c;
    nameless.scenario_name = plan->base->scenario_name;
    Text identity = {0};
    case_identity(&nameless, &identity);
    problems[member] = hash_string(text_string(&identity));
    text_free(&identity);
    const Ensemble *ensemble = plan->ensemble;
    for (int64_t other = 0; other < member; other++) {
        if (problems[other] == problems[member]) {
            text_add(
                &plan->warnings,
                "%s:%zu: this scenario is the same case as that of line %zu; check its cells\n",
                ensemble->table_path, ensemble->scenarios[member].line,
                ensemble->scenarios[other].line);
            return;
        }
    }
}

static void note_scenario(EnsemblePlan *plan, const Case *c, int64_t member, Status *status)
{
    RunSpec spec;
    if (run_spec_init(&spec, c, plan->team, false, status)) {
        plan->checksums[member] = hash_string(spec.identity.data);
        plan->has_files[member] =
            team_leads(plan->team) && log_says_finished(&spec) &&
            (!c->save_netcdf || file_exists(run_file(&spec, RESULT_SUFFIX).text));
    }
    run_spec_free(&spec);
    plan->has_one_date &= case_starts_as(c, plan->base);
    if (c->has_date) {
        plan->first_dates = (Extent){fmin(plan->first_dates.least, c->start_date.clock),
                                     fmax(plan->first_dates.greatest, c->start_date.clock)};
    }
    plan->steps += estimated_steps(c);
    plan->longest_steps = fmax(plan->longest_steps, estimated_steps(c));
    for (Span rest = span_of(c->warnings); !span_empty(rest);) {
        const Span line = span_take_until(&rest, '\n');
        const char *common = plan->base->warnings;
        if (!memmem(common, strlen(common), line.begin, span_length(line))) {
            text_add(&plan->warnings, "%s: %.*s\n", plan->ensemble->scenarios[member].name,
                     (int)span_length(line), line.begin);
        }
    }
}

static bool spares_table(const EnsemblePlan *plan, const Case *c, Status *status)
{
    const char *scenarios = plan->ensemble->table_path;
    for (EnsembleCsv id = 0; id < ENSEMBLE_CSVS && team_leads(plan->team); id++) {
        const Path path = ensemble_path(plan, ENSEMBLE_CSV_SUFFIX[id]);
        if (case_reads_file(c, path.text) || (scenarios && files_are_one(scenarios, path.text))) {
            status_record(status, STATUS_BAD_INPUT,
                          "the ensemble would write over %s, which the case reads; rename that "
                          "table, or choose another output folder with -o",
                          path.text);
        }
    }
    return team_agree(plan->team, status);
}

static bool plan_scenario(EnsemblePlan *plan, int64_t member, MemberTraits *traits,
                          uint64_t *problems, Status *status)
{
    Status attempt = {0};
    Case *c = ensemble_member(plan->ensemble, member, false, &attempt);
    if (team_agree(plan->team, &attempt) && c && can_run(c, plan->team, true, &attempt) &&
        spares_table(plan, c, &attempt)) {
        traits_add(traits, c);
        note_scenario(plan, c, member, &attempt);
        warn_of_twin(plan, c, member, problems);
        if (peak_bytes_per_cell(c) >
            peak_bytes_per_cell(plan->largest ? plan->largest : plan->base)) {
            Case *smaller = plan->largest;
            plan->largest = c;
            c = smaller;
        }
    }
    case_free(c);
    if (!status_ok(&attempt)) {
        status_record(status, attempt.code, "in the scenario '%s':\n%s",
                      plan->ensemble->scenarios[member].name, attempt.message);
        status->stranded = attempt.stranded;
    }
    return team_agree(plan->team, status);
}

static bool plan_scenarios(EnsemblePlan *plan, MemberTraits *traits, Status *status)
{
    const size_t count = (size_t)plan->ensemble->members;
    plan->checksums = allocate(count, sizeof *plan->checksums, status);
    plan->has_files = allocate(count, sizeof *plan->has_files, status);
    uint64_t *problems = allocate(count, sizeof *problems, status);
    bool good = team_agree(plan->team, status) && plan->checksums && plan->has_files && problems;
    for (size_t member = 0; good && member < count; member++) {
        good = plan_scenario(plan, (int64_t)member, traits, problems, status);
    }
    free(problems);
    return good && team_broadcast(plan->team, plan->has_files, count * sizeof(bool), status);
}

static bool plan_draws(EnsemblePlan *plan, MemberTraits *traits, Status *status)
{
    traits_add(traits, plan->base);
    plan->longest_steps = estimated_steps(plan->base);
    plan->steps = plan->longest_steps * (double)plan->ensemble->members;
    return can_run(plan->base, plan->team, false, status) && spares_table(plan, plan->base, status);
}

void ensemble_plan_version(EnsemblePlan *plan, int version)
{
    plan->layout = record_layout(plan->base, plan->traits, version);
    text_free(&plan->identity);
    case_identity(plan->base, &plan->identity);
    ensemble_describe_draws(plan->ensemble, true, &plan->identity);
    if (plan->ensemble->scenarios) { /* the table's rows may change, if their records do not */
        Text items = {0};
        for (size_t k = 0; k < plan->layout.count; k++) {
            const RecordItem *item = &plan->layout.items[k];
            text_add(&items, "%s %" PRId64 " ", item->name, item->offset);
        }
        text_add(&plan->identity, "members = scenarios to t = %s, with records %016" PRIx64 "\n",
                 number_word(plan->layout.t_final).text, hash_string(text_string(&items)));
        text_free(&items);
    }
}

bool ensemble_plan(EnsemblePlan *plan, Ensemble *ensemble, const Team *team, Status *status)
{
    const Case *base = ensemble->base;
    *plan = (EnsemblePlan){.ensemble = ensemble,
                           .base = base,
                           .team = team,
                           .has_one_date = base->has_date,
                           .first_dates = {INFINITY, -INFINITY}};
    text_add(&plan->warnings, "%s", ensemble->warnings);
    MemberTraits traits = {0};
    if (!(ensemble->scenarios ? plan_scenarios : plan_draws)(plan, &traits, status)) {
        return false;
    }
    ensemble->files.is_sealed = true;
    if (!(traits.features & HAS_ENVELOPE) && base->gauge_count == 0 && !ensemble->scenarios &&
        base->observation_count == 0) {
        return status_fail(status, STATUS_BAD_INPUT,
                           "the members would keep no result; add gauges, or set scheme = hancock "
                           "for the greatest values along the channel");
    }
    plan->traits = traits;
    ensemble_plan_version(plan, FORMAT_VERSION);
    case_describe(base, &plan->description);
    ensemble_describe(ensemble, &plan->description);
    if (text_complete(&plan->identity, status) && text_complete(&plan->description, status)) {
        text_complete(&plan->warnings, status);
    }
    return team_agree(team, status);
}

void ensemble_plan_free(EnsemblePlan *plan)
{
    text_free(&plan->identity);
    text_free(&plan->description);
    text_free(&plan->warnings);
    free(plan->checksums);
    free(plan->has_files);
    case_free(plan->largest);
}

/* A drawn member is settled by the ensemble's identity, its own number and the thresholds. The
 * result is never 0, which is what a missing part of a file reads as, and a double holds it
 * exactly. */
double member_fingerprint(const EnsemblePlan *plan, int64_t member)
{
    enum { SPARE_BITS = 12 };
    const Case *base = plan->base;
    uint64_t checksum = plan->checksums ? plan->checksums[member] : (uint64_t)member;
    if (base->gauge_thresholds && plan->layout.version >= FLOOD_STUDY_VERSION) {
        checksum = hash_doubles(base->gauge_thresholds, base->gauge_count, checksum);
    }
    const double number = (double)member;
    return (double)(1 + (hash_doubles(&number, 1, checksum) >> SPARE_BITS));
}

static int first_group_count(const EnsemblePlan *plan, int64_t to_run)
{
    const int64_t ranks = plan->team->size;
    if (plan->ensemble->member_ranks > 0) {
        return (int)fmax(1, floor((double)ranks / (double)plan->ensemble->member_ranks));
    }
    const double most_ranks = fmax(1, floor((double)plan->base->nx / LEAST_CELLS_OF_SPARE_RANK));
    return (int)fmin((double)ranks, fmax((double)to_run, ceil((double)ranks / most_ranks)));
}

bool ensemble_group_ranks(const EnsemblePlan *plan, int64_t to_run, MemberGroups *groups,
                          Status *status)
{
    const Case *c = plan->largest ? plan->largest : plan->base;
    const Resources *resources = &groups->resources;
    for (groups->count = first_group_count(plan, to_run);;) {
        if (!team_divide(plan->team, groups->count, &groups->team, status) ||
            !resources_plan_together(c, plan->team, &groups->team, &groups->resources, status)) {
            return false;
        }
        const double share_that_fits = resources->memory / resources->memory_needed;
        if (share_that_fits >= 1 || groups->count == 1 || plan->ensemble->member_ranks > 0) {
            return resources_suffice(c, resources, status);
        }
        team_close(&groups->team);
        groups->count = (int)fmax(1, floor(share_that_fits * groups->count));
    }
}
