#include "run/preflight.h"

#include "analysis/observed.h"
#include "io/schema.h"
#include "run/closing_warnings.h"
#include "run/output_tables.h"
#include "solver/dam/dam.h"
#include "solver/estimate.h"
#include "solver/grid/local_grid.h"

static const double ABSURD_STEPS = 1e8;

unsigned run_features(const Case *c, bool has_exact)
{
    return (has_exact ? HAS_EXACT : 0U) | (case_has_channel(c) ? HAS_CHANNEL : 0U) |
           (case_has_width(c) ? HAS_WIDTH : 0U) | (c->width.count > 0 ? HAS_TRAPEZOID : 0U) |
           (c->sections.count > 0 ? HAS_SECTIONS : 0U) | (case_has_dam(c) ? HAS_DAM : 0U) |
           (case_has_pool(c) && c->pool.curve.count > 0 ? HAS_POOL_INFLOW : 0U) |
           (c->without_failure ? HAS_ADDED_DEPTH : 0U) |
           (c->scheme == SCHEME_HANCOCK ? HAS_ENVELOPE : 0U) |
           (kernel_kind(c) == HANCOCK_CHANNEL ? HAS_DISCHARGE | HAS_PASSING : 0U);
}

/* NAME_gauges.csv and NAME_observed.csv are natural names for a user's own tables too. So is
 * NAME_sections.csv, but no key asks for that table, so the run goes on without it. */
bool plan_spares_input(const Case *c, const Team *team, bool is_level, Status *status)
{
    for (TableId id = 0; id < TABLES && team_leads(team); id++) {
        const Path path = run_path(c, is_level, TABLE_SUFFIX[id]);
        if (id != TABLE_SECTIONS && table_is_written(c, id) && case_reads_file(c, path.text)) {
            status_record(status, STATUS_BAD_INPUT,
                          "the run would write over %s, which the case reads; rename that table, "
                          "or choose another output folder with -o",
                          path.text);
        }
    }
    return team_agree(team, status);
}

static bool keeps_what_is_observed(const Case *c, unsigned features, Status *status)
{
    for (size_t k = 0; k < c->observation_count; k++) {
        const VariableId id = observed_variable(&c->observations[k]);
        const unsigned lacking = VARIABLES[id].needs & ~features;
        if (lacking & (HAS_ENVELOPE | HAS_PASSING)) {
            return status_fail(status, STATUS_BAD_INPUT,
                               "observed: a table without a time column is compared with %s, which "
                               "this run does not keep; add the times, or %s",
                               VARIABLES[id].name,
                               lacking & HAS_PASSING ? "give the channel a width"
                                                     : "set scheme = hancock");
        }
    }
    return true;
}

bool plan_records(const Case *c, bool is_level, Plan *plan, Status *status)
{
    plan->reference = reference_of(c, is_level);
    plan->features = run_features(c, plan->reference.exists);
    const double record = schema_record_bytes(c->nx, plan->features);
    plan->schedule = schedule_of(c, record);
    plan->file_bytes = plan->schedule.likely_records * record +
                       sizeof(double) * (double)c->nx * schema_count(ALONG_X, plan->features);
    return keeps_what_is_observed(c, plan->features, status);
}

bool plan_run(const Case *c, const Team *team, bool is_level, Plan *plan, Status *status)
{
    return plan_records(c, is_level, plan, status) &&
           plan_spares_input(c, team, is_level, status) &&
           resources_plan(c, team, &plan->resources, status);
}

void warn_of_cut_threads(const Resources *resources, Log *log)
{
    if (resources->threads_cut) {
        log_say(
            log, LOG_WARNING,
            "%d threads a rank were asked for, but a rank has fewer cores than that, so it uses "
            "%d. To give each more cores: mpirun --map-by slot:PE=%d or --bind-to none, or srun "
            "--cpus-per-task=%d",
            resources->threads_asked, resources->threads_granted, resources->threads_asked,
            resources->threads_asked);
    }
}

static void warn_of_costs(const Case *c, const Plan *plan, Log *log)
{
    warn_of_cut_threads(&plan->resources, log);
    const double steps = estimated_steps(c);
    if (steps > ABSURD_STEPS) {
        log_say(log, LOG_WARNING, "this run needs about %.1e steps; check nx, L and t_final",
                steps);
    }
    const double free_bytes = folder_free_bytes(c->output_dir);
    if (c->save_netcdf && plan->file_bytes > free_bytes) {
        log_say(log, LOG_WARNING,
                "the output will be about %s, but the disk of %s has %s free; store fewer records "
                "with output_every or output_interval",
                bytes_word(plan->file_bytes).text, c->output_dir, bytes_word(free_bytes).text);
    }
}

void plan_announce(const Case *c, const Team *team, const Plan *plan, Log *log)
{
    if (!log->speaks) {
        return;
    }
    const Resources *resources = &plan->resources;
    log_say(log, LOG_NOTE, "%s: scheme %s, %lld cells, %d rank%s x %d thread%s%s, %s kernels",
            c->scenario_name, scheme_name(c->scheme), (long long)c->nx, team->size,
            team->size == 1 ? "" : "s", resources->threads_granted,
            resources->threads_granted == 1 ? "" : "s",
            resources->threads < resources->threads_granted ? " (not all needed)" : "",
            resources->vectors->name);
    log_say_lines(log, LOG_NOTE, c->notes);
    log_say_lines(log, LOG_WARNING, c->warnings);
    warn_of_costs(c, plan, log);
    if (plan->reference.dries_right) {
        log_say(log, LOG_NOTE,
                "As in the paper, case_type = ritter is compared with the dry-bed solution, though "
                "h_right = %g m.",
                c->initial_states[RIGHT].h);
    }
    if (schedule_is_thinned(&plan->schedule)) {
        log_say(log, LOG_NOTE,
                "Every step would pass 256 MiB, so output_every = auto stores %lld evenly spaced "
                "records.",
                (long long)plan->schedule.frames);
    }
}

void warn_of_waves_at_ends(const Reference *reference, double time, Log *log)
{
    Text lines = {0};
    closing_waves_at_ends(reference, time, &lines);
    log_say_lines(log, LOG_WARNING, text_string(&lines));
    text_free(&lines);
}
