#include "run/closing_figures.h"

#include <string.h>

#include "io/csv.h"

bool closing_figures_gather(ClosingFigures *figures, const Recorder *recorder,
                            const double seconds[PHASES], Log *log, Status *status)
{
    *figures = (ClosingFigures){.recorder = recorder};
    memcpy(figures->seconds, seconds, sizeof figures->seconds);
    warn_of_waves_at_ends(&recorder->solver->reference, recorder->spec->c->t_final, log);
    return status_ok(status);
}

static double cell_steps_per_second(const ClosingFigures *figures)
{
    const Solver *solver = figures->recorder->solver;
    return (double)solver->c->nx * (double)solver->clock.steps / solve_seconds(figures->seconds);
}

typedef struct {
    const char *name, *text;
    double number;
} Column;

static bool write_row(const char *path, const Column *columns, size_t count, bool append,
                      Status *status)
{
    Text header = {0};
    Text row = {0};
    for (size_t k = 0; k < count; k++) {
        csv_text(&header, columns[k].name);
        if (columns[k].text) {
            csv_text(&row, columns[k].text);
        } else {
            csv_number(&row, columns[k].number);
        }
    }
    csv_end_row(&header);
    csv_end_row(&row);
    if (!append) {
        text_add(&header, "%s", text_string(&row));
    }
    const bool written = text_complete(&header, status) && text_complete(&row, status) &&
                         (append ? file_append(path, header.data, row.data, status)
                                 : file_replace(path, header.data, status));
    text_free(&header);
    text_free(&row);
    return written;
}

static bool write_metrics(const ClosingFigures *figures, Status *status)
{
    const RunSpec *spec = figures->recorder->spec;
    const Solver *solver = figures->recorder->solver;
    const Tally *tally = &figures->recorder->tally;
    const Case *c = spec->c;
    const Clock *clock = &solver->clock;
    const double *of = tally->latest.of;
    const Column metrics[] = {
        {"scenario", .text = c->scenario_name},
        {"case_type", .text = c->case_type},
        {"nx", .number = (double)c->nx},
        {"cfl_target", .number = c->cfl},
        {"cfl_max", .number = clock->cfl_max},
        {"h_left", .number = c->dam[LEFT].h},
        {"h_right", .number = c->dam[RIGHT].h},
        {"u_left", .number = c->dam[LEFT].u},
        {"u_right", .number = c->dam[RIGHT].u},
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
        {"ranks", .number = spec->team->size},
        {"threads", .number = solver->resources.threads_granted},
        {"solve_seconds", .number = solve_seconds(figures->seconds)},
        {"cell_steps_per_second", .number = cell_steps_per_second(figures)},
    };
    const Column comparison[] = {
        {"scenario", .text = c->scenario_name},
        {"case_type", .text = c->case_type},
        {"nx", .number = (double)c->nx},
        {"cfl_max", .number = clock->cfl_max},
        {"n_steps", .number = (double)clock->steps},
        {"max_mass_err_pct", .number = tally->max_mass_err_pct},
        {"energy_dissipated_pct", .number = of[VAR_ENERGY_DISS_PCT]},
        {"h_max_final", .number = tally->latest.h_max},
        {"u_max_final", .number = tally->latest.u_max},
    };
    return write_row(run_file(spec, "_metrics.csv").text, metrics, COUNT_OF(metrics), false,
                     status) &&
           write_row(path_in(c->output_dir, "comparison_metrics.csv", "").text, comparison,
                     COUNT_OF(comparison), true, status);
}

bool closing_figures_write(const ClosingFigures *figures, Status *status)
{
    return !figures->recorder->spec->c->save_csv || write_metrics(figures, status);
}

void closing_figures_report(const ClosingFigures *figures, Text *report)
{
    const RunSpec *spec = figures->recorder->spec;
    const Solver *solver = figures->recorder->solver;
    const Tally *tally = &figures->recorder->tally;
    const double *of = tally->latest.of;
    const char *volume = variable_units(&VARIABLES[VAR_MASS], figures->recorder->features);
    text_add(report, "  steps    %lld, to t = %g s; greatest CFL number %.3f\n",
             (long long)solver->clock.steps, of[VAR_TIME], solver->clock.cfl_max);
    if (figures->recorder->features & HAS_EXACT) {
        text_add(report, "  error    L1(h) %.6g m2, L2(h) %.6g m^1.5, L1(q) %.6g m3/s\n",
                 of[VAR_L1_H], of[VAR_L2_H], of[VAR_L1_Q]);
    }
    text_add(report, "  mass     %.9g to %.9g %s; the balance closes to %.1e\n",
             tally->baseline.mass, of[VAR_MASS], volume, tally->max_residual);
    text_add(report, "  inflow   left %.6g, right %.6g, sources %.6g %s\n",
             of[VAR_MASS_INFLOW_LEFT], of[VAR_MASS_INFLOW_RIGHT], of[VAR_MASS_INFLOW_SOURCES],
             volume);
    text_add(report, "  speed    %.4g million cell-steps a second\n  time    ",
             1e-6 * cell_steps_per_second(figures));
    for (Phase phase = 0; phase < PHASES; phase++) {
        text_add(report, " %s %.3f s%s", PHASE_NAMES[phase], figures->seconds[phase],
                 phase + 1 < PHASES ? "," : "\n");
    }
    const struct {
        bool written;
        const char *suffix;
    } files[] = {{spec->c->save_netcdf, RESULT_SUFFIX},
                 {spec->c->save_csv, "_metrics.csv"},
                 {spec->c->gauge_count > 0, "_gauges.csv"},
                 {true, ".log"}};
    const char *label = "files";
    for (size_t k = 0; k < COUNT_OF(files); k++) {
        if (files[k].written) {
            text_add(report, "  %-8s %s\n", label, run_file(spec, files[k].suffix).text);
            label = "";
        }
    }
}
