#include "input/table/table_rows.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "input/quantity.h"

enum { FIRST_CAPACITY = 64 };

typedef struct {
    const TableLayout *layout;
    Table *table;
    Readings *dates;
    size_t capacity;
    Faults *faults;
    size_t line;
    bool has_near_miss; /* of the choice of rows, which has been mentioned */
    Marks marks;
    bool has_hundreds[TABLE_COLUMNS]; /* some cell is a whole number from 100 to 999 */
    bool has_doubt[TABLE_COLUMNS];    /* some cell may have a mark between thousands */
    char group; /* the mark that is known to group thousands in this table, or 0 */
} Reader;

static Place cell_place(const Reader *reader, size_t column)
{
    return (Place){reader->layout->source, reader->line,
                   reader->layout->form->columns[column].name};
}

/* The array with room for the reader's capacity; or as it was, if memory ran out. */
static void *grown(const Reader *reader, void *array, size_t item_bytes)
{
    void *larger = realloc(array, reader->capacity * item_bytes);
    reader->faults->out_of_memory |= !larger;
    return larger ? larger : array;
}

static bool make_room(Reader *reader)
{
    Table *table = reader->table;
    if (table->rows == MAX_TABLE_ROWS) {
        faults_error(reader->faults, (Place){reader->layout->source, reader->line, NULL},
                     "more than %d rows; thin the table out", MAX_TABLE_ROWS);
        return false;
    }
    if (table->rows < reader->capacity) {
        return true;
    }
    reader->capacity = reader->capacity > 0 ? 2 * reader->capacity : FIRST_CAPACITY;
    table->lines = grown(reader, table->lines, sizeof *table->lines);
    for (size_t column = 0; column < TABLE_COLUMNS; column++) {
        Readings *dates = reader->dates;
        if (layout_has_dates(reader->layout, column)) {
            dates->clock[DAY_FIRST] = grown(reader, dates->clock[DAY_FIRST], sizeof(double));
            dates->clock[MONTH_FIRST] = grown(reader, dates->clock[MONTH_FIRST], sizeof(double));
            dates->zones = grown(reader, dates->zones, sizeof(double));
        } else if (layout_has(reader->layout, column) &&
                   reader->layout->form->columns[column].unit == UNIT_TEXT) {
            table->labels = grown(reader, table->labels, sizeof *table->labels);
        } else if (layout_has(reader->layout, column)) {
            table->values[column] = grown(reader, table->values[column], sizeof(double));
        }
    }
    return !reader->faults->out_of_memory;
}

/* The value of a number, whose marks are noted. */
static double take_value(Reader *reader, Number number, Span digits, size_t column)
{
    if (number.may_be_group && number.mark == reader->group) {
        return round(1000 * number.value);
    }
    marks_add(&reader->marks, number, digits, cell_place(reader, column));
    reader->has_hundreds[column] |= !number.mark && number.value >= 100 && number.value < 1000;
    reader->has_doubt[column] |= number.may_be_group && number.value < 100;
    return number.value;
}

/* The USGS writes Dry for a dry bed and ZFl for zero flow. The level of a dry bed is not known. */
static bool means_zero(Span cell, const Column *column)
{
    const bool is_flow = column->topic == TOPIC_DISCHARGE;
    return (is_flow && span_is(cell, "zfl")) ||
           (span_is(cell, "dry") &&
            (is_flow || column->topic == TOPIC_DEPTH || column->topic == TOPIC_RAIN));
}

/* "NA", "Ice", "--" or "#DIV/0!", but not "1O0", which is a slip. */
static bool is_missing(Span cell)
{
    bool has_digit = span_has(cell, "\xef\xbc"); /* as full-width digits start */
    for (const char *c = cell.begin; c < cell.end; c++) {
        has_digit |= is_digit(*c);
    }
    return !has_digit || *cell.begin == '#';
}

/* A cell that is more than a number: an elapsed time on a clock, or a value with its own unit. */
static bool read_spelled(Reader *reader, Span cell, size_t column, double *value)
{
    const TableLayout *layout = reader->layout;
    const bool is_stated = layout->stated[column] != UNIT_NUMBER;
    const Unit unit = is_stated ? layout->stated[column] : layout->form->columns[column].unit;
    if (unit == UNIT_SECOND && !is_stated && span_has(cell, ":")) {
        WrittenDate day = {.zone = NAN};
        const bool is_elapsed = date_scan_elapsed(cell, value);
        const bool is_time_of_day = !is_elapsed && date_add_time(cell, &day);
        *value = is_time_of_day ? day.clock[DAY_FIRST] : *value;
        return is_elapsed || is_time_of_day;
    }
    const Quantity quantity = quantity_scan(cell);
    const double scale = quantity.number.form == NUMBER_OK ? unit_scale(quantity.unit, unit) : 0;
    if (scale > 0) {
        *value = unit_convert(take_value(reader, quantity.number, quantity.digits, column),
                              scale / layout->scale[column]);
    }
    return scale > 0;
}

