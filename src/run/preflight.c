#include "run/preflight.h"

#include "io/schema.h"
#include "solver/channel_grid.h"
#include "solver/estimate.h"

static const double ABSURD_STEPS = 1e8;

static unsigned run_features(const Case *c, bool has_exact)
{
    return (has_exact ? HAS_EXACT : 0U) | (case_has_channel(c) ? HAS_CHANNEL : 0U) |
           (case_has_width(c) ? HAS_WIDTH : 0U) | (c->width.count > 0 ? HAS_TRAPEZOID : 0U) |
           (c->sections.count > 0 ? HAS_SECTIONS : 0U) |
           (c->scheme == SCHEME_HANCOCK ? HAS_ENVELOPE : 0U) |
           (kernel_kind(c) == HANCOCK_CHANNEL ? HAS_DISCHARGE | HAS_PASSING : 0U);
}

bool plan_run(const Case *c, const Team *team, bool true_solution, Plan *plan, Status *status)
{
    plan->reference = reference_of(c, true_solution);
    plan->features = run_features(c, plan->reference.exists);
    const double record = record_bytes(c, plan->features);
    plan->schedule = schedule_of(c, record);
    plan->file_bytes = plan->schedule.likely_records * record +
                       sizeof(double) * (double)c->nx * schema_count(ALONG_X, plan->features);
    return resources_plan(c, team, &plan->resources, status);
}

static void warn_of_costs(const Case *c, const Plan *plan, Log *log)
{
    const Resources *resources = &plan->resources;
    if (resources->threads_cut) {
        log_say(
            log, LOG_WARNING,
            "%d threads a rank were asked for, but a rank has fewer cores than that, so it uses "
            "%d. To give each more cores: mpirun --map-by slot:PE=%d or --bind-to none, or srun "
            "--cpus-per-task=%d",
            resources->threads_asked, resources->threads_granted, resources->threads_asked,
            resources->threads_asked);
    }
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
    log_say_lines(log, LOG_WARNING, c->warnings);
    warn_of_costs(c, plan, log);
    if (plan->reference.dries_right) {
        log_say(log, LOG_NOTE,
                "As in the paper, case_type = ritter is compared with the dry-bed solution, though "
                "h_right = %g m.",
                c->dam[RIGHT].h);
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
    for (Side side = LEFT; side < SIDES && reference->exists; side++) {
        if (reference->reaches[side] <= time) {
            log_say(log, LOG_WARNING,
                    "a wave reaches the %s end at t = %.4g s; from then on the comparison with the "
                    "exact solution may not hold",
                    side == LEFT ? "left" : "right", reference->reaches[side]);
        }
    }
}
