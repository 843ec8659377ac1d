#include "input/table/table_header.h"

#include "input/table/headings.h"
#include "input/table/table_picks.h"

enum { ROWS_THAT_AGREE = 3, LINES_SEARCHED = MAX_TITLE_LINES + 2 * ROWS_THAT_AGREE };

/* A title may hold a small table of its own, but below this many rows no header is looked for. */
enum { ROWS_IN_A_TITLE = 200 };

/* Trying a line is slow, so of a long preamble only this many lines at each end are tried. */
enum { LINES_TRIED = 200 };

/* A line that may be the header. */
typedef struct {
    Span line, below;
    size_t number;
    char separator;
    size_t width;
    int axis;       /* the cell that names it, or NO_CELL */
    size_t found;   /* how many of the form's columns it names */
    bool complete;  /* it names those that are needed */
    bool commented; /* it stands after a '#' or '%', as scripts write it */
} Candidate;

static bool has_picked_column(const Row *row, const TableForm *form)
{
    bool found = false;
    for (Span brackets = form_picks(form); !span_empty(brackets);) {
        const Span pick = picks_take(&brackets);
        found |= !span_empty(pick) && picks_find_cell(row, 0, pick) != NO_CELL;
    }
    return found;
}

static void count_columns(const Row *row, const TableForm *form,
                          Match (*match_with)(Span, const Column *), Candidate *candidate)
{
    candidate->axis = NO_CELL;
    for (size_t column = 0; column < TABLE_COLUMNS; column++) {
        Match best = MATCH_NONE;
        for (size_t i = 0; i < row->count; i++) {
            const Match match = match_with(row->cells[i], &form->columns[column]);
            if (match > best) {
                best = match;
                candidate->axis = column == 0 ? (int)i : candidate->axis;
            }
        }
        const bool named = best || (column == 1 && has_picked_column(row, form));
        candidate->found += named;
        candidate->complete |= named && (column >= 1 || form->alternatives == 0) &&
                               column <= form->alternatives && candidate->axis != NO_CELL;
    }
}

/* The line without the '#' before a header, or the comment after one. */
static Candidate as_candidate(Span line)
{
    Span uncommented = span_trim(line);
    const bool commented = span_skip(&uncommented, "#%");
    return (Candidate){commented ? span_trim(uncommented) : cells_without_comment(line),
                       .axis = NO_CELL, .commented = commented};
}

static Candidate try_names(Span line, const TableForm *form)
{
    Candidate best = as_candidate(line);
    for (const char *separator = ";,|\t "; *separator; separator++) {
        Candidate candidate = as_candidate(line);
        Row row;
        cells_split(candidate.line, *separator, &row);
        candidate.separator = *separator;
        candidate.width = row.count;
        count_columns(&row, form, heading_match_name, &candidate);
        const bool lined_up = *separator == ' ' && best.separator == '\t' &&
                              candidate.found == best.found &&
                              span_has(span_trim(candidate.line), "\t\t");
        if (candidate.found > best.found || lined_up) {
            best = candidate;
        }
    }
    return best;
}

static bool is_row_of(const Candidate *header, Span line)
{
    Row row;
    cells_split_row(cells_without_comment(line), header->separator, header->width, &row);
    return cell_is_data(row_cell(&row, header->axis));
}

/* How a line looks as a row of data. */
typedef struct {
    char separator; /* 0 if it does not look like one */
    CellKind first;
    size_t width, garbled;
} RowShape;

static RowShape shape_with(Span line, char separator, const TableForm *form)
{
    Row row;
    cells_split_row(line, separator, 0, &row);
    size_t counts[CELL_CLOCK + 1] = {0};
    for (size_t i = 0; i < row.count; i++) {
        counts[cell_kind(row.cells[i])]++;
    }
    const size_t data = counts[CELL_NUMBER] + counts[CELL_DATE] + counts[CELL_CLOCK];
    const bool is_data =
        row.count >= 2 && counts[CELL_NUMBER] > 0 && data > (form->alternatives > 0);
    return (RowShape){(char)(is_data ? separator : 0), cell_kind(row_cell(&row, 0)), row.count,
                      counts[CELL_GARBLED]};
}

