/* Reads the settings that are a number or a table of two columns: in time, along x, or a rating. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "case/validation.h"
#include "input/quantity.h"
#include "input/table/headings.h"

void value_polyline(Resolver *r, size_t count, const double *at, const double *values,
                    Polyline *line)
{
    const size_t bytes = count * sizeof(double);
    line->at = faults_need(&r->faults, malloc(bytes));
    line->value = faults_need(&r->faults, malloc(bytes));
    if (line->at && line->value) {
        memcpy(line->at, at, bytes);
        memcpy(line->value, values, bytes);
        line->count = count;
    }
}

/* A file may be called 100yr, or 2021 flood.csv. */
static bool is_one_number(Resolver *r, const Setting *setting, Span text)
{
    const Quantity quantity = quantity_scan(text);
    const bool has_unit =
        unit_known(quantity.unit) || unit_scale(quantity.unit, UNIT_ROUGHNESS) > 0;
    return quantity.number.form != NUMBER_MALFORMED &&
           (span_empty(quantity.unit) || (has_unit && !value_is_file(r, setting, text)));
}

static bool read_constant(Resolver *r, const Setting *setting, Span text, Unit unit, Polyline *line)
{
    const double start = 0;
    double value;
    if (value_quantity(r, setting, text, unit, *KEYS[setting->key].range, &value)) {
        value_polyline(r, 1, &start, &value, line);
    }
    return line->count > 0;
}

bool value_line(Resolver *r, const Setting *setting, Span text, const TableForm *form,
                Polyline *line, char **path)
{
    if (is_one_number(r, setting, text)) {
        return read_constant(r, setting, text, form->columns[1].unit, line);
    }
    Table table;
    if (value_table(r, setting, text, form, &table, path)) {
        value_polyline(r, table.rows, table.values[0], table.values[1], line);
        table_free(&table);
    }
    return line->count > 0;
}

/* The time over which each depth of rain fell; or 0, after a fault. */
static double rain_interval(Resolver *r, const Setting *setting, const Table *table)
{
    const double *times = table->values[0];
    double least = INFINITY;
    for (size_t row = 1; row < table->rows; row++) {
        least = fmin(least, times[row] - times[row - 1]);
        if (least == 0) {
            resolver_refuse(r, setting->key,
                            "lines %zu and %zu give a depth for the same time; add them up",
                            table->lines[row - 1], table->lines[row]);
            return 0;
        }
    }
    if (isinf(least) && !table->whole_days) {
        resolver_refuse(
            r, setting->key,
            "one depth does not say over what time it fell; add a row of 0 at its start");
        return 0;
    }
    return table->whole_days ? SECONDS_PER_DAY : least;
}

/* Adds rain that is steady from `from` to `to`, with none after it nor since the last. */
static void add_shower(Polyline *line, double from, double to, double depth)
{
    const double rate = depth / (to - from);
    if (line->count > 0 && from <= line->at[line->count - 1]) {
        from = line->at[--line->count];
    } else {
        line->at[line->count] = from;
        line->value[line->count++] = 0;
    }
    const double corners[][2] = {{from, rate}, {to, rate}, {to, 0}};
    for (size_t i = 0; i < COUNT_OF(corners); i++) {
        line->at[line->count] = corners[i][0];
        line->value[line->count++] = corners[i][1];
    }
}

/* Whether the heading of the times says that each starts its interval. */
static bool marks_start(const Table *table)
{
    const Span heading = span_of(table->headings[0].text);
    return span_is(heading, "from") ||
           (heading_has_word(heading, "start starting begin beginning") &&
            !heading_has_word(heading, "since from after"));
}

/* A short storm may grow to its end, so that needs a hint in the heading too. */
static bool looks_like_total(const Table *table)
{
    enum { LONGEST_GROWTH = 5 };
    size_t rises = 0;
    for (size_t row = 1; row < table->rows; row++) {
        if (table->values[1][row] < table->values[1][row - 1]) {
            return false;
        }
        rises += table->values[1][row] > table->values[1][row - 1];
    }
    return rises >=
           (heading_has_word(span_of(table->headings[1].text), "running total sum mass since")
                ? 2
                : LONGEST_GROWTH);
}

static bool spread_rain(Resolver *r, const Setting *setting, const Table *table, Polyline *line)
{
    enum { CORNERS = 4 };
    const double *times = table->values[0];
    const double *depths = table->values[1];
    const bool is_total = heading_has_word(span_of(table->headings[1].text),
                                           "cum cumul cumulative cumulated accumulated accum "
                                           "cumul\u00e9e cumulee kumuliert acumulada acumulado");
    const bool is_ahead = table->whole_days || (!is_total && marks_start(table));
    const double interval = rain_interval(r, setting, table);
    line->at = faults_need(&r->faults, calloc(table->rows, CORNERS * sizeof(double)));
    line->value = faults_need(&r->faults, calloc(table->rows, CORNERS * sizeof(double)));
    const double lag = is_ahead ? interval : 0;
    for (size_t row = 0; row < table->rows && line->at && line->value && !r->faulty[setting->key];
         row++) {
        const bool adds_up = is_total && row > 0;
        const double depth = adds_up ? depths[row] - depths[row - 1] : is_total ? 0 : depths[row];
        const double to = times[row] + lag;
        add_shower(line, adds_up ? times[row - 1] + lag : to - interval, to, depth);
        if ((is_total && depth < 0) || !isfinite(line->value[line->count - 2]) ||
            !isfinite(to - interval)) {
            resolver_refuse(
                r, setting->key,
                "the %s on line %zu gives no rate of rain; give the depth of each interval",
                is_total ? "fall in the running total" : "depth", table->lines[row]);
        }
    }
    faults_note(
        &r->faults, setting_place(setting), "%s",
        is_total            ? "the depths are a running total, which grows evenly between rows"
        : table->whole_days ? "each depth falls evenly within the day of its row"
        : is_ahead
            ? "each depth falls evenly from the time of its row, over the least spacing of the rows"
            : "each depth falls evenly up to the time of its row, over the "
              "least spacing of the rows");
    if (!is_total && looks_like_total(table)) {
        faults_warn(&r->faults, setting_place(setting),
                    "the depths never fall, but are added up; if they are a running total, say "
                    "cumulative in their heading");
    }
    return line->count > 0 && !r->faulty[setting->key];
}

