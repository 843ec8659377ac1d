#include <math.h>
#include <stdio.h>

#include "cli/check_ensemble.h"
#include "cli/check_river.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "input/span.h"
#include "run/preflight.h"
#include "solver/estimate.h"
#include "solver/grid/setup.h"
#include "study/cost_model.h"

static const double ASSUMED_LATENCY = 2e-6; /* seconds a message: InfiniBand and its like */
enum { MOST_RANKS_SHOWN = 4096 };
enum { MOST_SECTIONS_TIMED = 2000 }; /* a timing reads the case twice more */

/* As comments, so that all that check prints is itself a case file. */
static void print_estimates(const Case *c, const Team *team, const Plan *plan)
{
    const double steps = estimated_steps(c);
    const double share = estimated_share(c);
    const double nx = (double)c->nx;
    const double cell_bytes = (double)peak_bytes_per_cell(c);
    printf("\n# Estimates%s\n", is_riemann_problem(c) ? "" : " (rough, for a channel)");
    printf("#   steps      %.0f\n", steps);
    printf("#   computed   %s%.2f of the cell-steps; undisturbed water is skipped\n",
           share < 1 ? "" : "at most ", share);
    printf("#   memory     %s in all; %s on each of %d rank%s\n", bytes_word(nx * cell_bytes).text,
           bytes_word(ceil(nx / team->size) * cell_bytes).text, team->size,
           team->size == 1 ? "" : "s");
    if (share < 1 && team->size > 1) {
        printf("#              up to twice that, where there is room to share the work evenly\n");
    }
    printf("#   file size  %s, in %.0f records\n",
           bytes_word(c->save_netcdf ? plan->file_bytes : 0).text, plan->schedule.likely_records);
    if (c->without_failure) {
        printf("#              and as many steps and bytes again, for the run without failure\n");
    }
    if (c->gauge_count > 0) {
        printf("#   gauges     %.0f samples\n", plan->schedule.gauge_samples);
    }
}

static void print_wall_times(const Case *c, const CostModel *model)
{
    const double steps = (c->without_failure ? 2 : 1) * estimated_steps(c);
    const double cells = estimated_share(c) * (double)c->nx;
    printf("#   wall time  predicted from this core's speed, for %g us of network latency, without "
           "output:\n",
           1e6 * ASSUMED_LATENCY);
    for (int ranks = 1; ranks <= MOST_RANKS_SHOWN; ranks *= 4) {
        if (ranks > 1 && cells / ranks < model_break_even_cells(*model, ranks, ASSUMED_LATENCY)) {
            printf("#     more ranks would wait longer than they work\n");
            break;
        }
        const double seconds =
            steps * model_step_seconds(*model, cells / ranks, ranks, ASSUMED_LATENCY);
        printf("#     %4d rank%s %s\n", ranks, ranks == 1 ? " " : "s", duration_word(seconds).text);
    }
}

static void print_notes(const Case *c)
{
    Span rest = span_of(c->notes);
    printf("%s", span_empty(rest) ? "" : "\n# Notes\n");
    while (!span_empty(rest)) {
        const Span line = span_take_until(&rest, '\n');
        printf("#   %.*s\n", (int)span_length(line), line.begin);
    }
}

static void print_case(const Case *c, const Team *team, const Options *options, const Plan *plan,
                       const CostModel *model)
{
    Console console;
    Log log = {.observer = console_open(&console, true), .speaks = true};
    plan_announce(c, team, plan, &log);
    warn_of_waves_at_ends(&plan->reference, c->t_final, &log);
    Status fit = {0}; /* only a warning here, for the run may be meant for another machine */
    if (!resources_suffice(c, &plan->resources, &fit)) {
        log_say(&log, LOG_WARNING, "%s", fit.message);
    }
    text_free(&log.waiting);
    if (!options->quiet) {
        Text description = {0};
        case_describe(c, &description);
        fputs(text_string(&description), stdout);
        text_free(&description);
        print_notes(c);
        check_print_river(c);
        print_estimates(c, team, plan);
        if (model) {
            print_wall_times(c, model);
        }
    }
}

bool command_check(const Team *team, const Options *options, Status *status)
{
    for (size_t k = 0; k < options->input_count && status_ok(status); k++) {
        Draft *draft = options_draft(options, options->inputs[k], team, status);
        Case *c = draft ? resolve_chosen_case(draft, options, status) : NULL;
        Plan plan;
        CheckedEnsemble ensemble = {0};
        if (team_agree(team, status) && c && plan_run(c, team, false, &plan, status) &&
            (options->member || check_ensemble(&ensemble, draft, c, team, status))) {
            CostModel model;
            Status timing = {0}; /* a case that cannot be timed can still be valid */
            const bool timed = !options->quiet && c->sections.count <= MOST_SECTIONS_TIMED &&
                               model_measure(draft, &model, &timing);
            if (team_leads(team)) {
                print_case(c, team, options, &plan, timed ? &model : NULL);
                check_print_ensemble(&ensemble, timed ? &model : NULL, options->quiet);
            }
        }
        check_ensemble_free(&ensemble);
        case_free(c);
        draft_free(draft);
    }
    return status_ok(status);
}