/* Spaces stand in titles and within cells, so they separate only where they garble less. */
static RowShape shape_of(Span line, const TableForm *form)
{
    RowShape best = {0};
    for (const char *separator = ";\t|, "; *separator; separator++) {
        const RowShape shape = shape_with(line, *separator, form);
        if (shape.separator &&
            (!best.separator || (shape.garbled < best.garbled && best.separator == ','))) {
            best = shape;
        }
    }
    return best;
}

/* The shape of the first few rows that agree, and where they start. */
static RowShape find_rows(Span text, const TableForm *form, Span *rows)
{
    RowShape shape = {0};
    size_t agreeing = 0;
    for (size_t number = 0;
         number < LINES_SEARCHED && !span_empty(text) && agreeing < ROWS_THAT_AGREE; number++) {
        const Span rest = text;
        const Span line = cells_without_comment(span_take_until(&text, '\n'));
        const RowShape next = span_empty(span_trim(line)) ? (RowShape){0} : shape_of(line, form);
        if (next.separator && next.separator == shape.separator && next.first == shape.first) {
            agreeing++;
        } else if (next.separator) {
            shape = next;
            agreeing = 1;
            *rows = rest;
        }
    }
    return shape;
}

/* The lines that are worth trying above `rows` start here, beside the first few of the text. */
static const char *last_lines_above(Span text, const char *rows)
{
    for (size_t count = 0; rows > text.begin && count < LINES_TRIED; rows--) {
        count += rows[-1] == '\n';
    }
    return rows;
}

/* A title may happen to name the columns, so the header is the last such line above the data. */
static Candidate find_by_names(Span text, const TableForm *form)
{
    Candidate best = {0};
    Span data = {text.end, text.end};
    find_rows(text, form, &data);
    const char *near = last_lines_above(text, data.begin);
    size_t rows = 0;
    for (size_t number = 1;
         number <= LINES_SEARCHED && rows <= ROWS_IN_A_TITLE && !span_empty(text); number++) {
        const Span line = span_take_until(&text, '\n');
        if (best.complete && is_row_of(&best, line)) {
            break;
        }
        if (number > LINES_TRIED && line.begin < near) {
            continue;
        }
        rows += shape_of(cells_without_comment(line), form).separator != 0;
        const Candidate next = try_names(line, form);
        const bool better = best.complete ? next.complete && (best.commented || !next.commented)
                                          : next.complete || next.found > best.found;
        if (better) {
            best = next;
            best.number = number;
            best.below = text;
        }
    }
    return best;
}

/* Splits a header into as many cells as the rows have. A comment, or a header over columns that
 * are lined up with spaces, may be separated otherwise than they are. */
static bool split_to_fit(Candidate *candidate, RowShape shape, Span first_row, Row *headings)
{
    const char separators[] = {shape.separator, ';', ',', '\t', WIDE_GAP, ' '};
    const size_t tried =
        candidate->commented || is_blank(shape.separator) ? COUNT_OF(separators) : 1;
    for (size_t i = 0; i < tried; i++) {
        Row row;
        cells_split(candidate->line, separators[i], headings);
        cells_split_row(first_row, shape.separator, headings->count, &row);
        if (row.count == headings->count ||
            (row.count < headings->count && i == 0 && shape.separator != ' ')) {
            candidate->separator = separators[i];
            return true;
        }
    }
    return false;
}

typedef enum { NO_HEADER, ONLY_UNITS, UNKNOWN_NAMES, KNOWN_NAMES } Worth;

