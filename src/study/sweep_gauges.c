#include "study/sweep_gauges.h"

#include <math.h>
#include <stdlib.h>

#include "io/csv.h"
#include "run/output_tables.h"
#include "run/stored_peaks.h"

static const char FIRST_COLUMNS[] = "name,x,nx";

/* m3/s. Still water has discharges of a rounding, whose changes mean nothing beside their size. */
static const double LEAST_DISCHARGE = 1e-6;

static const struct {
    const char *column, *change_column;
    const char *name, *unit; /* in a sentence; the unit is that of the change */
    int decimals;
} COMPARED[COMPARED_PEAKS] = {
    [COMPARED_LEVEL] = {"eta_max", "change_eta_max", "highest level", " m", 3},
    [COMPARED_DISCHARGE] = {"discharge_max", "change_discharge_max_pct", "peak discharge", "%", 2},
    [COMPARED_ARRIVAL] = {"arrival_time", "change_arrival_time", "arrival", " s", 1},
    [COMPARED_PEAK_TIME] = {"peak_time", "change_peak_time", "time of the peak", " s", 1},
};

/* `column` is room for a value at each gauge. */
static bool take_columns(const SweepGauges *gauges, size_t level, StoredPeaks table, double *column)
{
    const Case *c = gauges->cases[level];
    bool good = true;
    for (ComparedPeak id = 0; id < COMPARED_PEAKS; id++) {
        good = good && stored_peaks_column(table, c, COMPARED[id].column, column);
        for (size_t k = 0; k < gauges->count; k++) {
            gauge_on_level(gauges, k, level)->value[id] = good ? column[k] : NAN;
        }
    }
    const bool is_judged = good && stored_peaks_column(table, c, "still_rising", column);
    for (size_t k = 0; k < gauges->count; k++) {
        GaugeOnLevel *row = gauge_on_level(gauges, k, level);
        row->is_still_rising = is_judged && column[k] == 1;
        if (isnan(row->value[COMPARED_PEAK_TIME])) { /* it stayed dry, so the level is the bed's */
            row->value[COMPARED_LEVEL] = NAN;
        }
    }
    return good;
}

static void read_level(const SweepGauges *gauges, size_t level, double *column, Text *warnings)
{
    const Path path = run_path(gauges->cases[level], true, TABLE_SUFFIX[TABLE_PEAKS]);
    const StoredPeaks table = stored_peaks_read(path.text);
    if (!take_columns(gauges, level, table, column)) {
        text_add(warnings,
                 "%s%s %s, so the gauges of that level are not compared; remove the level's result "
                 "and run the sweep again",
                 warnings->length > 0 ? "\n" : "", path.text,
                 table.bytes ? "is not the table of this case's gauges" : "cannot be read");
    }
    free(table.bytes);
}

static double change_of(ComparedPeak id, double coarse, double fine)
{
    return id == COMPARED_DISCHARGE
               ? 100 * (fine - coarse) / fmax(fmax(coarse, fine), LEAST_DISCHARGE)
               : fine - coarse;
}

bool sweep_gauges_read(SweepGauges *gauges, Case *const *cases, size_t levels, Text *warnings,
                       Status *status)
{
    const size_t count = cases[0]->gauge_count;
    GaugeOnLevel *rows = count > 0 ? allocate(count * levels, sizeof *rows, status) : NULL;
    double *column = rows ? allocate(count, sizeof *column, status) : NULL;
    if (!column) {
        free(rows);
        return status_ok(status);
    }
    *gauges = (SweepGauges){cases, levels, count, rows};
    for (size_t level = 0; level < levels; level++) {
        read_level(gauges, level, column, warnings);
    }
    free(column);
    for (size_t k = 0; k < count * levels; k++) {
        const bool is_finest = (k + 1) % levels == 0;
        for (ComparedPeak id = 0; id < COMPARED_PEAKS; id++) {
            rows[k].change[id] =
                is_finest ? NAN : change_of(id, rows[k].value[id], rows[k + 1].value[id]);
        }
    }
    return true;
}

void sweep_gauges_set_apart(SweepGauges *gauges, size_t level)
{
    for (size_t k = 0; k < gauges->count; k++) {
        for (ComparedPeak id = 0; id < COMPARED_PEAKS; id++) {
            gauge_on_level(gauges, k, level)->change[id] = NAN;
        }
    }
}

