#include "input/table/table_quotes.h"

#include <string.h>

#include "input/table/cells.h"

static const char SEPARATORS[] = ",;\t|";

/* Whether `at` is at the edge of a cell, but for spaces, looking by `step` as far as `limit`. */
static bool is_at_edge(const char *at, const char *limit, int step)
{
    while (at != limit && at[step < 0 ? -1 : 0] == ' ') {
        at += step;
    }
    return at == limit || at[step < 0 ? -1 : 0] == '\n' ||
           strchr(SEPARATORS, at[step < 0 ? -1 : 0]);
}

/* The mark that closes the cell which `open` opens, or NULL. */
static const char *closing_mark(const char *open, const char *end)
{
    for (const char *at = open + 1; (at = memchr(at, '"', (size_t)(end - at))); at += 2) {
        if (at + 1 == end || at[1] != '"') {
            return is_at_edge(at + 1, end, 1) ? at : NULL;
        }
    }
    return NULL;
}

/* Whether a later line of the quotation has numbers or dates where the start of its row has. */
static bool holds_a_row(Span start, Span quoted)
{
    start = span_trim(start);
    if (span_empty(start)) {
        return false;
    }
    const char separator = (char)(strchr(SEPARATORS, start.end[-1]) ? start.end[-1] : '\t');
    Row own;
    cells_split(start, separator, &own);
    for (span_take_until(&quoted, '\n'); own.count > 1 && !span_empty(quoted);) {
        Row row;
        cells_split(span_take_until(&quoted, '\n'), separator, &row);
        size_t alike = 0;
        for (size_t i = 0; i < own.count && i < row.count; i++) {
            alike += cell_is_data(row.cells[i]) && cell_is_data(own.cells[i]);
        }
        if (alike > 1) {
            return true;
        }
    }
    return false;
}

/* Takes a row with its line end, and counts the breaks within it. */
static Span take_row(Span *rest, Place place, size_t *breaks, Faults *faults)
{
    const char *begin = rest->begin;
    Span line = span_take_until(rest, '\n');
    const bool is_comment = span_empty(span_trim(cells_without_comment(line)));
    for (const char *open; !is_comment && (open = memchr(line.begin, '"', span_length(line)));) {
        const char *close = is_at_edge(open, begin, -1) ? closing_mark(open, rest->end) : NULL;
        line.begin = open + 1;
        if (close && close < line.end) {
            line.begin = close + 1;
        } else if (close && !is_at_edge(open + 1, line.end, 1)) { /* A lone mark means "ditto". */
            if (*breaks == 0 && holds_a_row((Span){begin, open}, (Span){open, close})) {
                faults_error(faults, place,
                             "a quotation starts here and runs over what looks like another row; "
                             "close it on this line");
            }
            for (const char *c = open; c < close; c++) {
                *breaks += *c == '\n';
            }
            rest->begin = close + 1;
            line = span_take_until(rest, '\n');
        }
    }
    return (Span){begin, rest->begin};
}

Span quotes_join_lines(Span text, const char *source, Text *copy, Faults *faults)
{
    const char *copied = text.begin;
    Place place = {source, 1, NULL};
    for (Span rest = span_has(text, "\"") ? text : span_of(""); !span_empty(rest);) {
        size_t breaks = 0;
        Span row = take_row(&rest, place, &breaks, faults);
        place.line += 1 + breaks;
        if (breaks == 0) {
            continue;
        }
        text_add_bytes(copy, copied, (size_t)(row.begin - copied));
        for (size_t i = 0; i <= breaks; i++) {
            const Span piece = span_take_until(&row, '\n');
            text_add_bytes(copy, piece.begin, span_length(piece));
            text_add_bytes(copy, i < breaks ? " " : "\n", 1);
        }
        for (size_t i = 0; i < breaks; i++) {
            text_add_bytes(copy, "\n", 1);
        }
        copied = rest.begin;
    }
    if (copied == text.begin) {
        return text;
    }
    text_add_bytes(copy, copied, (size_t)(text.end - copied));
    faults->out_of_memory |= copy->failed;
    return span_of(text_string(copy));
}
