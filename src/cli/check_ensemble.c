#include "cli/check_ensemble.h"

#include <stdio.h>

#include "cli/console.h"
#include "solver/estimate.h"

enum { MOST_RANKS_SHOWN = 4096 };

bool check_ensemble(CheckedEnsemble *checked, const Draft *draft, const Case *c, const Team *team,
                    Status *status)
{
    checked->is_asked_for = draft_has_ensemble_keys(draft);
    if (!checked->is_asked_for && c->dam.breach.mode == BREACH_NONE) {
        return true;
    }
    Status attempt = {0};
    checked->ensemble = ensemble_read(draft, &attempt);
    if (team_agree_patiently(team, &attempt) && checked->ensemble &&
        ensemble_plan(&checked->plan, checked->ensemble, team, &attempt)) {
        return true;
    }
    if (checked->is_asked_for || attempt.stranded) {
        *status = attempt;
    }
    check_ensemble_free(checked);
    return status_ok(status);
}

void check_ensemble_free(CheckedEnsemble *checked)
{
    ensemble_plan_free(&checked->plan);
    ensemble_free(checked->ensemble);
    *checked = (CheckedEnsemble){0};
}

/* A sample between two steps costs two more: one to its time, and one for the discharges. */
static void print_wall_times(const EnsemblePlan *plan, const CostModel *model)
{
    const Case *c = plan->base;
    const double members = (double)plan->ensemble->members;
    const double step = model_step_seconds(*model, estimated_share(c) * (double)c->nx, 1, 0);
    const double sampling = 2 * (double)plan->layout.samples;
    const bool shares_intact = ensemble_varies_only_breach(plan->ensemble);
    const double runs = c->without_failure && !shares_intact ? 2 : 1;
    const double mean = runs * (plan->steps / members + sampling) * step;
    const double longest = runs * (plan->longest_steps + sampling) * step;
    const double once = c->without_failure && shares_intact ? longest : 0;
    printf("#   wall time  with a member on each rank:\n");
    for (int ranks = 1; ranks <= MOST_RANKS_SHOWN; ranks *= 4) {
        const double used = fmin(ranks, members);
        printf("#     %4.0f rank%s %s\n", used, used == 1 ? " " : "s",
               duration_word(once + fmax(ceil(members / used) * mean, longest)).text);
        if (ranks >= members) {
            break;
        }
    }
}

void check_print_ensemble(const CheckedEnsemble *checked, const CostModel *model, bool quiet)
{
    const EnsemblePlan *plan = &checked->plan;
    if (checked->is_asked_for) {
        console_complain("warning: ", text_string(&plan->warnings));
    }
    if (!checked->ensemble || quiet) {
        return;
    }
    Text keys = {0};
    ensemble_describe(checked->ensemble, &keys);
    printf("\n# As an ensemble%s\n", checked->is_asked_for ? "" : ", by default");
    for (Span rest = span_of(text_string(&keys)); !span_empty(rest);) {
        const Span line = span_take_until(&rest, '\n');
        printf("%s%.*s\n", checked->is_asked_for ? "" : "#   ", (int)span_length(line), line.begin);
    }
    text_free(&keys);
    printf("#   file size  %s for %lld members, and twice that while it is written\n",
           bytes_word(ensemble_bytes(plan)).text, (long long)plan->ensemble->members);
    if (model) {
        print_wall_times(plan, model);
    }
}
