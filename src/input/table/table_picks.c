#include "input/table/table_picks.h"

#include <math.h>

#include "input/table/headings.h"

static Span unquoted(Span text)
{
    text = span_trim(text);
    Span after = text;
    Span inside;
    return span_take_quoted(&after, &inside) && span_empty(after) ? inside : text;
}

Span picks_take(Span *brackets)
{
    span_take_until(brackets, '[');
    Span inside = {brackets->begin, brackets->begin};
    for (int depth = 1; !span_empty(*brackets) && depth > 0; brackets->begin++) {
        depth += (*brackets->begin == '[') - (*brackets->begin == ']');
        inside.end = brackets->begin;
    }
    return unquoted(inside);
}

int picks_find_cell(const Row *headings, size_t width, Span pick)
{
    int cell = NO_CELL;
    size_t partial = 0;
    for (size_t i = 0; i < headings->count; i++) {
        if (span_equal(headings->cells[i], pick)) {
            return (int)i;
        }
        if (heading_starts_with(headings->cells[i], pick)) {
            cell = (int)i;
            partial++;
        }
    }
    const Number place = number_scan(pick);
    if (partial == 0 && place.form == NUMBER_OK && place.value >= 1 &&
        place.value <= (double)width && place.value == floor(place.value) && *pick.begin != '0') {
        return (int)place.value - 1;
    }
    return partial == 1 ? cell : NO_CELL;
}

bool picks_read(Span brackets, const Row *headings, size_t width, Picks *picks, Place place,
                Faults *faults)
{
    *picks = (Picks){.column = span_of("")};
    while (!span_empty(brackets)) {
        const Span pick = picks_take(&brackets);
        Span text = pick;
        const Span name = unquoted(span_take_until(&text, '='));
        /* A heading such as T=100 has an equals sign of its own. */
        const bool is_column =
            !span_has(pick, "=") || picks_find_cell(headings, 0, pick) != NO_CELL;
        if (is_column ? !span_empty(picks->column) : picks->count == MOST_ROW_PICKS) {
            faults_error(faults, place,
                         "'%s' is one choice too many; choose one column, as [Q], and the rows by "
                         "up to %d others, as [site=Mill]",
                         span_excerpt(pick).text, MOST_ROW_PICKS);
            return false;
        }
        if (is_column) {
            picks->column = pick;
            continue;
        }
        picks->rows[picks->count].cell = picks_find_cell(headings, width, name);
        picks->rows[picks->count].text = unquoted(text);
        if (picks->rows[picks->count++].cell == NO_CELL) {
            faults_error(faults, place,
                         "there is no one column '%s' to choose rows by; give its heading or its "
                         "number, with brackets for each choice, as FILE[Q][site=Mill]",
                         span_excerpt(name).text);
            return false;
        }
    }
    return true;
}

bool picks_keep(const Picks *picks, const Row *row)
{
    bool kept = row->count > 0;
    for (size_t i = 0; i < picks->count; i++) {
        kept &= span_equal(row_cell(row, picks->rows[i].cell), picks->rows[i].text);
    }
    return kept;
}

/* The next letter or digit outside <tags>, or 0. */
static char take_plain(Span *rest)
{
    while (!span_empty(*rest)) {
        const char c = *rest->begin++;
        if (c == '<') {
            span_take_until(rest, '>');
        } else if (is_letter(c) || is_digit(c) || (unsigned char)c > '~') {
            return ascii_lower(c);
        }
    }
    return 0;
}

static bool is_near(Span cell, Span text)
{
    char c = take_plain(&cell);
    while (c == take_plain(&text)) {
        if (!c) {
            return true;
        }
        c = take_plain(&cell);
    }
    return false;
}

int picks_near_miss(const Picks *picks, const Row *row)
{
    int missed = NO_CELL;
    for (size_t i = 0; i < picks->count; i++) {
        const Span cell = row_cell(row, picks->rows[i].cell);
        if (!span_empty(cell) && !is_near(cell, picks->rows[i].text)) {
            return NO_CELL;
        }
        missed = span_equal(cell, picks->rows[i].text) ? missed : picks->rows[i].cell;
    }
    return missed;
}
