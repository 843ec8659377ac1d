#include "study/ensemble/ensemble.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/figures.h"
#include "cli/launch.h"

Case *resolve_chosen_case(const Draft *draft, const Options *options, Status *status)
{
    if (!options->member) {
        return draft_resolve(draft, status);
    }
    Ensemble *ensemble = ensemble_read(draft, status);
    if (!ensemble) {
        return NULL;
    }
    char *end;
    const int64_t member = strtoll(options->member, &end, 10);
    Case *c = NULL;
    if (*end || member < 0 || member >= ensemble->members) {
        status_record(status, STATUS_BAD_INPUT,
                      "--member %s: this ensemble has the members 0 to %" PRId64, options->member,
                      ensemble->members - 1);
    } else {
        c = ensemble_member(ensemble, member, false, status);
    }
    ensemble_free(ensemble);
    return c;
}

static void run_planned(EnsemblePlan *plan, const Options *options, Status *status)
{
    Console console;
    const EnsembleOptions run = {.restart = options->restart,
                                 .started = options->started,
                                 .stop = launch_stop_flag(),
                                 .observer = console_open(&console, options->quiet),
                                 .progress = options->quiet ? NULL : console_show_members};
    Text report = {0};
    ensemble_run(plan, &run, &report, status);
    console_close(&console);
    fputs(options->quiet ? "" : text_string(&report), stdout);
    if (status_ok(status) && team_leads(plan->team) && !options->no_plots &&
        plan->base->save_diagnostics) {
        figures_queue(ensemble_path(plan, ENSEMBLE_RESULT).text,
                      (FigureChoice){.diagnostics = true});
    }
    text_free(&report);
}

bool command_ensemble(const Team *team, const Options *options, Status *status)
{
    Draft *draft = options_draft(options, options->inputs[0], team, status);
    Ensemble *ensemble = draft ? ensemble_read(draft, status) : NULL;
    EnsemblePlan plan = {0};
    if (team_agree_patiently(team, status) && ensemble &&
        ensemble_plan(&plan, ensemble, team, status)) {
        run_planned(&plan, options, status);
    }
    ensemble_plan_free(&plan);
    ensemble_free(ensemble);
    draft_free(draft);
    return status_ok(status);
}
