#include "input/table.h"

#include <math.h>
#include <stdlib.h>

#include "base/hash.h"
#include "input/table_header.h"

enum { FIRST_CAPACITY = 64 };

/* What the cells have shown of one decimal mark. */
typedef struct {
    bool certain;  /* some cell can only be read with it as a decimal mark */
    Span doubtful; /* the first cell in which it may group thousands */
    Place place;   /* of that cell; line 0 if there is none */
} MarkUse;

typedef struct {
    const TableForm *form;
    Layout layout;
    Table *table;
    size_t capacity;
    Faults *faults;
    const char *source;
    size_t line;
    MarkUse point, comma;
    size_t first_rise, first_fall; /* the lines where the axis first does so, or 0 */
    size_t rises, falls;
} Reader;

static Place cell_place(const Reader *reader, size_t column)
{
    return (Place){reader->source, reader->line, reader->form->columns[column].name};
}

static bool has_column(const Reader *reader, size_t column)
{
    return reader->layout.cell[column] != NO_CELL;
}

static bool make_room(Reader *reader)
{
    Table *table = reader->table;
    if (table->rows == MAX_TABLE_ROWS) {
        faults_error(reader->faults, (Place){reader->source, reader->line, NULL},
                     "more than %d rows; thin the table out", MAX_TABLE_ROWS);
        return false;
    }
    if (table->rows < reader->capacity) {
        return true;
    }
    reader->capacity = reader->capacity > 0 ? 2 * reader->capacity : FIRST_CAPACITY;
    for (size_t column = 0; column < TABLE_COLUMNS; column++) {
        if (has_column(reader, column)) {
            double *grown = realloc(table->values[column], reader->capacity * sizeof *grown);
            if (!faults_need(reader->faults, grown)) {
                return false;
            }
            table->values[column] = grown;
        }
    }
    size_t *lines =
        faults_need(reader->faults, realloc(table->lines, reader->capacity * sizeof *lines));
    table->lines = lines ? lines : table->lines;
    return lines != NULL;
}

static bool read_cell(Reader *reader, Span cell, size_t column)
{
    const Place place = cell_place(reader, column);
    const Column *wanted = &reader->form->columns[column];
    if (wanted->unit == UNIT_TEXT) {
        reader->table->values[column][reader->table->rows] = 0;
        return true;
    }
    if (span_empty(cell) && wanted->may_be_empty) {
        reader->table->values[column][reader->table->rows] = NAN;
        return true;
    }
    if (span_empty(cell)) {
        faults_error(reader->faults, place, "the cell is empty; fill it in, or remove the row");
        return false;
    }
    const Number number = number_scan(cell);
    if (number.form != NUMBER_OK) {
        number_refuse(cell, number.form, place, reader->faults);
        return false;
    }
    if (number.mark) {
        MarkUse *use = number.mark == ',' ? &reader->comma : &reader->point;
        use->certain |= !number.may_be_group;
        if (number.may_be_group && use->place.line == 0) {
            use->doubtful = cell;
            use->place = place;
        }
    }
    reader->table->values[column][reader->table->rows] =
        number.value * (wanted->unstated_scale > 0 ? wanted->unstated_scale : 1);
    return number_check_range(number.value, reader->form->columns[column].range, place,
                              reader->faults);
}

static void note_direction(Reader *reader)
{
    const size_t row = reader->table->rows;
    const double *axis = reader->table->values[0];
    if (row > 0 && axis[row] > axis[row - 1] && reader->rises++ == 0) {
        reader->first_rise = reader->line;
    }
    if (row > 0 && axis[row] < axis[row - 1] && reader->falls++ == 0) {
        reader->first_fall = reader->line;
    }
}

/* Between spaces a missing cell leaves no trace, so there a short row is as bad as a long one. */
static bool check_width(const Reader *reader, const Row *row)
{
    const Layout *layout = &reader->layout;
    if (row->count == layout->width || (row->count < layout->width && layout->separator != ' ')) {
        return true;
    }
    const bool split_numbers = layout->separator == ',' && row->count > layout->width;
    faults_error(reader->faults, (Place){reader->source, reader->line, NULL},
                 "the header on line %zu has %zu cells, but this row has %zu; %s", layout->line,
                 layout->width, row->count,
                 split_numbers ? "between commas, a number cannot hold a comma itself"
                               : "give one cell for each name");
    return false;
}

