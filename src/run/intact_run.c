#include "run/intact_run.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const Case *c;
    Observer observer;
} Relay;

/* What is said of the input, and of a run that is too short, the run with the failure says. */
static void relay_message(void *context, LogLevel level, const char *text)
{
    const Relay *relay = context;
    if (relay->observer.message && !strstr(relay->c->warnings, text) &&
        !strstr(relay->c->notes, text) && !strstr(text, LATE_RISE_ADVICE)) {
        Text line = {0};
        text_add(&line, "%s%s", level == LOG_WARNING ? "without failure: " : "", text);
        relay->observer.message(relay->observer.context, level, text_string(&line));
        text_free(&line);
    }
}

static void relay_progress(void *context, double fraction, double time, int64_t steps)
{
    const Relay *relay = context;
    if (relay->observer.progress) { /* this run is the first half of the work */
        relay->observer.progress(relay->observer.context, 0.5 * fraction, time, steps);
    }
}

bool intact_run(CaseRunner *run, const Case *c, const Team *team, const RunOptions *options,
                Status *status)
{
    Case *intact = case_without_failure(c, status);
    intact_flood_open(options->intact, c, team, status);
    Relay relay = {c, options->observer};
    RunOptions own = *options;
    own.observer = (Observer){relay_message, relay_progress, &relay};
    own.for_figures = false;
    RunSummary summary = {0};
    if (team_agree(team, status) && run(intact, team, &own, &summary, status) &&
        summary.was_finished) { /* its files do not hold the levels of every step */
        own.restart = false;
        run(intact, team, &own, &summary, status);
    }
    text_free(&summary.report);
    free(intact);
    return status_ok(status);
}
