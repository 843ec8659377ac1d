#include "input/table/table.h"

#include <math.h>
#include <stdlib.h>

#include "base/hash.h"
#include "input/table/table_gaps.h"
#include "input/table/table_rows.h"
#include "input/table/table_units.h"

static Place row_place(const TableLayout *layout, const Table *table, size_t column, size_t row)
{
    return (Place){layout->source, table->lines[row], layout->form->columns[column].name};
}

/* Converts a column to SI, and checks its values. */
static void settle_numbers(const TableLayout *layout, Table *table, size_t index, Faults *faults)
{
    const TableForm *form = layout->form;
    const Column *column = &form->columns[index];
    const bool is_recorded = form_is_series(form) || (form->any_order && column->may_be_empty);
    double *values = table->values[index];
    if (index > 0 && column->unit != UNIT_SECOND) {
        gaps_mark_codes(values, table->rows, is_recorded);
    }
    for (size_t row = 0; row < table->rows; row++) {
        values[row] = layout->scale[index] == 1 ? values[row]
                                                : unit_convert(values[row], layout->scale[index]);
        const Place place = row_place(layout, table, index, row);
        if (isinf(values[row])) {
            faults_error(faults, place, "the value is not finite in SI; check it and its unit");
        } else if (!isnan(values[row])) {
            number_check_range(values[row], column->range, place, faults);
        } else if (!is_recorded && !column->may_be_empty) {
            faults_error(faults, place,
                         "the value is a code for a missing one, such as -9999; fill it in, or "
                         "remove the row");
        }
    }
}

/* Keeps the rows at which the zone changes, as steps. The times may rise or fall. */
static void keep_zones(const double *times, const double *zones, size_t rows, Polyline *steps,
                       Faults *faults)
{
    size_t count = 1;
    for (size_t row = 1; row < rows; row++) {
        count += zones[row] != zones[row - 1] ? 2 : 0;
    }
    steps->at = faults_need(faults, calloc(count, sizeof(double)));
    steps->value = faults_need(faults, calloc(count, sizeof(double)));
    const bool falls = times[rows - 1] < times[0];
    for (size_t i = 0; steps->at && steps->value && i < rows; i++) {
        const size_t row = falls ? rows - 1 - i : i;
        if (i > 0 && zones[row] != steps->value[steps->count - 1]) {
            steps->at[steps->count] = times[row];
            steps->value[steps->count] = steps->value[steps->count - 1];
            steps->count++;
        } else if (i > 0) {
            continue;
        }
        steps->at[steps->count] = times[row];
        steps->value[steps->count++] = zones[row];
    }
}

static void settle_dates(const TableLayout *layout, Table *table, size_t column, Readings *dates,
                         Faults *faults)
{
    const TableOptions *options = layout->form->options;
    const DateOrder stated =
        layout->time.order != ORDER_UNKNOWN || !options ? layout->time.order : options->date_order;
    const Place place = row_place(layout, table, column, 0);
    const DateOrder order =
        time_choose(dates, table, stated, layout->form->any_order, place, faults);
    if (order == ORDER_UNKNOWN) {
        return;
    }
    double *times = table->values[column] = dates->clock[order];
    dates->clock[order] = NULL;
    table->dated = true;
    faults_note(faults, place, "the dates go from %s to %s",
                date_word((Date){times[0], dates->zones[0]}, 0).text,
                date_word((Date){times[table->rows - 1], dates->zones[table->rows - 1]}, 0).text);
    if (!isnan(dates->zones[0])) {
        for (size_t row = 0; row < table->rows; row++) {
            times[row] -= dates->zones[row];
        }
        keep_zones(times, dates->zones, table->rows, &table->zones, faults);
    }
}

static void count_from_epoch(Date epoch, Table *table, double *times, Faults *faults)
{
    table->dated = true;
    for (size_t row = 0; row < table->rows; row++) {
        times[row] += epoch.clock - (isnan(epoch.zone) ? 0 : epoch.zone);
    }
    if (!isnan(epoch.zone)) {
        keep_zones(times, &epoch.zone, 1, &table->zones, faults);
    }
}