/* The first and the last value hold to the edges of their days. */
static void cover_whole_days(Resolver *r, const Table *table, Polyline *line)
{
    const size_t rows = table->rows;
    line->at = faults_need(&r->faults, calloc(rows + 2, sizeof(double)));
    line->value = faults_need(&r->faults, calloc(rows + 2, sizeof(double)));
    for (size_t i = 0; line->at && line->value && i < rows + 2; i++) {
        const size_t row = i - (i > 0) - (i > rows);
        line->at[i] = table->values[0][row] + 0.5 * SECONDS_PER_DAY * ((i > rows) - (i == 0));
        line->value[line->count++] = table->values[1][row];
    }
}

static bool read_series_table(Resolver *r, Span text, const TableForm *form, TimeSeries *series,
                              char **path)
{
    Table table;
    if (!value_table(r, series->setting, text, form, &table, path)) {
        return false;
    }
    series->dated = table.dated;
    series->first = table.values[0][0] - (table.stands_at_noon ? 0.5 * SECONDS_PER_DAY : 0);
    series->has_unit = table.stated[1] != UNIT_NUMBER;
    series->has_bare_times = !table.dated && table.stated[0] == UNIT_NUMBER;
    series->is_depth = table.stated[1] == UNIT_METRE && form->columns[1].unit == UNIT_RAIN;
    bool good = true;
    if (series->is_depth) {
        good = spread_rain(r, series->setting, &table, series->line);
    } else if (table.stands_at_noon) {
        cover_whole_days(r, &table, series->line);
    } else {
        value_polyline(r, table.rows, table.values[0], table.values[1], series->line);
    }
    good &= series->line->count > 0;
    if (good) {
        series->zones = table.zones;
        table.zones = (Polyline){0};
    }
    table_free(&table);
    return good;
}

bool value_series(Resolver *r, const Setting *setting, Span text, Column values, Polyline *line,
                  char **path)
{
    values.name = "value";
    values.range = *KEYS[setting->key].range;
    const TableForm form = {"time, value", 1, {TIME_COLUMN, values}, .may_be_bare = true};
    TimeSeries series = {setting, line, .has_unit = !span_empty(quantity_scan(text).unit)};
    const bool is_number = is_one_number(r, setting, text);
    if (is_number ? !read_constant(r, setting, text, values.unit, line)
                  : !read_series_table(r, text, &form, &series, path)) {
        r->lost_series |= !is_number;
        return false;
    }
    r->series[r->series_count++] = series;
    return true;
}

/* No level gives the discharges within a step, so the flow would swing across it. Rounding makes
 * such steps, and each is given the least rise that a gauge could read. */
static void slope_steps(Resolver *r, KeyId key, Polyline *line)
{
    static const double RISE = 1e-3; /* m */
    for (size_t first = 0, end = 0; first < line->count && !r->faulty[key]; first = end) {
        const double level = line->at[first];
        while (end < line->count && line->at[end] == level) {
            end++;
        }
        if (line->value[end - 1] == line->value[first]) {
            continue;
        }
        if (end == line->count) {
            resolver_refuse(r, key,
                            "%s ends with several discharges at the level %s, so it has no slope "
                            "to go on at; keep one of those rows",
                            r->c->origin->table_path[key], number_word(level).text);
            return;
        }
        const double rise = fmin(RISE, 0.5 * (line->at[end] - level));
        for (size_t row = first + 1; row < end; row++) {
            line->at[row] += rise * (double)(row - first) / (double)(end - 1 - first);
        }
        faults_note(&r->faults, setting_place(r->given[key]),
                    "the level %s has several discharges; the last is taken %.2g mm higher",
                    number_word(level).text, 1e3 * rise);
    }
}

bool value_rating(Resolver *r, KeyId key)
{
    const Setting *setting = r->given[key];
    Column discharge = resolver_discharge_column(r);
    discharge.range = RANGE_NOT_NEGATIVE;
    const TableForm form = {"level, discharge", 1, {LEVEL_COLUMN, discharge}, .may_be_bare = true};
    Polyline *line = key_field(key, r->c);
    if (!value_line(r, setting, span_of(setting->value), &form, line,
                    &r->c->origin->table_path[key])) {
        return false;
    }
    if (line->at[0] == line->at[line->count - 1]) {
        resolver_refuse(r, key,
                        "is not a curve; give a table of level, discharge with two levels or more");
    }
    for (size_t row = 1; row < line->count; row++) {
        if (line->value[row] < line->value[row - 1]) {
            resolver_refuse(r, key,
                            "the discharge falls from %s to %s as the level rises to %s; give a "
                            "curve that never falls",
                            number_word(line->value[row - 1]).text,
                            number_word(line->value[row]).text, number_word(line->at[row]).text);
        }
    }
    /* Checkpoints hold the checksum of the rows as they are given. */
    r->c->origin->table_sum[key] = line_checksum(line);
    slope_steps(r, key, line);
    return !r->faulty[key];
}