static bool read_number(Reader *reader, Span cell, size_t column)
{
    const TableForm *form = reader->layout->form;
    double *value = &reader->table->values[column][reader->table->rows];
    const Number number = number_scan_grouped(cell);
    *value = NAN;
    if (number.form == NUMBER_OK) {
        *value = take_value(reader, number, cell, column);
        return true;
    }
    if (means_zero(cell, &form->columns[column])) {
        *value = 0;
        return true;
    }
    const bool is_recorded =
        column > 0 &&
        (form_is_series(form) || (form->any_order && form->columns[column].may_be_empty));
    if ((is_recorded && is_missing(cell)) ||
        (form->columns[column].may_be_empty && span_empty(cell)) ||
        read_spelled(reader, cell, column, value)) {
        return true;
    }
    if (span_empty(cell)) {
        faults_error(reader->faults, cell_place(reader, column),
                     "the cell is empty; fill it in, or remove the row");
    } else {
        number_refuse(cell, number.form, cell_place(reader, column), reader->faults);
    }
    return false;
}

static bool read_date(Reader *reader, const Row *row, size_t column)
{
    const size_t next = reader->table->rows;
    Readings *dates = reader->dates;
    WrittenDate date;
    if (!time_read(&reader->layout->time, row, cell_place(reader, column), &date, reader->faults)) {
        return false;
    }
    if (next > 0 && !isnan(date.zone) != !isnan(dates->zones[0])) {
        faults_error(
            reader->faults, cell_place(reader, column),
            "of this date and the first, only one has a time zone; give all of them one, or none");
        return false;
    }
    dates->clock[DAY_FIRST][next] = date.clock[DAY_FIRST];
    dates->clock[MONTH_FIRST][next] = date.clock[MONTH_FIRST];
    dates->zones[next] = date.zone;
    reader->table->whole_days = !date.has_time && (next == 0 || reader->table->whole_days);
    return true;
}

static bool read_label(Reader *reader, Span cell, size_t column)
{
    if (span_empty(cell) || span_length(cell) > MAX_NAME_BYTES) {
        faults_error(reader->faults, cell_place(reader, column), "give a name of 1 to %d bytes",
                     MAX_NAME_BYTES);
        return false;
    }
    Text label = {0};
    while (!span_empty(cell)) {
        const Span part = span_take_until(&cell, '"');
        utf8_add_printable((Span){part.begin, cell.begin}, &label);
        span_take(&cell, "\""); /* doubled within a quoted cell */
    }
    reader->table->labels[reader->table->rows] = faults_keep(reader->faults, &label);
    return true;
}

/* Between spaces a missing cell leaves no trace, so there a short row is as bad as a long one;
 * unless it is a time alone. */
static bool check_width(const Reader *reader, const Row *row)
{
    const Header *header = &reader->layout->header;
    const bool is_time_alone =
        form_is_series(reader->layout->form) && header->width == 2 && reader->layout->cell[0] == 0;
    if (row->count == header->width ||
        (row->count < header->width && (header->separator != ' ' || is_time_alone))) {
        return true;
    }
    const bool split_numbers = header->separator == ',' && row->count > header->width;
    const char *mend = split_numbers ? "between commas, a number cannot hold a comma itself"
                                     : "give one cell for each name";
    const Place place = {reader->layout->source, reader->line, NULL};
    if (header->headings.count > 0) {
        faults_error(reader->faults, place,
                     "the header on line %zu has %zu cells, but this row has %zu; %s", header->line,
                     header->width, row->count, mend);
    } else {
        faults_error(reader->faults, place, "other rows have %zu cells, but this has %zu; %s",
                     header->width, row->count, split_numbers ? mend : "give as many");
    }
    return false;
}

