#include "input/survey/sheet.h"

#include <string.h>

#include "input/survey/chainage.h"
#include "input/survey/sheet_headings.h"
#include "input/table/table_header.h"

static size_t count_numbers(const Row *row)
{
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++) {
        count += number_scan_grouped(row->cells[i]).form == NUMBER_OK;
    }
    return count;
}

static bool repeats_header(const Sheet *sheet, const Row *row)
{
    bool same = row->count == sheet->headings.count;
    for (size_t i = 0; same && i < row->count; i++) {
        same = span_equal(row->cells[i], sheet->headings.cells[i]);
    }
    return same;
}

/* Between spaces, only a row of all the cells is surely one of points, and not a notice. */
static RowKind kind_of(const Sheet *sheet, const Row *row)
{
    if (sheet->separator == ' ' && row->count != sheet->width && count_numbers(row) < 2 &&
        cell_kind(row->cells[0]) == CELL_TEXT) {
        return ROW_WORDS;
    }
    for (size_t i = 0; i < row->count; i++) {
        const CellKind kind = cell_kind(row->cells[i]);
        if (kind == CELL_NUMBER || kind == CELL_GARBLED) {
            return ROW_NUMBERS;
        }
    }
    return ROW_WORDS;
}

/* Between spaces an empty first cell shows only as a row that starts beyond the first heading. */
static void split_row(const Sheet *sheet, Span line, Row *row)
{
    cells_split_row(cells_without_comment(line), sheet->separator, sheet->width, row);
    if (sheet->separator == ' ' && sheet->headings.count > 0 && row->count + 1 == sheet->width &&
        row->count > 1 && (size_t)(row->cells[0].begin - line.begin) > sheet->first_heading_end) {
        memmove(row->cells + 1, row->cells, row->count++ * sizeof(Span));
        row->cells[0] = span_of("");
    }
}

/* Over two columns, 1+250 alone can be nothing else. A plain number may be a point that lacks its
 * level. */
static Span title_of(const Sheet *sheet, Span line, const Row *row)
{
    if (sheet->width == 2 && row->count == 1 && chainage_scan(row->cells[0]).plus_digits > 0) {
        return row->cells[0];
    }
    const bool may_be_title =
        row->count == 0 || (cell_kind(row->cells[0]) <= CELL_TEXT && count_numbers(row) < 2);
    return may_be_title ? chainage_in_title(line) : span_of("");
}

bool sheet_take_row(const Sheet *sheet, SurveyLines *lines, SheetRow *row)
{
    while (!span_empty(lines->rest)) {
        const Span line = lines_take(lines);
        row->line = lines->number;
        row->text = line;
        split_row(sheet, line, &row->cells);
        const Row *cells = &row->cells;
        row->is_comment = cells->count == 0;
        row->chainage = title_of(sheet, line, cells);
        if (!span_empty(row->chainage)) {
            row->kind = ROW_TITLE;
            return true;
        }
        if (!row->is_comment && !repeats_header(sheet, cells)) {
            row->kind = kind_of(sheet, cells);
            return true;
        }
    }
    return false;
}

Span sheet_first_title(const Sheet *sheet)
{
    Span found = span_of("");
    for (Span above = {sheet->text.begin, sheet->rows.rest.begin}; !span_empty(above);) {
        const Span chainage = chainage_in_title(span_take_until(&above, '\n'));
        found = span_empty(chainage) ? found : chainage;
    }
    return found;
}

/* Without a header, the rows start at the first line with two numbers. */
static void open_bare(Sheet *sheet)
{
    sheet->headings.count = sheet->width = sheet->line = 0;
    SheetRow row;
    SurveyLines lines = {sheet->text, 0};
    for (SurveyLines before = lines; sheet_take_row(sheet, &lines, &row); before = lines) {
        if (count_numbers(&row.cells) > 1) {
            sheet->rows = before;
            sheet->line = row.line;
            sheet->width = row.cells.count;
            return;
        }
    }
}

bool sheet_open(SurveyReader *reader, Span text, Sheet *sheet)
{
    const TableForm form = headings_form(reader->request->roughness);
    Header header;
    if (!header_find(text, &form, &header)) {
        return reader_error(reader, 0, "the file %s; a survey has the columns %s",
                            span_empty(text) ? "is empty" : "holds no table", form.header);
    }
    *sheet = (Sheet){header.headings, header.line, header.separator,
                     header.width,    text,        .rows = {header.below, header.line}};
    if (sheet->headings.count == 0 || count_numbers(&sheet->headings) > 1) {
        open_bare(sheet);
    } else {
        const char *end = sheet->headings.cells[0].end;
        const char *start = memrchr(text.begin, '\n', (size_t)(end - text.begin));
        sheet->first_heading_end = (size_t)(end - (start ? start + 1 : text.begin));
    }
    return sheet->width <= MAX_TABLE_COLUMNS ||
           reader_error(reader, sheet->line, "more than %d columns; remove those that are not used",
                        MAX_TABLE_COLUMNS);
}
