#include "run/metrics_files.h"

#include <stdio.h>
#include <string.h>

#include "io/csv.h"
#include "io/files.h"

static const char RESIDUAL[] = "mass_residual_relative";

typedef struct {
    const char *name, *text;
    double number;
} MetricsColumn;

static void add_header(Text *csv, const MetricsColumn *entries, size_t count)
{
    for (size_t k = 0; k < count; k++) {
        csv_text(csv, entries[k].name);
    }
    csv_end_row(csv);
}

static void add_row(Text *csv, const MetricsColumn *entries, size_t count)
{
    for (size_t k = 0; k < count; k++) {
        if (entries[k].text) {
            csv_text(csv, entries[k].text);
        } else {
            csv_number(csv, entries[k].number);
        }
    }
    csv_end_row(csv);
}

void metrics_csv(const Solver *solver, const Tally *tally, const double seconds[PHASES], Text *csv)
{
    const Case *c = solver->c;
    const Clock *clock = &solver->clock;
    const double *of = tally->latest.of;
    const MetricsColumn metrics[] = {
        {"scenario", .text = c->scenario_name},
        {"case_type", .text = c->case_type},
        {"nx", .number = (double)c->nx},
        {"cfl_target", .number = c->cfl},
        {"cfl_max", .number = clock->cfl_max},
        {"h_left", .number = c->initial_states[LEFT].h},
        {"h_right", .number = c->initial_states[RIGHT].h},
        {"u_left", .number = c->initial_states[LEFT].u},
        {"u_right", .number = c->initial_states[RIGHT].u},
        {"L", .number = c->length},
        {"t_final", .number = c->t_final},
        {"n_steps", .number = (double)clock->steps},
        {"dt_min", .number = clock->dt_min},
        {"dt_max", .number = clock->dt_max},
        {"mass_initial", .number = tally->baseline.mass},
        {"mass_final", .number = of[VAR_MASS]},
        {"mass_err_pct", .number = of[VAR_MASS_ERR_PCT]},
        {"max_mass_err_pct", .number = tally->max_mass_err_pct},
        {"energy_initial", .number = tally->baseline.energy},
        {"energy_final", .number = of[VAR_ENERGY]},
        {"energy_dissipated_pct", .number = of[VAR_ENERGY_DISS_PCT]},
        {"scheme", .text = scheme_name(c->scheme)},
        {"ranks", .number = solver->team->size},
        {"threads", .number = solver->resources.threads_granted},
        {"solve_seconds", .number = solve_seconds(seconds)},
        {"cell_steps_per_second", .number = solver_cell_steps(solver) / solve_seconds(seconds)},
        {RESIDUAL, .number = tally->max_residual},
        {"computed_share",
         .number = solver_cell_steps(solver) / ((double)c->nx * (double)clock->steps)},
        {"imbalance", .number = solver_imbalance(solver)},
    };
    add_header(csv, metrics, COUNT_OF(metrics));
    add_row(csv, metrics, COUNT_OF(metrics));
}

/* A file that an earlier release began has no heading for the last column, and keeps its shape. */
static bool lacks_residual(const char *path)
{
    char header[512];
    FILE *file = fopen(path, "rb");
    const bool lacks = file && fgets(header, sizeof header, file) && !strstr(header, RESIDUAL);
    if (file) {
        fclose(file);
    }
    return lacks;
}

bool metrics_append_comparison(const Solver *solver, const Tally *tally, Status *status)
{
    const Case *c = solver->c;
    const Clock *clock = &solver->clock;
    const double *of = tally->latest.of;
    const MetricsColumn comparison[] = {
        {"scenario", .text = c->scenario_name},
        {"case_type", .text = c->case_type},
        {"nx", .number = (double)c->nx},
        {"cfl_max", .number = clock->cfl_max},
        {"n_steps", .number = (double)clock->steps},
        {"max_mass_err_pct", .number = tally->max_mass_err_pct},
        {"energy_dissipated_pct", .number = of[VAR_ENERGY_DISS_PCT]},
        {"h_max_final", .number = tally->latest.h_max},
        {"u_max_final", .number = tally->latest.u_max},
        {RESIDUAL, .number = tally->max_residual},
    };
    const Path path = path_in(c->output_dir, "comparison_metrics.csv", "");
    const size_t count = COUNT_OF(comparison) - lacks_residual(path.text);
    Text header = {0};
    Text row = {0};
    add_header(&header, comparison, count);
    add_row(&row, comparison, count);
    const bool written = text_complete(&header, status) && text_complete(&row, status) &&
                         file_append(path.text, header.data, row.data, status);
    text_free(&header);
    text_free(&row);
    return written;
}
