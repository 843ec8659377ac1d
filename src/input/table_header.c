#include "input/table_header.h"

#include <string.h>

enum { LONGEST_HEADING = 64 };

/* How well a heading names a column. Of several headings, the best is taken. */
typedef enum { MATCH_NONE, MATCH_FOREIGN_SUFFIX, MATCH_ALIAS, MATCH_NAME } Match;

/* A line that may be the header. */
typedef struct {
    Layout layout;
    Span line, below;
    size_t found;   /* how many of the form's columns it names */
    bool complete;  /* it names those that are needed */
    bool commented; /* it stands after a '#', where NumPy and gnuplot put it */
} Candidate;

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
    if (!span_empty(after) && !is_digit(*after.begin) && span_take_quoted(&after, &inside)) {
        const bool closed = separator == ' '
                                ? span_empty(after) || is_blank(*after.begin)
                                : span_empty(span_trim(span_take_until(&after, separator)));
        if (closed) {
            *rest = after;
            return span_trim(inside);
        }
    }
    return separator == ' ' ? take_spaced_cell(rest) : span_trim(span_take_until(rest, separator));
}

static void split(Span line, char separator, Row *row)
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

static Span without_comment(Span line)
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

void layout_split(const Layout *layout, Span line, Row *row)
{
    line = without_comment(line);
    split(line, layout->separator, row);
    if (layout->separator == '\t' && row->count > 0 &&
        (row->count > layout->width || row->count == 1)) {
        /* Lined up by eye, with spaces or several tabs; if that gives just the right count. */
        split(line, ' ', row);
        if (row->count != layout->width) {
            split(line, '\t', row);
        }
    }
}

Span layout_cell(const Layout *layout, const Row *row, size_t column)
{
    const size_t cell = (size_t)layout->cell[column];
    return cell < row->count ? row->cells[cell] : span_of("");
}

static Match match_name(Span name, const Column *column)
{
    char letters[LONGEST_HEADING] = "";
    size_t length = 0;
    for (const char *c = name.begin; c < name.end; c++) {
        if (!strchr(" \t_-.'", *c)) {
            letters[length++] = *c;
        }
    }
    const Span plain = {letters, letters + length};
    if (span_is(plain, column->name)) {
        return MATCH_NAME;
    }
    return span_index(plain, column->aliases) >= 0 ? MATCH_ALIAS : MATCH_NONE;
}

/* Matches a heading such as "x", "x (m)", "x [m]" or "x_m", and gives its unit. */
static Match match_heading(Span heading, const Column *column, Span *unit)
{
    *unit = span_of("");
    if (span_length(heading) > LONGEST_HEADING) {
        return MATCH_NONE;
    }
    Match match = match_name(heading, column);
    for (const char *at = heading.end; !match && at-- > heading.begin;) {
        const Span name = {heading.begin, at};
        *unit = span_trim((Span){at + 1, heading.end});
        if (strchr("([", *at)) {
            unit->end -= !span_empty(*unit) && strchr(")]", unit->end[-1]);
            match = match_name(name, column);
        } else if (strchr(" _/,", *at)) {
            match = match_name(name, column);
            if (match && unit_scale(*unit, column->unit) != 1) {
                match = unit_known(*unit) ? MATCH_FOREIGN_SUFFIX : MATCH_NONE;
            }
        }
    }
    return match;
}

/* The first of the cells from `first` on that name `column` best; or NO_CELL. */
static int best_cell(const Row *row, size_t first, const Column *column, Match *best)
{
    int cell = NO_CELL;
    *best = MATCH_NONE;
    for (size_t i = first; column->name && i < row->count; i++) {
        Span unit;
        const Match match = match_heading(row->cells[i], column, &unit);
        if (match > *best) {
            *best = match;
            cell = (int)i;
        }
    }
    return cell;
}

static Candidate try_separator(Span line, char separator, const TableForm *form)
{
    Row row;
    split(line, separator, &row);
    Candidate candidate = {.layout = {.separator = separator, .width = row.count}, .line = line};
    for (size_t column = 0; column < TABLE_COLUMNS; column++) {
        Match match;
        candidate.layout.cell[column] = best_cell(&row, 0, &form->columns[column], &match);
        if (match) {
            candidate.found++;
            candidate.complete |= (column >= 1 || form->alternatives == 0) &&
                                  column <= form->alternatives &&
                                  candidate.layout.cell[0] != NO_CELL;
        }
    }
    return candidate;
}

