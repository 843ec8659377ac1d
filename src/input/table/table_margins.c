#include "input/table/table_margins.h"

#include <string.h>

#include "input/table/headings.h"

static Span take_last_line(Span *rest)
{
    const char *found = memrchr(rest->begin, '\n', span_length(*rest));
    const Span line = {found ? found + 1 : rest->begin, rest->end};
    rest->end = found ? found : rest->begin;
    return line;
}

static size_t count_lines(Span text)
{
    size_t count = 0;
    for (; !span_empty(text); count++) {
        span_take_until(&text, '\n');
    }
    return count;
}

/* A slip in the last row must be refused, not skipped. So what starts a notice is a total, or has
 * no figure in any column that is used at all. */
static bool starts_notice(const TableLayout *layout, const Row *row, bool stands_apart)
{
    const Span axis = row_cell(row, layout->cell[0]);
    bool has_figure = false;
    for (size_t column = 0; column < TABLE_COLUMNS; column++) {
        const Span cell = row_cell(row, layout->cell[column]);
        has_figure |=
            cell_kind(cell) >= CELL_GARBLED || span_take(&(Span){cell.begin, cell.end}, "#");
    }
    /* A gauge may be called Mean Pool, or lack its position. */
    if (layout->form->columns[1].unit == UNIT_TEXT) {
        Span first = row->cells[0];
        span_skip(&first, "`-=_*");
        return span_index(row->cells[0], "total totals sum") >= 0 ||
               (!has_figure && (stands_apart || span_empty(first)));
    }
    return !has_figure || heading_has_word(span_empty(axis) ? row->cells[0] : axis,
                                           "total totals sum mean average max min maximum minimum");
}

static bool may_be_row(const TableLayout *layout, const Row *row)
{
    bool has_value = false;
    for (size_t column = 1; column < TABLE_COLUMNS; column++) {
        has_value |= cell_is_data(row_cell(row, layout->cell[column]));
    }
    const Span axis = row_cell(row, layout->cell[0]);
    const bool is_nameless = span_empty(axis) && cell_kind(row_cell(row, 0)) != CELL_TEXT;
    return (cell_is_data(axis) && span_index(row_cell(row, 0), "total totals sum") < 0) ||
           (has_value && (is_nameless || cell_kind(axis) == CELL_GARBLED));
}

Span margins_below(const TableLayout *layout, size_t *number)
{
    Span rest = layout->rows;
    while (!span_empty(rest)) {
        Row row;
        const Span line = take_last_line(&rest);
        layout_split(layout, line, &row);
        if (may_be_row(layout, &row)) {
            const Span below = {line.end + (line.end < layout->rows.end), layout->rows.end};
            const Span rows = {layout->rows.begin,
                               span_empty(below) ? layout->rows.begin : below.begin};
            *number = layout->first_line + count_lines(rows);
            return below;
        }
    }
    return rest;
}

static void trim_notice(TableLayout *layout, Faults *faults)
{
    size_t number = 0;
    Span tail = margins_below(layout, &number);
    for (bool stands_apart = false; !span_empty(tail); stands_apart = true, number++) {
        Row row;
        const Span line = span_take_until(&tail, '\n');
        layout_split(layout, line, &row);
        if (row.count > 0 && starts_notice(layout, &row, stands_apart)) {
            layout->rows.end = line.begin;
            faults_note(faults, (Place){layout->source, number, NULL}, "the rows end above '%s'",
                        span_excerpt(line).text);
        }
        if (row.count > 0) {
            return;
        }
    }
}

static bool trim_count(TableLayout *layout, Faults *faults)
{
    Row row;
    Span rest = layout->rows;
    layout_split(layout, span_take_until(&rest, '\n'), &row);
    const Number count = number_scan(row_cell(&row, 0));
    if (row.count != 1 || layout->header.width < 2 || count.form != NUMBER_OK || count.mark ||
        count.value < 1) {
        return true;
    }
    size_t rows = 0;
    for (Span text = rest; !span_empty(text); rows += row.count > 0) {
        layout_split(layout, span_take_until(&text, '\n'), &row);
    }
    const Place place = {layout->source, layout->first_line, NULL};
    const TableOptions *options = layout->form->options;
    if (count.value == (double)rows) {
        faults_note(faults, place, "this number is taken as the count of the rows");
        layout->rows = rest;
        layout->first_line++;
    } else if (layout->header.headings.count == 0 && !(options && options->max_gap > 0)) {
        faults_error(faults, place,
                     "%s stands alone, and does not count the %zu rows below it; check that none "
                     "is lost, and remove this line",
                     number_word(count.value).text, rows);
        return false;
    }
    return true;
}

bool margins_trim(TableLayout *layout, Faults *faults)
{
    trim_notice(layout, faults);
    return trim_count(layout, faults);
}