bool sweep_gauges_write(const SweepGauges *gauges, const char *path, Status *status)
{
    if (gauges->count == 0) {
        return !file_starts_with(path, FIRST_COLUMNS) || file_remove(path, status);
    }
    Text csv = {0};
    text_add(&csv, "%s", FIRST_COLUMNS);
    for (ComparedPeak id = 0; id < COMPARED_PEAKS; id++) {
        text_add(&csv, ",%s,%s", COMPARED[id].column, COMPARED[id].change_column);
    }
    csv_end_row(&csv);
    for (size_t k = 0; k < gauges->count; k++) {
        for (size_t level = 0; level < gauges->levels; level++) {
            const Case *c = gauges->cases[level];
            const GaugeOnLevel *row = gauge_on_level(gauges, k, level);
            const Word x = number_word(c->gauges[k]);
            csv_text(&csv, c->gauge_names ? c->gauge_names[k] : "");
            text_add(&csv, ",%s,%lld", x.text, (long long)c->nx); /* the name may be empty */
            for (ComparedPeak id = 0; id < COMPARED_PEAKS; id++) {
                csv_number(&csv, row->value[id]);
                csv_number(&csv, row->change[id]);
            }
            csv_end_row(&csv);
        }
    }
    const bool written = text_complete(&csv, status) && file_replace(path, csv.data, status);
    text_free(&csv);
    return written;
}

void sweep_gauges_label(const SweepGauges *gauges, size_t gauge, Text *text)
{
    const Case *c = gauges->cases[0];
    if (c->gauge_names) {
        text_add(text, "%s", c->gauge_names[gauge]);
    } else {
        text_add(text, "x = %.7g", c->gauges[gauge]);
    }
}

static const GaugeOnLevel *last_but_one(const SweepGauges *gauges, size_t gauge)
{
    return gauge_on_level(gauges, gauge, gauges->levels - 2);
}

static void add_greatest_changes(const SweepGauges *gauges, Text *verdict)
{
    const char *before = " At the gauges, the last refinement changes";
    for (ComparedPeak id = 0; id < COMPARED_PEAKS; id++) {
        size_t worst = 0;
        double greatest = -1;
        for (size_t k = 0; k < gauges->count; k++) {
            const double size = fabs(last_but_one(gauges, k)->change[id]);
            worst = size > greatest ? k : worst;
            greatest = fmax(greatest, size);
        }
        if (greatest >= 0) {
            text_add(verdict, "%s the %s by up to %.*f%s (", before, COMPARED[id].name,
                     COMPARED[id].decimals, greatest, COMPARED[id].unit);
            sweep_gauges_label(gauges, worst, verdict);
            text_add(verdict, ")");
            before = ",";
        }
    }
    text_add(verdict, "%s", before[0] == ',' ? "." : "");
}

/* No change can be given for these, though none is greater. */
static void add_doubtful_arrivals(const SweepGauges *gauges, Text *verdict)
{
    const char *before = " The flood arrives on only one of the last two grids at";
    for (size_t k = 0; k < gauges->count; k++) {
        const GaugeOnLevel *row = last_but_one(gauges, k);
        const bool were_compared = !isnan(row->change[COMPARED_DISCHARGE]);
        if (were_compared &&
            !isnan(row[0].value[COMPARED_ARRIVAL]) != !isnan(row[1].value[COMPARED_ARRIVAL])) {
            text_add(verdict, "%s ", before);
            sweep_gauges_label(gauges, k, verdict);
            before = ",";
        }
    }
    text_add(verdict, "%s", before[0] == ',' ? "." : "");
}

static void add_rising_gauges(const SweepGauges *gauges, Text *verdict)
{
    const char *before = " The run ends before the flood has peaked at";
    for (size_t k = 0; k < gauges->count; k++) {
        if (gauge_on_level(gauges, k, gauges->levels - 1)->is_still_rising) {
            text_add(verdict, "%s ", before);
            sweep_gauges_label(gauges, k, verdict);
            before = ",";
        }
    }
    text_add(verdict, "%s", before[0] == ',' ? ", so those are not its peaks." : "");
}

void sweep_gauges_sum_up(const SweepGauges *gauges, Text *verdict)
{
    if (gauges->levels > 1) {
        add_greatest_changes(gauges, verdict);
        add_doubtful_arrivals(gauges, verdict);
        add_rising_gauges(gauges, verdict);
    }
}
