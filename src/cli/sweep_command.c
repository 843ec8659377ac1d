#include "study/sweep.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/figures.h"
#include "cli/launch.h"

static void print_cell(const char *format, int width, double value)
{
    if (isnan(value)) {
        printf("%*s", width, "-");
    } else {
        printf(format, width, value);
    }
}

static void print_table(const Sweep *sweep)
{
    printf("\nErrors at the final time, against %s:\n",
           sweep->against_exact ? "the exact solution" : "the next finer grid");
    printf("%10s%12s%10s%12s%12s%12s%7s%10s%s\n", "nx", "dx", "steps", "L1(h)", "L2(h)", "L1(q)",
           "order", "seconds", sweep->against_exact ? "" : "  Richardson     GCI %");
    for (const Level *level = sweep->levels; level < sweep->levels + sweep->count; level++) {
        printf("%10.0f%12.5g%10.0f", level->nx, level->dx, level->steps);
        print_cell("%*.4e", 12, level->l1_h);
        print_cell("%*.4e", 12, level->l2_h);
        print_cell("%*.4e", 12, level->l1_q);
        print_cell("%*.2f", 7, level->order);
        print_cell("%*.3f", 10, level->solve_seconds);
        if (!sweep->against_exact) {
            print_cell("%*.4e", 12, level->richardson_l1_h);
            print_cell("%*.3g", 10, level->gci_pct);
        }
        putchar('\n');
    }
}

static void print_changes(const Sweep *sweep)
{
    enum { WIDTH = 15 };
    printf("\nChanges from each grid to the next, in per cent:\n%10s%12s", "nx", "to nx");
    for (ProfileId id = 0; id < PROFILES; id++) {
        printf("%*s", WIDTH, PROFILE[id].heading);
    }
    putchar('\n');
    for (const Level *level = sweep->levels; level + 1 < sweep->levels + sweep->count; level++) {
        printf("%10.0f%12.0f", level[0].nx, level[1].nx);
        for (ProfileId id = 0; id < PROFILES; id++) {
            print_cell("%*.2f", WIDTH, level->change_pct[id]);
        }
        putchar('\n');
    }
}

static void print_gauges(const SweepGauges *gauges)
{
    static const struct {
        const char *heading, *format, *change_format;
    } COLUMNS[COMPARED_PEAKS] = {[COMPARED_LEVEL] = {"level, m", "%*.3f", "%+*.3f"},
                                 [COMPARED_DISCHARGE] = {"discharge", "%*.5g", "%+*.2f"},
                                 [COMPARED_ARRIVAL] = {"arrival, s", "%*.1f", "%+*.1f"},
                                 [COMPARED_PEAK_TIME] = {"peak at, s", "%*.1f", "%+*.1f"}};
    enum { WIDTH = 12, CHANGE_WIDTH = 10 };
    printf("\nPeaks at the gauges, and their changes to the next grid:\n%10s", "nx");
    for (ComparedPeak id = 0; id < COMPARED_PEAKS; id++) {
        printf("%*s%*s", WIDTH, COLUMNS[id].heading, CHANGE_WIDTH,
               id == COMPARED_DISCHARGE ? "change %" : "change");
    }
    putchar('\n');
    for (size_t k = 0; k < gauges->count; k++) {
        Text label = {0};
        sweep_gauges_label(gauges, k, &label);
        printf("  %s\n", text_string(&label));
        text_free(&label);
        for (size_t level = 0; level < gauges->levels; level++) {
            const GaugeOnLevel *row = gauge_on_level(gauges, k, level);
            printf("%10lld", (long long)gauges->cases[level]->nx);
            for (ComparedPeak id = 0; id < COMPARED_PEAKS; id++) {
                print_cell(COLUMNS[id].format, WIDTH, row->value[id]);
                print_cell(COLUMNS[id].change_format, CHANGE_WIDTH, row->change[id]);
            }
            putchar('\n');
        }
    }
}

static void report(const Sweep *sweep, bool quiet)
{
    if (sweep->warnings.length > 0) {
        console_complain("warning: ", text_string(&sweep->warnings));
    }
    if (quiet) {
        if (!sweep->has_converged) {
            console_complain("warning: ", text_string(&sweep->verdict));
        }
        return;
    }
    print_table(sweep);
    if (sweep->is_channel && sweep->count > 1) {
        print_changes(sweep);
    }
    if (sweep->gauges.count > 0) {
        print_gauges(&sweep->gauges);
        printf("Wrote %s\n", sweep->gauges_csv.text);
    }
    printf("Wrote %s\n", sweep->csv.text);
    if (sweep->is_channel) {
        printf("%s\n", text_string(&sweep->verdict));
    }
}

static bool run_level(const Sweep *sweep, size_t level, const Team *team, const Options *options,
                      Status *status)
{
    Console console;
    const RunOptions run = {.started = options->started,
                            .stop = launch_stop_flag(),
                            .observer = console_open(&console, options->quiet)};
    const bool finished = sweep_run_level(sweep, level, team, run, status);
    console_close(&console);
    return finished;
}

static bool run_one_level(const Sweep *sweep, const Team *team, const Options *options,
                          Status *status)
{
    char *end;
    const size_t level = strtoul(options->level, &end, 10);
    if (*end || level >= sweep->count) {
        return status_fail(status, STATUS_BAD_INPUT, "--level %s: this sweep has levels 0 to %zu",
                           options->level, sweep->count - 1);
    }
    return run_level(sweep, level, team, options, status);
}

static bool run_and_collect(Sweep *sweep, const Team *team, const Options *options, Status *status)
{
    for (size_t level = 0; level < sweep->count && !options->collect; level++) {
        if (!run_level(sweep, level, team, options, status)) {
            return false;
        }
    }
    if (sweep_collect(sweep, team, status) && team_leads(team)) {
        report(sweep, options->quiet);
        if (!options->no_plots && sweep->cases[0]->save_diagnostics && sweep->count > 1) {
            figures_queue(sweep->csv.text, (FigureChoice){.diagnostics = true, .animation = true});
        }
    }
    return status_ok(status);
}

bool command_sweep(const Team *team, const Options *options, Status *status)
{
    if (!options->nx) {
        return status_fail(status, STATUS_BAD_INPUT,
                           "sweep needs the grid sizes: --nx 500,1000,2000 or --nx 500:64000");
    }
    if (options->collect + options->list + (options->level != NULL) > 1) {
        return status_fail(status, STATUS_BAD_INPUT, "give one of --level, --collect and --list");
    }
    int64_t sizes[MOST_LEVELS];
    const size_t count = sweep_parse_sizes(options->nx, sizes, status);
    Draft *draft = count > 0 ? options_draft(options, options->inputs[0], team, status) : NULL;
    Sweep sweep = {0};
    if (draft) {
        sweep_open(&sweep, draft, sizes, count, status);
    }
    if (team_agree(team, status)) {
        if (options->list) {
            for (size_t level = 0; level < count && team_leads(team); level++) {
                printf("%lld\n", (long long)sizes[level]);
            }
        } else if (options->level) {
            run_one_level(&sweep, team, options, status);
        } else {
            run_and_collect(&sweep, team, options, status);
        }
    }
    sweep_close(&sweep);
    draft_free(draft);
    return status_ok(status);
}
