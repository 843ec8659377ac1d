#include <string.h>

#include "io/csv.h"
#include "run/session.h"

bool metrics_seconds(const Run *run, double seconds[PHASES], Status *status)
{
    memcpy(seconds, run->solver->seconds, PHASES * sizeof *seconds);
    /* A broadcast follows, for a floating-point sum need not come out the same on every rank. */
    if (!team_reduce(run->team, seconds, PHASES, MPI_DOUBLE, MPI_SUM, status) ||
        !team_broadcast(run->team, seconds, PHASES * sizeof *seconds, status)) {
        return false;
    }
    for (Phase phase = 0; phase < PHASES; phase++) {
        seconds[phase] = run->earlier_seconds[phase] + seconds[phase] / run->team->size;
    }
    return true;
}

static double cell_steps_per_second(const Run *run, const double seconds[PHASES])
{
    return (double)run->c->nx * (double)run->solver->clock.steps / solve_seconds(seconds);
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

bool metrics_write_csv(const Run *run, const double seconds[PHASES], Status *status)
{
    const Case *c = run->c;
    const Clock *clock = &run->solver->clock;
    const double *of = run->latest.of;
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
        {"mass_initial", .number = run->baseline.mass},
        {"mass_final", .number = of[VAR_MASS]},
        {"mass_err_pct", .number = of[VAR_MASS_ERR_PCT]},
        {"max_mass_err_pct", .number = run->max_mass_err_pct},
        {"energy_initial", .number = run->baseline.energy},
        {"energy_final", .number = of[VAR_ENERGY]},
        {"energy_dissipated_pct", .number = of[VAR_ENERGY_DISS_PCT]},
        {"scheme", .text = scheme_name(c->scheme)},
        {"ranks", .number = run->team->size},
        {"threads", .number = run->solver->resources.threads_granted},
        {"solve_seconds", .number = solve_seconds(seconds)},
        {"cell_steps_per_second", .number = cell_steps_per_second(run, seconds)},
    };
    const Column comparison[] = {
        {"scenario", .text = c->scenario_name},
        {"case_type", .text = c->case_type},
        {"nx", .number = (double)c->nx},
        {"cfl_max", .number = clock->cfl_max},
        {"n_steps", .number = (double)clock->steps},
        {"max_mass_err_pct", .number = run->max_mass_err_pct},
        {"energy_dissipated_pct", .number = of[VAR_ENERGY_DISS_PCT]},
        {"h_max_final", .number = run->latest.h_max},
        {"u_max_final", .number = run->latest.u_max},
    };
    return write_row(path_of(run, "_metrics.csv").text, metrics, COUNT_OF(metrics), false,
                     status) &&
           write_row(path_in(c->output_dir, "comparison_metrics.csv", "").text, comparison,
                     COUNT_OF(comparison), true, status);
}

void metrics_report(const Run *run, const double seconds[PHASES], Text *report)
{
    const double *of = run->latest.of;
    const char *volume = variable_units(&VARIABLES[VAR_MASS], run->features);
    text_add(report, "  steps    %lld, to t = %g s; greatest CFL number %.3f\n",
             (long long)run->solver->clock.steps, of[VAR_TIME], run->solver->clock.cfl_max);
    if (run->features & HAS_EXACT) {
        text_add(report, "  error    L1(h) %.6g m2, L2(h) %.6g m^1.5, L1(q) %.6g m3/s\n",
                 of[VAR_L1_H], of[VAR_L2_H], of[VAR_L1_Q]);
    }
    text_add(report, "  mass     %.9g to %.9g %s; the balance closes to %.1e\n", run->baseline.mass,
             of[VAR_MASS], volume, run->max_residual);
    text_add(report, "  inflow   left %.6g, right %.6g, sources %.6g %s\n",
             of[VAR_MASS_INFLOW_LEFT], of[VAR_MASS_INFLOW_RIGHT], of[VAR_MASS_INFLOW_SOURCES],
             volume);
    text_add(report, "  speed    %.4g million cell-steps a second\n  time    ",
             1e-6 * cell_steps_per_second(run, seconds));
    for (Phase phase = 0; phase < PHASES; phase++) {
        text_add(report, " %s %.3f s%s", PHASE_NAMES[phase], seconds[phase],
                 phase + 1 < PHASES ? "," : "\n");
    }
    const struct {
        bool written;
        const char *suffix;
    } files[] = {{run->c->save_netcdf, RESULT_SUFFIX},
                 {run->c->save_csv, "_metrics.csv"},
                 {run->c->gauge_count > 0, "_gauges.csv"},
                 {true, ".log"}};
    const char *label = "files";
    for (size_t k = 0; k < COUNT_OF(files); k++) {
        if (files[k].written) {
            text_add(report, "  %-8s %s\n", label, path_of(run, files[k].suffix).text);
            label = "";
        }
    }
}
