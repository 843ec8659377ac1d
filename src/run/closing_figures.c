#include "run/closing_figures.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

#include "run/dam_figures.h"
#include "run/metrics_files.h"
#include "run/sections_file.h"
#include "run/stale_files.h"

static bool would_replace_input(const RunSpec *spec, TableId id)
{
    return table_is_written(spec->c, id) &&
           case_reads_file(spec->c, run_file(spec, TABLE_SUFFIX[id]).text);
}

static bool has_table(const Recorder *recorder, TableId id)
{
    return table_is_written(recorder->spec->c, id) && !would_replace_input(recorder->spec, id) &&
           (id != TABLE_PEAKS || recorder->version > 1);
}

static void write_table(const ClosingFigures *figures, TableId id, Status *status)
{
    const Recorder *recorder = figures->recorder;
    Text text = {0};
    if (id == TABLE_METRICS) {
        metrics_csv(recorder->solver, &recorder->tally, figures->seconds, &text);
    } else if (id == TABLE_PEAKS) {
        gauge_peaks_csv(&recorder->peaks, recorder->spec->c, &text);
    } else if (id == TABLE_SECTIONS) {
        sections_csv(recorder->spec->c, recorder->sections, &text);
    } else if (id == TABLE_MAP) {
        ensemble_map_move_aside(recorder->spec, recorder->log);
        run_map_json(recorder->spec->c, recorder->sections, recorder->jumps, &recorder->peaks,
                     recorder->log, &text);
    } else {
        (id == TABLE_OBSERVED ? observed_fits_csv : observed_points_csv)(&recorder->observed,
                                                                         &text);
    }
    if (text_complete(&text, status)) {
        file_replace(run_file(recorder->spec, TABLE_SUFFIX[id]).text, text.data, status);
    }
    text_free(&text);
}

bool closing_figures_write(const ClosingFigures *figures, Status *status)
{
    const Recorder *recorder = figures->recorder;
    for (TableId id = 0; id < TABLES; id++) {
        if (id != TABLE_GAUGES && has_table(recorder, id)) { /* that one grew with the run */
            write_table(figures, id, status);
            log_forgive(recorder->log, status);
        } else if (would_replace_input(recorder->spec, id)) {
            log_say(recorder->log, LOG_WARNING,
                    "the case reads %s, so the table of results with that name was not written; "
                    "rename your table, or choose another output folder with -o",
                    run_file(recorder->spec, TABLE_SUFFIX[id]).text);
        } else if (!has_table(recorder, id)) {
            stale_table_remove(recorder->spec, id, recorder->log);
        }
    }
    stale_result_warn(recorder->spec, recorder->log);
    return !recorder->spec->c->save_csv ||
           metrics_append_comparison(recorder->solver, &recorder->tally, status);
}

static void report_line(Text *report, const char *label, const char *format, ...) PRINTF_LIKE(3, 4);

static void report_line(Text *report, const char *label, const char *format, ...)
{
    char line[STATUS_MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    text_add(report, "  %-8s %s\n", label, line);
}

static void report_balance(const Recorder *recorder, Text *report)
{
    const Tally *tally = &recorder->tally;
    const double *of = tally->latest.of;
    const char *volume = variable_units(&VARIABLES[VAR_MASS], recorder->features);
    report_line(report, "mass",
                "%.9g to %.9g %s; with what entered and left, the balance closes to %.1e",
                tally->baseline.mass, of[VAR_MASS], volume, tally->max_residual);
    report_line(report, "inflow", "left %.6g, right %.6g, sources %.6g %s%s",
                of[VAR_MASS_INFLOW_LEFT], of[VAR_MASS_INFLOW_RIGHT], of[VAR_MASS_INFLOW_SOURCES],
                volume,
                fmin(fmin(of[VAR_MASS_INFLOW_LEFT], of[VAR_MASS_INFLOW_RIGHT]),
                     of[VAR_MASS_INFLOW_SOURCES]) < 0
                    ? " (negative: water that left)"
                    : "");
}

static void report_fits(const Recorder *recorder, Text *report)
{
    for (VariableId id = 0; id < VARIABLE_COUNT; id++) {
        const Fit fit = observed_fit(&recorder->observed, id);
        if (fit.count > 0) {
            const char *unit = variable_units(&VARIABLES[id], recorder->features);
            report_line(report, "observed", "%s at %.0f point%s: bias %.3g %s, RMSE %.3g %s",
                        VARIABLES[id].name, fit.count, fit.count == 1 ? "" : "s", fit.bias, unit,
                        fit.rmse, unit);
        }
    }
}

static void report_times(const ClosingFigures *figures, Text *report)
{
    report_line(report, "speed", "%.4g million cell-steps a second",
                1e-6 * solver_cell_steps(figures->recorder->solver) /
                    solve_seconds(figures->seconds));
    Text times = {0};
    for (Phase phase = 0; phase < PHASES; phase++) {
        text_add(&times, "%s%s %.3f s", phase > 0 ? ", " : "", PHASE_NAMES[phase],
                 figures->seconds[phase]);
    }
    report_line(report, "time", "%s", text_string(&times));
    text_free(&times);
}

static void report_files(const Recorder *recorder, Text *report)
{
    const RunSpec *spec = recorder->spec;
    const char *suffixes[TABLES + 2] = {RESULT_SUFFIX};
    size_t count = spec->c->save_netcdf;
    for (TableId id = 0; id < TABLES; id++) {
        if (has_table(recorder, id)) {
            suffixes[count++] = TABLE_SUFFIX[id];
        }
    }
    suffixes[count++] = LOG_SUFFIX;
    for (size_t k = 0; k < count; k++) {
        report_line(report, k == 0 ? "files" : "", "%s", run_file(spec, suffixes[k]).text);
    }
}

void closing_figures_report(const ClosingFigures *figures, Text *report)
{
    const Recorder *recorder = figures->recorder;
    const Clock *clock = &recorder->solver->clock;
    const double *of = recorder->tally.latest.of;
    report_line(report, "steps", "%lld, to t = %g s; greatest CFL number %.3f",
                (long long)clock->steps, of[VAR_TIME], clock->cfl_max);
    if (recorder->features & HAS_EXACT) {
        report_line(report, "error", "L1(h) %.6g m2, L2(h) %.6g m^1.5, L1(q) %.6g m3/s",
                    of[VAR_L1_H], of[VAR_L2_H], of[VAR_L1_Q]);
    }
    if (recorder->tally.excess_speed > 0) {
        report_line(report, "fastest",
                    "%.3g m/s, where %.3g is the most there can be; scheme = hancock keeps to it",
                    recorder->tally.excess_speed, recorder->tally.speed_bound);
    }
    dam_report(&recorder->solver->forcings.dam, report);
    report_balance(recorder, report);
    report_fits(recorder, report);
    report_times(figures, report);
    report_files(recorder, report);
}