static void read_row(Reader *reader, const Row *row)
{
    if (!check_width(reader, row)) {
        return;
    }
    bool good = true;
    for (size_t column = 0; column < TABLE_COLUMNS; column++) {
        if (has_column(reader, column)) {
            good &= read_cell(reader, layout_cell(&reader->layout, row, column), column);
        }
    }
    if (good) {
        note_direction(reader);
        reader->table->lines[reader->table->rows++] = reader->line;
    }
}

/* Checks a row of units, which may stand right under the header. False if it is no such row. */
static bool read_units(const Reader *reader, const Row *row)
{
    if (!unit_known(layout_cell(&reader->layout, row, 0)) ||
        number_scan(layout_cell(&reader->layout, row, 0)).form == NUMBER_OK) {
        return false;
    }
    for (size_t column = 0; column < TABLE_COLUMNS; column++) {
        if (has_column(reader, column)) {
            layout_check_unit(layout_cell(&reader->layout, row, column),
                              reader->form->columns[column].unit, cell_place(reader, column),
                              reader->faults);
        }
    }
    return true;
}

static void read_rows(Reader *reader, Span text)
{
    bool first = true;
    for (reader->line = reader->layout.line + 1; !span_empty(text); reader->line++) {
        Row row;
        layout_split(&reader->layout, span_take_until(&text, '\n'), &row);
        if (row.count == 0) {
            continue;
        }
        if (!make_room(reader)) {
            return;
        }
        if (!first || !read_units(reader, &row)) {
            read_row(reader, &row);
        }
        first = false;
    }
}

/* "1,250" is a fraction only among decimal commas, and "1.250" only where there are none. */
static bool check_marks(const Reader *reader)
{
    const MarkUse *comma = &reader->comma;
    const MarkUse *point = &reader->point;
    const MarkUse *ambiguous = NULL;
    if (comma->place.line > 0 && (!comma->certain || point->certain)) {
        ambiguous = comma;
    } else if (point->place.line > 0 && comma->certain) {
        ambiguous = point;
    }
    if (ambiguous) {
        number_refuse_ambiguous(ambiguous->doubtful, ambiguous->place, reader->faults);
    }
    return !ambiguous;
}

static void check_order(const Reader *reader)
{
    if (reader->rises > 0 && reader->falls > 0) {
        Place place = cell_place(reader, 0);
        place.line = reader->falls <= reader->rises ? reader->first_fall : reader->first_rise;
        faults_error(reader->faults, place,
                     "out of order with the row above; sort the rows, rising or falling");
    }
}

static void reverse(double *values, size_t count)
{
    for (size_t i = 0; values && i < count / 2; i++) {
        const double kept = values[i];
        values[i] = values[count - 1 - i];
        values[count - 1 - i] = kept;
    }
}

bool table_read(Span text, const char *source, const TableForm *form, Table *table, Faults *faults)
{
    *table = (Table){0};
    const size_t errors_before = faults->errors.count;
    Reader reader = {.form = form, .table = table, .faults = faults, .source = source};
    if (!layout_find(&text, source, form, &reader.layout, faults)) {
        return false;
    }
    read_rows(&reader, text);
    if (check_marks(&reader) && !form->any_order) {
        check_order(&reader);
    }
    if (table->rows == 0 && faults->errors.count == errors_before) {
        faults_error(faults, (Place){source, reader.layout.line, NULL},
                     "the table has no rows; add numbers below the header");
    }
    if (faults->errors.count > errors_before || faults->out_of_memory) {
        table_free(table);
        return false;
    }
    for (size_t column = 0;
         reader.falls > 0 && !form->keeps_order && !form->any_order && column < TABLE_COLUMNS;
         column++) {
        reverse(table->values[column], table->rows);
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
    free(table->lines);
    *table = (Table){0};
}
