#include "input/table/table.h"

#include <math.h>
#include <stdlib.h>

#include "base/hash.h"
#include "input/table/table_columns.h"
#include "input/table/table_dates.h"
#include "input/table/table_expansion.h"
#include "input/table/table_gaps.h"
#include "input/table/table_margins.h"
#include "input/table/table_quotes.h"
#include "input/table/table_rows.h"
#include "input/table/table_series.h"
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
        if (is_recorded) {
            gaps_mark_odd_codes(table, index, row_place(layout, table, index, 0), faults);
        }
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
                         ? ", or if the clock was set back, give its zone after the path, as "
                           "FILE Europe/Paris"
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
        table->headings[column] = span_excerpt(layout_title(layout, column));
        table->stated[column] = layout->stated[column];
        if (layout_has_dates(layout, column)) {
            dates_settle(layout, table, column, dates, faults);
        } else if (table->values[column]) {
            settle_numbers(layout, table, column, faults);
        }
        if (layout->form->columns[column].unit == UNIT_SECOND && table->values[column] &&
            !isnan(layout->epoch.clock)) {
            dates_count_from_epoch(layout, table, column, faults);
        }
    }
}

/* A step has two values, so a third at the same time means that the times have lost something. */
static bool check_steps(const TableLayout *layout, const Table *table, Faults *faults)
{
    const double *times = table->values[0];
    const double *values = table->values[1];
    size_t teeth = 0;
    for (size_t row = 1; row + 1 < table->rows; row++) {
        teeth += times[row - 1] == times[row] && values[row] != values[row - 1] &&
                 values[row] != values[row + 1];
        if (times[row - 1] == times[row + 1] && fabs(values[row] - values[row - 1]) > 0 &&
            fabs(values[row] - values[row + 1]) > 0) {
            faults_error(faults, row_place(layout, table, 0, row),
                         "the rows above and below have this time too, so its value would never "
                         "be used; give each row its own time, or keep two for a step");
            return false;
        }
    }
    if (teeth > 1 && 2 * (teeth + 1) >= table->rows) {
        faults_warn(faults, row_place(layout, table, 0, 0),
                    "every time comes twice, and is read as a step; if these are two series, keep "
                    "the rows of one");
    }
    return true;
}

/* Finds out all that can be known before the rows are read. */
static bool prepare(Span text, const char *source, const TableForm *form, TableLayout *layout,
                    Faults *faults)
{
    return columns_find(text, source, form, layout, faults) && series_is_single(layout, faults) &&
           layout_take_units(layout, faults) && margins_trim(layout, faults);
}

static void read_rows(const TableLayout *layout, Table *table, Faults *faults)
{
    const size_t errors_before = faults->errors.count;
    Readings dates = {0};
    rows_read(layout, table, &dates, faults);
    if (table->rows > 0 && !faults->out_of_memory) {
        settle_columns(layout, table, &dates, faults);
    } else if (faults->errors.count == errors_before) {
        faults_error(faults, (Place){layout->source, layout->header.line, NULL},
                     "the table has no rows; add numbers below the header");
    }
    free(dates.clock[DAY_FIRST]);
    free(dates.clock[MONTH_FIRST]);
    free(dates.zones);
}

static void settle_rows(const TableLayout *layout, Table *table, Faults *faults)
{
    const TableForm *form = layout->form;
    if (form->any_order || !settle_order(layout, table, faults)) {
        return;
    }
    if (!form_is_series(form)) {
        expansion_follow(layout, table, faults);
    } else if (check_steps(layout, table, faults)) {
        const TableOptions none = {.needed = {-INFINITY, INFINITY}};
        gaps_bridge(table, &form->columns[1], form->options ? form->options : &none,
                    (Place){layout->source, 0, form->columns[1].name}, faults);
    }
}

static bool has_passed(const Faults *faults, size_t errors_before)
{
    return faults->errors.count == errors_before && !faults->out_of_memory;
}

bool table_read(Span text, const char *source, const TableForm *form, Table *table, Faults *faults)
{
    *table = (Table){0};
    const size_t errors_before = faults->errors.count;
    Text joined = {0};
    text = quotes_join_lines(text, source, &joined, faults);
    TableLayout layout;
    if (has_passed(faults, errors_before) && prepare(text, source, form, &layout, faults)) {
        read_rows(&layout, table, faults);
        if (has_passed(faults, errors_before)) {
            settle_rows(&layout, table, faults);
        }
    }
    text_free(&joined);
    if (!has_passed(faults, errors_before)) {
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

uint64_t line_checksum(const Polyline *line)
{
    return table_checksum(&(Table){.rows = line->count, .values = {line->at, line->value}});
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
