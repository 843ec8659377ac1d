/* Times one case on the ranks and threads at hand: one point of a scaling study. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "cli/commands.h"
#include "io/csv.h"
#include "io/files.h"
#include "solver/grid/resources.h"
#include "study/bench.h"

static const char HEADER[] = "mode,scheme,ranks,threads,cores,nx,n_steps,solve_seconds,"
                             "cell_steps_per_second,speedup,efficiency\n";
enum { CORES_COLUMN = 4, RATE_COLUMN = 8 };

static double field_of(const char *row, int column)
{
    for (; row && column > 0; column--) {
        row = strchr(row, ',');
        row = row ? row + 1 : NULL;
    }
    return row ? read_decimal(row, NULL) : NAN;
}

/* Takes the cores and the rate of the file's first row, if it has one. */
static void read_base(const char *path, double *cores, double *rate)
{
    char row[512];
    FILE *file = fopen(path, "r");
    if (file && fgets(row, sizeof row, file) && fgets(row, sizeof row, file)) {
        *cores = field_of(row, CORES_COLUMN);
        *rate = field_of(row, RATE_COLUMN);
    }
    if (file) {
        fclose(file);
    }
}

static void report(const Case *c, const Team *team, const Options *options, Timing timing,
                   Status *status)
{
    const char *mode = options->scaling ? options->scaling : "single";
    const Path path = path_in(c->output_dir, mode, "_scaling.csv");
    const double cores = (double)team->size * timing.threads;
    const double rate = (double)c->nx / timing.step_seconds;
    double base_cores = cores;
    double base_rate = rate;
    if (options->scaling) {
        read_base(path.text, &base_cores, &base_rate);
    }
    const double steps = (double)timing.steps;
    const double speedup = rate / base_rate;
    const double numbers[] = {team->size,    timing.threads, cores,
                              (double)c->nx, steps,          steps * timing.step_seconds,
                              rate,          speedup,        speedup * base_cores / cores};
    Text row = {0};
    csv_text(&row, mode);
    csv_text(&row, scheme_name(c->scheme));
    csv_numbers(&row, numbers, COUNT_OF(numbers));
    csv_end_row(&row);
    if (text_complete(&row, status) && options->scaling && folder_make(c->output_dir, status)) {
        file_append(path.text, HEADER, row.data, status);
    }
    text_free(&row);
    if (!options->quiet) {
        printf("%s, nx = %lld, %d x %d: %.6g million cell-steps a second", scheme_name(c->scheme),
               (long long)c->nx, team->size, timing.threads, 1e-6 * rate);
        if (options->scaling) {
            printf(", speed-up %.2f", speedup);
        }
        putchar('\n');
    }
}

bool bench_one_case(const Team *team, const Options *options, double seconds, Status *status)
{
    const bool is_weak = options->scaling && strcmp(options->scaling, "weak") == 0;
    if (options->scaling && !is_weak && strcmp(options->scaling, "strong") != 0) {
        return status_fail(status, STATUS_BAD_INPUT, "--scaling %s: write strong or weak",
                           options->scaling);
    }
    Draft *draft =
        options_draft(options, options->input_count ? options->inputs[0] : "case1", team, status);
    Case *c = draft ? draft_resolve(draft, status) : NULL;
    Resources resources;
    if (team_agree(team, status) && c && is_weak && resources_plan(c, team, &resources, status)) {
        /* The case's nx is then that of each core. */
        const double threads = resources.threads_granted;
        draft_set(draft, "nx", number_word((double)c->nx * team->size * threads).text, "--scaling");
        draft_set(draft, "nthreads", number_word(threads).text, "--scaling");
        case_free(c);
        c = draft_resolve(draft, status);
    }
    Timing timing;
    if (team_agree(team, status) && c &&
        bench_steps(c, team, (TimingPlan){.seconds = seconds}, &timing, status) &&
        team_leads(team)) {
        report(c, team, options, timing, status);
    }
    case_free(c);
    draft_free(draft);
    return team_agree(team, status);
}