/* Beside a number, only the axis's name, or pandas's empty one, tells a header from a bad row. */
static size_t worth_of(const Candidate *candidate, const Row *headings, size_t width)
{
    size_t units = 0;
    bool has_data = false;
    for (size_t i = 0; i < headings->count; i++) {
        units += unit_is_blank(headings->cells[i]) || unit_known(headings->cells[i]);
        has_data |= cell_kind(headings->cells[i]) >= (i == 0 ? CELL_GARBLED : CELL_NUMBER);
    }
    const bool has_axis = candidate->axis != NO_CELL;
    const bool is_prose =
        candidate->separator == ' ' && candidate->found == 0 && units < headings->count;
    if (is_prose || (candidate->commented && !has_axis) ||
        (has_data && !(has_axis && headings->count <= width) && !span_empty(headings->cells[0]))) {
        return NO_HEADER;
    }
    return units == headings->count ? ONLY_UNITS
                                    : UNKNOWN_NAMES + 2 * candidate->found + !candidate->commented;
}

/* Of a table without a header: the rows start at the first line that may be one, good or bad. */
static void start_bare(Span text, Span rows, RowShape shape, Header *header)
{
    *header = (Header){.separator = (char)(shape.separator == '\t' ? ' ' : shape.separator),
                       .below = text};
    Row row;
    Span first = rows;
    cells_split_row(cells_without_comment(span_take_until(&first, '\n')), header->separator, 0,
                    &row);
    header->width = row.count;
    for (Span rest = text; rest.begin < rows.begin; header->line++, header->below = rest) {
        cells_split_row(cells_without_comment(span_take_until(&rest, '\n')), header->separator, 0,
                        &row);
        if (cell_is_data(row_cell(&row, 0)) ||
            (row.count == header->width && cell_kind(row_cell(&row, 0)) == CELL_GARBLED)) {
            break;
        }
    }
}

static bool find_by_rows(Span text, const TableForm *form, Header *header)
{
    Span rows = text;
    const RowShape shape = find_rows(text, form, &rows);
    if (!shape.separator) {
        return false;
    }
    start_bare(text, rows, shape, header);
    Span after = rows;
    const Span first_row = cells_without_comment(span_take_until(&after, '\n'));
    const char *near = last_lines_above(text, rows.begin);
    size_t best = NO_HEADER;
    for (size_t number = 1; text.begin < rows.begin; number++) {
        Candidate candidate = as_candidate(span_take_until(&text, '\n'));
        Row headings;
        if ((number > LINES_TRIED && text.begin < near) ||
            !split_to_fit(&candidate, shape, first_row, &headings)) {
            continue;
        }
        count_columns(&headings, form, heading_match, &candidate);
        const size_t worth =
            worth_of(&candidate, &headings, shape.width + (shape.separator == ' '));
        if (worth > NO_HEADER && worth >= best) {
            best = worth;
            *header = (Header){headings,       number,        shape.separator,
                               headings.count, .below = text, .is_commented = candidate.commented};
        }
    }
    return true;
}

/* The first row below the header that has a number or a date. */
static void first_row_of(const Header *header, Row *row)
{
    Span text = header->below;
    for (size_t number = 0; number < LINES_SEARCHED && !span_empty(text); number++) {
        cells_split_row(cells_without_comment(span_take_until(&text, '\n')), header->separator,
                        header->width, row);
        if (row_has_data(row)) {
            return;
        }
    }
    row->count = 0;
}

static bool fits_rows(const Header *header, int axis)
{
    Row row;
    first_row_of(header, &row);
    const Span cell = row_cell(&row, axis);
    return (row.count == header->width ||
            (row.count < header->width && header->separator != ' ')) &&
           (cell_is_data(cell) || unit_known(cell));
}

bool header_find(Span text, const TableForm *form, Header *header)
{
    const Candidate named = find_by_names(text, form);
    *header = (Header){.line = named.number,
                       .separator = named.separator,
                       .width = named.width,
                       .below = named.below,
                       .is_exact = named.complete,
                       .is_commented = named.commented};
    if (named.found > 0) {
        cells_split(named.line, named.separator, &header->headings);
    }
    bool found = named.found > 0;
    Header other;
    if (!(named.complete && fits_rows(header, named.axis)) && find_by_rows(text, form, &other) &&
        (other.headings.count > 0 || !named.complete || named.commented)) {
        *header = other;
        found = true;
    }
    header->above = (Span){text.begin, found ? header->below.begin : text.begin};
    return found;
}
