#include "input/table/cells.h"

#include <string.h>

#include "input/date.h"
#include "input/number.h"

enum { MOST_WORDS_OF_A_DATE = 6 };

/* Takes a word, with the unit in brackets that may follow it. */
static Span take_spaced_cell(Span *rest)
{
    Span cell = span_take_word(rest);
    Span ahead = span_trim(*rest);
    if (!span_empty(ahead) && strchr("([", *ahead.begin)) {
        span_take_until(&ahead, *ahead.begin == '(' ? ')' : ']');
        cell.end = rest->begin = ahead.begin;
    }
    return cell;
}

static Span take_cell(Span *rest, char separator)
{
    while (!span_empty(*rest) && is_blank(*rest->begin) &&
           (separator != '\t' || *rest->begin == ' ')) {
        rest->begin++;
    }
    Span after = *rest;
    Span inside;
    if (!span_empty(after) && !is_digit(*after.begin) && !is_letter(*after.begin) &&
        span_take_quoted(&after, &inside)) {
        const bool closed = separator == ' '
                                ? span_empty(after) || is_blank(*after.begin)
                                : span_empty(span_trim(span_take_until(&after, separator)));
        if (closed) {
            *rest = after;
            return span_trim(inside);
        }
    }
    if (separator == WIDE_GAP) {
        const char *gap = memmem(rest->begin, span_length(*rest), "  ", 2);
        const Span cell = {rest->begin, gap ? gap : rest->end};
        rest->begin = cell.end;
        return span_trim(cell);
    }
    return separator == ' ' ? take_spaced_cell(rest) : span_trim(span_take_until(rest, separator));
}

void cells_split(Span line, char separator, Row *row)
{
    row->count = 0;
    for (size_t i = 0; i < COUNT_OF(row->cells) && !span_empty(line); i++) {
        row->cells[i] = take_cell(&line, separator);
        if (!span_empty(row->cells[i])) {
            row->count = i + 1;
        }
    }
}

/* A spreadsheet's #N/A or #REF! is a cell to refuse, not a comment to skip. */
static bool starts_comment(Span text)
{
    if (!span_take(&text, "#")) {
        return false;
    }
    static const char *const ERRORS[] = {"N/A", "REF!", "VALUE!", "DIV/0!", "NUM!", "NAME?"};
    for (size_t i = 0; i < COUNT_OF(ERRORS); i++) {
        if (span_take(&text, ERRORS[i])) {
            return false;
        }
    }
    return true;
}

Span cells_without_comment(Span line)
{
    const char *hash = memchr(line.begin, '#', span_length(line));
    if (!hash) {
        return line;
    }
    const Span before = {line.begin, hash};
    const bool apart = span_empty(before) || is_blank(hash[-1]);
    return apart && !span_has(before, "\"") && starts_comment((Span){hash, line.end}) ? before
                                                                                      : line;
}

CellKind cell_kind(Span cell)
{
    WrittenDate date;
    double seconds;
    if (span_empty(cell)) {
        return CELL_EMPTY;
    }
    /* Until the separator is known, a space between digits may as well part two cells. */
    if ((span_has(cell, " ") ? number_scan(cell) : number_scan_grouped(cell)).form == NUMBER_OK) {
        return CELL_NUMBER;
    }
    if (date_scan(cell, false, &date)) {
        return CELL_DATE;
    }
    if (date_scan_elapsed(cell, &seconds) || (span_has(cell, ":") && date_add_time(cell, &date))) {
        return CELL_CLOCK;
    }
    span_skip(&cell, "+-.");
    return !span_empty(cell) && is_digit(*cell.begin) ? CELL_GARBLED : CELL_TEXT;
}

static void join(Row *row, size_t first, size_t last)
{
    row->cells[first].end = row->cells[last].end;
    memmove(&row->cells[first + 1], &row->cells[last + 1], (row->count - last - 1) * sizeof(Span));
    row->count -= last - first;
}

/* Whether the cells from `first` to `last` are one date. A number after one is a value, not its
 * hour or its zone. */
static bool is_one_date(const Row *row, size_t first, size_t last)
{
    WrittenDate date;
    const bool ends_in_number = number_scan(row->cells[last]).form == NUMBER_OK;
    return date_scan((Span){row->cells[first].begin, row->cells[last].end}, false, &date) &&
           !(ends_in_number && (date.has_time || last == first + 1));
}

/* Spaces also stand within a date. Joins its words for as long as there are too many cells. */
static void join_dates(Row *row, size_t width)
{
    for (size_t i = 1; i < row->count && row->count > width; i++) {
        if (span_index(row->cells[i], "am pm") >= 0) {
            join(row, i - 1, i);
        }
    }
    for (size_t first = 0; first < row->count && row->count > width; first++) {
        for (size_t extra = MOST_WORDS_OF_A_DATE - 1; extra > 0; extra--) {
            const size_t last = first + extra;
            if (last < row->count && row->count - extra >= width && is_one_date(row, first, last)) {
                join(row, first, last);
                return;
            }
        }
    }
}

void cells_split_row(Span line, char separator, size_t width, Row *row)
{
    cells_split(line, separator, row);
    if (separator == ' ') {
        join_dates(row, width);
    } else if (separator == '\t' && width > 0 && row->count > 0 &&
               (row->count > width || row->count == 1)) {
        /* Lined up by eye, with spaces or several tabs; if that gives just the right count. */
        cells_split(line, ' ', row);
        if (row->count != width) {
            cells_split(line, '\t', row);
        }
    }
}

Span row_cell(const Row *row, int cell)
{
    return cell >= 0 && (size_t)cell < row->count ? row->cells[cell] : span_of("");
}

bool row_has_data(const Row *row)
{
    size_t i = 0;
    while (i < row->count && !cell_is_data(row->cells[i])) {
        i++;
    }
    return i < row->count;
}