static void reverse_rows(Table *table)
{
    for (size_t i = 0, j = table->rows - 1; i < j; i++, j--) {
        for (size_t column = 0; column < TABLE_COLUMNS; column++) {
            double *values = table->values[column];
            if (values) {
                const double kept = values[i];
                values[i] = values[j];
                values[j] = kept;
            }
        }
        const size_t line = table->lines[i];
        table->lines[i] = table->lines[j];
        table->lines[j] = line;
    }
}

/* The row to blame is the first that goes the way of the fewer. */
static bool settle_order(const TableLayout *layout, Table *table, Faults *faults)
{
    const double *axis = table->values[0];
    size_t counts[2] = {0, 0};
    size_t firsts[2] = {0, 0};
    for (size_t row = 1; row < table->rows; row++) {
        const bool falls = axis[row] < axis[row - 1];
        if (axis[row] != axis[row - 1] && counts[falls]++ == 0) {
            firsts[falls] = row;
        }
    }
    if (counts[false] > 0 && counts[true] > 0) {
        faults_error(faults, row_place(layout, table, 0, firsts[counts[true] <= counts[false]]),
                     "out of order with the row above; sort the rows, rising or falling%s",
                     table->dated && table->zones.count == 0
                         ? ", and give the zone if the clock was set back"
                         : "");
        return false;
    }
    if (counts[true] > 0 && !layout->form->keeps_order) {
        reverse_rows(table);
    }
    return true;
}

static void settle_columns(const TableLayout *layout, Table *table, Readings *dates, Faults *faults)
{
    for (size_t column = 0; column < TABLE_COLUMNS; column++) {
        table->headings[column] = span_excerpt(layout_heading(layout, column));
        table->stated[column] = layout->stated[column];
        if (layout_has_dates(layout, column)) {
            settle_dates(layout, table, column, dates, faults);
        } else if (table->values[column]) {
            settle_numbers(layout, table, column, faults);
        }
        if (layout->form->columns[column].unit == UNIT_SECOND && table->values[column] &&
            !isnan(layout->epoch.clock)) {
            count_from_epoch(layout->epoch, table, table->values[column], faults);
        }
    }
}

bool table_read(Span text, const char *source, const TableForm *form, Table *table, Faults *faults)
{
    *table = (Table){0};
    const size_t errors_before = faults->errors.count;
    TableLayout layout;
    if (!layout_find(text, source, form, &layout, faults)) {
        return false;
    }
    layout_take_units(&layout, faults);
    Readings dates = {0};
    rows_read(&layout, table, &dates, faults);
    if (table->rows > 0 && !faults->out_of_memory) {
        settle_columns(&layout, table, &dates, faults);
    } else if (faults->errors.count == errors_before) {
        faults_error(faults, (Place){source, layout.header.line, NULL},
                     "the table has no rows; add numbers below the header");
    }
    free(dates.clock[DAY_FIRST]);
    free(dates.clock[MONTH_FIRST]);
    free(dates.zones);
    if (faults->errors.count == errors_before && !faults->out_of_memory && !form->any_order &&
        settle_order(&layout, table, faults) && form_is_series(form)) {
        const TableOptions none = {.needed = {-INFINITY, INFINITY}};
        gaps_bridge(table, form->options ? form->options : &none,
                    (Place){source, 0, form->columns[1].name}, faults);
    }
    if (faults->errors.count > errors_before || faults->out_of_memory) {
        table_free(table);
        return false;
    }
    return true;
}

uint64_t table_checksum(const Table *table)
{
    uint64_t sum = 0;
    for (size_t column = 0; column < TABLE_COLUMNS; column++) {
        if (table->values[column]) {
            sum += hash_doubles(table->values[column], table->rows, column * table->rows);
        }
    }
    return sum;
}

void table_drop(Table *table, size_t column)
{
    free(table->values[column]);
    table->values[column] = NULL;
}

void table_free(Table *table)
{
    for (size_t column = 0; column < TABLE_COLUMNS; column++) {
        table_drop(table, column);
    }
    for (size_t row = 0; table->labels && row < table->rows; row++) {
        free(table->labels[row]);
    }
    free(table->labels);
    free(table->lines);
    free(table->zones.at);
    free(table->zones.value);
    *table = (Table){0};
}