static Candidate try_line(Span line, const TableForm *form)
{
    Span uncommented = span_trim(line);
    const bool commented = span_take(&uncommented, "#");
    line = commented ? span_trim(uncommented) : without_comment(line);
    Candidate best = {0};
    for (const char *separator = ";,|\t "; *separator; separator++) {
        const Candidate candidate = try_separator(line, *separator, form);
        const bool lined_up = *separator == ' ' && best.layout.separator == '\t' &&
                              candidate.found == best.found && span_has(span_trim(line), "\t\t");
        if (candidate.found > best.found || lined_up) {
            best = candidate;
        }
    }
    best.commented = commented;
    return best;
}

static bool is_data(const Layout *layout, Span line)
{
    Row row;
    layout_split(layout, line, &row);
    return number_scan(layout_cell(layout, &row, 0)).form == NUMBER_OK;
}

/* A title may happen to name the columns, so the header is the last such line above the data. */
static Candidate best_candidate(Span text, const TableForm *form)
{
    Candidate best = {0};
    for (size_t number = 1; number <= MAX_TITLE_LINES + 1 && !span_empty(text); number++) {
        const Span line = span_take_until(&text, '\n');
        if (best.complete && is_data(&best.layout, line)) {
            break;
        }
        const Candidate next = try_line(line, form);
        const bool better = best.complete ? next.complete && (best.commented || !next.commented)
                                          : next.complete || next.found > best.found;
        if (better) {
            best = next;
            best.layout.line = number;
            best.below = text;
        }
    }
    return best;
}

void layout_check_unit(Span stated, Unit expected, Place place, Faults *faults)
{
    const double scale = unit_check(stated, expected, place, faults);
    if (scale != 0 && scale != 1) {
        faults_error(faults, place, "the unit is '%s', but must be %s; convert the column to that",
                     span_excerpt(stated).text, unit_name(expected));
    }
}

static void check_columns(const Layout *layout, const Row *row, const TableForm *form, Place place,
                          Faults *faults)
{
    for (size_t i = 0; i < TABLE_COLUMNS; i++) {
        if (layout->cell[i] == NO_CELL) {
            continue;
        }
        const Column *column = &form->columns[i];
        const Span heading = layout_cell(layout, row, i);
        Span unit;
        const Match match = match_heading(heading, column, &unit);
        place.key = column->name;
        layout_check_unit(unit, column->unit, place, faults);
        Match second;
        const int rival = best_cell(row, (size_t)layout->cell[i] + 1, column, &second);
        if (second == match) {
            faults_error(faults, place, "both '%s' and '%s' could be this column; rename one",
                         span_excerpt(heading).text, span_excerpt(row->cells[rival]).text);
        }
    }
}

/* An extra column is harmless, unless it is a misspelt `width`. */
static void warn_of_extras(const Layout *layout, const Row *row, const TableForm *form, Place place,
                           Faults *faults)
{
    Text extras = {0};
    for (size_t i = 0; i < row->count; i++) {
        bool extra = !span_empty(row->cells[i]);
        for (size_t column = 0; column < TABLE_COLUMNS; column++) {
            extra &= layout->cell[column] != (int)i;
        }
        if (extra) {
            text_add(&extras, "%s'%s'", extras.length ? ", " : "",
                     span_excerpt(row->cells[i]).text);
        }
    }
    if (extras.length > 0) {
        faults_warn(faults, place, "this table's columns are %s; not used: %s", form->header,
                    text_string(&extras));
    }
    text_free(&extras);
}

bool layout_find(Span *text, const char *source, const TableForm *form, Layout *layout,
                 Faults *faults)
{
    if (span_empty(*text)) {
        faults_error(faults, (Place){source, 0, NULL}, "the file is empty; it needs the columns %s",
                     form->header);
        return false;
    }
    const Candidate header = best_candidate(*text, form);
    const Place place = {source, header.found > 0 ? header.layout.line : 1, NULL};
    if (!header.complete) {
        const bool has_axis = header.found > 0 && header.layout.cell[0] != NO_CELL;
        faults_error(faults, place,
                     "no header names the column '%s'; above the numbers, name the columns %s",
                     form->columns[has_axis].name, form->header);
        return false;
    }
    if (header.layout.width > MAX_TABLE_COLUMNS) {
        faults_error(faults, place, "more than %d columns; remove those that are not used",
                     MAX_TABLE_COLUMNS);
        return false;
    }
    *layout = header.layout;
    *text = header.below;
    Row row;
    split(header.line, layout->separator, &row);
    check_columns(layout, &row, form, place, faults);
    warn_of_extras(layout, &row, form, place, faults);
    return true;
}