static void read_row(Reader *reader, const Row *row)
{
    const TableLayout *layout = reader->layout;
    if (!check_width(reader, row)) {
        return;
    }
    bool good = true;
    size_t names = TABLE_COLUMNS;
    for (size_t column = 0; column < TABLE_COLUMNS; column++) {
        if (reader->table->values[column]) {
            good &= read_number(reader, row_cell(row, layout->cell[column]), column);
        } else if (layout_has_dates(layout, column)) {
            good &= read_date(reader, row, column);
        } else if (layout_has(layout, column)) {
            names = column;
        }
    }
    if (good &&
        (names == TABLE_COLUMNS || read_label(reader, row_cell(row, layout->cell[names]), names))) {
        reader->table->lines[reader->table->rows++] = reader->line;
    }
}

/* Downloads that are joined repeat their header. Another header may order its columns otherwise,
 * which would go unseen if only its rows were chosen. False after a fault. */
static bool check_later_header(const Reader *reader, const Row *row, bool *is_header)
{
    const Row *headings = &reader->layout->header.headings;
    const Span axis = layout_heading(reader->layout, 0);
    bool has_axis = false;
    *is_header = row->count == headings->count;
    for (size_t i = 0; i < row->count; i++) {
        has_axis |= !span_empty(axis) && span_equal(row->cells[i], axis);
        *is_header = *is_header && span_equal(row->cells[i], headings->cells[i]);
    }
    if (has_axis && !*is_header && !row_has_data(row)) {
        faults_error(reader->faults, (Place){reader->layout->source, reader->line, NULL},
                     "another table starts here, with a header of its own; keep one to a file");
        return false;
    }
    return true;
}

/* A row that is left out must not be a chosen one with a slip in it. */
static void check_unchosen(Reader *reader, const Row *row)
{
    const TableLayout *layout = reader->layout;
    const int cell = picks_near_miss(&layout->picks, row);
    if (row->count > layout->header.width) {
        check_width(reader, row);
    } else if (cell != NO_CELL && !reader->has_near_miss &&
               cell_is_data(row_cell(row, layout->cell[0]))) {
        reader->has_near_miss = true;
        faults_warn(reader->faults, (Place){layout->source, reader->line, NULL},
                    "this row is left out, and any like it, since column %d has '%s'; if it is one "
                    "of those chosen, write that cell as they do",
                    cell + 1, span_excerpt(row_cell(row, cell)).text);
    }
}

static void read_rows(Reader *reader)
{
    const TableLayout *layout = reader->layout;
    reader->line = layout->first_line;
    for (Span text = layout->rows; !span_empty(text); reader->line++) {
        Row row;
        bool is_header;
        layout_split(layout, span_take_until(&text, '\n'), &row);
        if (!check_later_header(reader, &row, &is_header)) {
            return;
        }
        if (!is_header && picks_keep(&layout->picks, &row)) {
            if (!make_room(reader)) {
                return;
            }
            read_row(reader, &row);
        } else if (!is_header && row.count > 0) {
            check_unchosen(reader, &row);
        }
    }
}

static bool only_groups(const MarkUse *use)
{
    return use->groups && !use->certain && use->place.line > 0;
}

/* Semicolons go with decimal commas, so there 1.200 beside 950 is likely twelve hundred. */
static void warn_of_points(const Reader *reader)
{
    const MarkUse *point = &reader->marks.point;
    bool jumps = false;
    for (size_t column = 0; column < TABLE_COLUMNS; column++) {
        jumps |= reader->has_hundreds[column] && reader->has_doubt[column];
    }
    if (jumps && reader->layout->header.separator == ';' && point->place.line > 0 &&
        !point->certain) {
        faults_warn(reader->faults, point->place,
                    "the point in '%s' is read as a decimal one; if it groups thousands, remove it "
                    "from every cell",
                    span_excerpt(point->doubtful).text);
    }
}

void rows_read(const TableLayout *layout, Table *table, Readings *dates, Faults *faults)
{
    const size_t errors_before = faults->errors.count;
    Reader reader = {layout, table, dates, .faults = faults};
    read_rows(&reader);
    /* Once 1,250.5 has shown what the comma does, 1,250 is read again as thousands. */
    if (only_groups(&reader.marks.comma) != only_groups(&reader.marks.point) &&
        faults->errors.count == errors_before) {
        reader.group = only_groups(&reader.marks.comma) ? ',' : '.';
        reader.marks = (Marks){0};
        for (; table->rows > 0; table->rows--) {
            free(table->labels ? table->labels[table->rows - 1] : NULL);
        }
        read_rows(&reader);
    }
    marks_check(&reader.marks, faults);
    warn_of_points(&reader);
}
