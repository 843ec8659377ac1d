#include "input/table/table_units.h"

#include <math.h>
#include <string.h>

#include "input/table/heading_doubts.h"
#include "input/table/headings.h"
#include "input/table/table_dates.h"
#include "input/table/table_titles.h"

enum { MOST_ROWS_OF_WORDS = 4 };

/* A unit as the table states it. */
typedef struct {
    Span text;
    size_t line;
} Statement;

/* A later statement fills in for one that says nothing, and must agree with one that does. */
static void restate(const TableLayout *layout, size_t index, Statement *stated, Statement later,
                    Faults *faults)
{
    const Column *column = &layout->form->columns[index];
    Unit kinds[2];
    const double before = column_scale(column, stated->text, &kinds[0]);
    const double after = column_scale(column, later.text, &kinds[1]);
    /* Only the user, on line 0, may replace a multiple that stands apart from its unit. */
    if (unit_is_blank(later.text) ||
        (later.line > 0 && before == 0 && doubts_has_multiplier(stated->text))) {
        return;
    }
    /* The "in" of "level_in" may have been no unit. */
    if (unit_known(stated->text) && !span_is(stated->text, "in") &&
        column_takes(column, later.text) &&
        (fabs(before - after) > 1e-12 * after || kinds[0] != kinds[1])) {
        faults_error(faults, layout_place(layout, index, stated->line),
                     "the unit is '%s' here, but is also given as '%s'; keep one",
                     span_excerpt(stated->text).text, span_excerpt(later.text).text);
    }
    *stated = later;
}

/* The line with the unit of time in a MASCARET .loi, which overrules the comments above it. */
static bool take_mascaret_unit(const TableLayout *layout, Span line, size_t number,
                               Statement *stated)
{
    static const char *const UNITS[] = {"s", "min", "h", "d"};
    const int index = span_index(span_trim(line), "s m h j");
    const bool is_unit =
        form_is_series(layout->form) &&
        (index >= 0 || (layout_is_loi(layout) && unit_scale(line, UNIT_SECOND) > 0));
    if (is_unit) {
        stated[0] = (Statement){index >= 0 ? span_of(UNITS[index]) : span_trim(line), number};
    }
    return is_unit;
}

/* The second line of a USGS RDB file: "5s 15s 20d 14n". */
static bool is_row_of_codes(const TableLayout *layout, const Row *row)
{
    size_t codes = 0;
    for (size_t i = 0; i < row->count; i++) {
        Span code = row->cells[i];
        codes += span_skip(&code, "0123456789") && span_index(code, "s d n") >= 0;
    }
    Span axis = row_cell(row, layout->cell[0]);
    span_skip(&axis, "0123456789");
    return codes >= 2 && span_index(axis, "d n") >= 0;
}

/* Takes a row of units, or of other words, that stands between the header and the numbers. */
static bool take_row_of_words(TableLayout *layout, const Row *row, size_t line, Statement *stated,
                              Faults *faults)
{
    const bool has_names = layout->form->columns[1].unit == UNIT_TEXT;
    const Span axis = row_cell(row, layout->cell[0]);
    bool has_unit =
        span_is(axis, "-") || (span_empty(axis) && span_is(row_cell(row, layout->cell[1]), "-"));
    bool has_data = false;
    for (size_t column = 0; column < TABLE_COLUMNS; column++) {
        const Span cell = row_cell(row, layout->cell[column]);
        has_unit |= layout_has(layout, column) && unit_known(cell) && (column == 0 || !has_names);
        has_unit |= layout_has(layout, column) && !has_names && cell_kind(axis) < CELL_GARBLED &&
                    (span_take(&(Span){cell.begin, cell.end}, "[") ||
                     doubts_of_word(cell, &layout->form->columns[column]) == DOUBT_UNIT);
        has_data |= cell_kind(cell) >= CELL_GARBLED;
    }
    if (cell_kind(axis) >= CELL_GARBLED || ((has_data || has_names) && !has_unit)) {
        return false;
    }
    has_unit |= span_index(row_cell(row, 0), "unit units") >= 0;
    for (size_t column = 0; column < TABLE_COLUMNS && has_unit; column++) {
        const Span cell = row_cell(row, layout->cell[column]);
        if (layout_has_dates(layout, column)) {
            hints_take(cell, &layout->time.hints);
        } else if (layout_has(layout, column) && span_index(cell, "unit units") < 0) {
            restate(layout, column, &stated[column], (Statement){cell, line}, faults);
        }
    }
    const Span kind = row_cell(row, layout->cell[layout_values(layout)]);
    if (span_index(kind, "per-aver inst-cum") >= 0) {
        faults_warn(faults, layout_place(layout, layout_values(layout), line),
                    "HEC-DSS's type %s is not followed; %s", span_excerpt(kind).text,
                    span_is(kind, "inst-cum")
                        ? "if this is a running total of rain, say cumulative in the heading"
                        : "each mean stands at the time of its row, so move that to the middle "
                          "of its period");
    }
    return has_unit || !layout->header.is_exact || time_is_dated(&layout->time);
}

/* A row of units that a '#' hides from other programs. A comment may say anything, so only what
 * fits its column counts. */
static void take_commented_units(const TableLayout *layout, Span line, size_t number,
                                 Statement *stated, Faults *faults)
{
    Row row;
    line = span_trim(line);
    span_skip(&line, "#");
    cells_split(line, layout->header.separator, &row);
    for (size_t i = 0; i < TABLE_COLUMNS && row.count == layout->header.width; i++) {
        const Span cell = row_cell(&row, layout->cell[i]);
        if (unit_known(cell) && !span_is(cell, "in") &&
            column_takes(&layout->form->columns[i], cell)) {
            restate(layout, i, &stated[i], (Statement){cell, number}, faults);
        }
    }
}

static void take_rows_of_words(TableLayout *layout, Statement *stated, Faults *faults)
{
    size_t number = 1;
    for (Span above = layout->header.above; !span_empty(above); number++) {
        const Span line = span_take_until(&above, '\n');
        if (layout->header.headings.count == 0 || layout->header.is_commented) {
            take_mascaret_unit(layout, line, number, stated);
        }
    }
    layout->first_line = number;
    size_t taken = 0;
    for (Span rest = layout->rows; !span_empty(rest) && taken < MOST_ROWS_OF_WORDS;
         layout->rows = rest, layout->first_line++) {
        const Span line = span_take_until(&rest, '\n');
        Row row;
        layout_split(layout, line, &row);
        taken += row.count > 0;
        if (row.count == 0 && layout->first_line == layout->header.line + 1) {
            take_commented_units(layout, line, layout->first_line, stated, faults);
        }
        if (row.count > 0 && !take_mascaret_unit(layout, line, layout->first_line, stated) &&
            !is_row_of_codes(layout, &row) &&
            !take_row_of_words(layout, &row, layout->first_line, stated, faults)) {
            break;
        }
    }
}

/* Gives `unit` to the columns that it fits. Where there are several, a stated unit stands. */
static bool take_users_unit(const TableLayout *layout, Span unit, Statement *stated, Faults *faults)
{
    size_t fitting = 0;
    bool fits[TABLE_COLUMNS];
    for (size_t i = 0; i < TABLE_COLUMNS; i++) {
        fits[i] = layout_has(layout, i) && !layout_has_dates(layout, i) &&
                  column_takes(&layout->form->columns[i], unit);
        fitting += fits[i];
    }
    for (size_t i = 0; i < TABLE_COLUMNS; i++) {
        if (fits[i] && (fitting == 1 || !unit_known(stated[i].text))) {
            restate(layout, i, &stated[i], (Statement){unit, 0}, faults);
        }
    }
    return fitting > 0;
}

/* A unit in every row that fits no column is left to be refused as that of the values. */
static void take_columns_of_units(const TableLayout *layout, Statement *stated, Faults *faults)
{
    const Row *headings = &layout->header.headings;
    const size_t values = layout_values(layout);
    Statement unit = {span_of(""), layout->first_line};
    for (int cell = 0; cell < (int)headings->count; cell++) {
        if (!layout_gives_unit(layout, cell)) {
            continue;
        }
        const Span text = layout->first.cells[cell];
        const int owner = layout_unit_owner(layout, headings->cells[cell]);
        if (owner < TABLE_COLUMNS) {
            restate(layout, (size_t)owner, &stated[owner], (Statement){text, unit.line}, faults);
        } else if (!take_users_unit(layout, text, stated, faults)) {
            unit.text = text;
        }
    }
    if (!span_empty(unit.text) && !unit_known(stated[values].text)) {
        stated[values] = unit;
    }
}

static void take_users_units(const TableLayout *layout, Span units, Statement *stated,
                             Faults *faults)
{
    const size_t values = layout_values(layout);
    if (span_empty(units) || take_users_unit(layout, units, stated, faults)) {
        return;
    }
    while (!span_empty(units)) {
        const Span unit = span_take_word(&units);
        if (!take_users_unit(layout, unit, stated, faults)) {
            unit_check(unit, layout->form->columns[values].unit, layout_place(layout, values, 0),
                       faults);
            return;
        }
    }
}

/* CF's "hours since 2021-06-01", or a count of seconds that is headed as Unix time. */
static void take_epoch(TableLayout *layout, Span heading, double first, Statement *stated)
{
    static const char SINCE[] = " since ";
    const Span text = span_has(stated->text, SINCE) ? stated->text : heading;
    const char *since = memmem(text.begin, span_length(text), SINCE, strlen(SINCE));
    Span date = {since ? since + strlen(SINCE) : text.end, text.end};
    date.end -= !span_empty(date) && strchr(")]", date.end[-1]);
    WrittenDate written;
    if (since && date_scan(date, false, &written) &&
        written.clock[DAY_FIRST] == written.clock[MONTH_FIRST]) {
        layout->epoch = (Date){written.clock[DAY_FIRST], written.zone};
        stated->text = (Span){since, since};
        while (stated->text.begin > text.begin && is_letter(stated->text.begin[-1])) {
            stated->text.begin--;
        }
    } else if (heading_has_word(heading, "unix epoch posix") ||
               (heading_has_word(heading, "timestamp") && first > 1e8 && first < 1e10)) {
        layout->epoch = (Date){0, 0};
    }
}

/* False if the times are no numbers, so that they have no unit. */
static bool check_time(TableLayout *layout, size_t column, Statement *stated, Faults *faults)
{
    const Span cell = row_cell(&layout->first, layout->cell[column]);
    const Span heading = layout_heading(layout, column);
    const Place place = layout_place(layout, column, layout->first_line);
    if (layout->time.hints.year_first && span_length(cell) > 2 && strchr("/.", cell.begin[2])) {
        faults_error(faults, place, "'%s' starts with its year; write that with four digits",
                     span_excerpt(cell).text);
    }
    if (layout_has_dates(layout, column) || layout->first.count == 0) {
        return !layout_has_dates(layout, column);
    }
    if (cell_kind(cell) == CELL_CLOCK) {
        Span after_minutes = cell;
        span_take_until(&after_minutes, ':');
        const bool in_minutes = !span_has(after_minutes, ":") &&
                                (span_index(stated->text, "mm:ss m:ss min:s min:sec") >= 0 ||
                                 unit_scale(stated->text, UNIT_SECOND) == 60);
        layout->scale[column] = in_minutes ? 1.0 / 60 : 1;
        faults_note(faults, place, "%s is read as the %s from t = 0", span_excerpt(cell).text,
                    in_minutes ? "minutes and seconds" : "hours and minutes");
        return false;
    }
    if (span_is(stated->text, "hhmm")) {
        faults_error(faults, place, "without a date, a clock needs its colon; write it as 01:30");
        return false;
    }
    if (span_empty(stated->text) && time_is_military(cell)) {
        faults_warn(faults, place, "%s is read as seconds; if it is a clock, write it as 01:30",
                    span_excerpt(cell).text);
    }
    take_epoch(layout, heading, number_scan(cell).value, stated);
    if (heading_has_word(heading, "date datetime") && span_empty(stated->text) &&
        isnan(layout->epoch.clock)) {
        faults_error(
            faults, place,
            "'%s' is not a date; write dates such as 2021-06-01 14:30, or head the column time (s)",
            span_excerpt(cell).text);
    }
    return true;
}

static void settle_unit(TableLayout *layout, size_t index, Statement stated, Faults *faults)
{
    const Column *column = &layout->form->columns[index];
    const Place place = layout_place(layout, index, stated.line);
    if (unit_is_blank(stated.text)) {
        layout->scale[index] = column->unstated_scale > 0 ? column->unstated_scale : 1;
        if (span_empty(stated.text)) {
            titles_check_no_unit(layout, index, faults);
        }
        return;
    }
    if (layout->form->options && !unit_known(stated.text) && !column_takes(column, stated.text) &&
        column->unit != UNIT_ROUGHNESS) {
        faults_error(faults, place,
                     "'%s' is not a known unit; change it, or give the unit after the path, %s %s",
                     span_excerpt(stated.text).text,
                     doubts_has_multiplier(stated.text) ? "with its multiple first, as FILE 1000"
                                                        : "as FILE",
                     unit_name(column->unit));
        return;
    }
    Unit *kind = &layout->stated[index];
    column_scale(column, stated.text, kind);
    layout->scale[index] = unit_check(stated.text, *kind, place, faults);
    if (layout->scale[index] != 0 && layout->scale[index] != 1) {
        faults_note(faults, place, "converted from %s, at %.9g %s each",
                    span_excerpt(stated.text).text, layout->scale[index], unit_name(*kind));
    }
}

/* Takes a time zone off the end of what follows the path. */
static Span take_users_zone(Span *units)
{
    const char *space = memrchr(units->begin, ' ', span_length(*units));
    const Span last = {space ? space + 1 : units->begin, units->end};
    if (!time_is_zone(last)) {
        return span_of("");
    }
    *units = span_trim((Span){units->begin, last.begin});
    return last;
}

bool layout_take_units(TableLayout *layout, Faults *faults)
{
    const TableForm *form = layout->form;
    if (!titles_check_quantity(layout, faults)) {
        return false;
    }
    Statement stated[TABLE_COLUMNS];
    for (size_t i = 0; i < TABLE_COLUMNS; i++) {
        const bool has_unit = layout_has(layout, i) && form->columns[i].unit != UNIT_TEXT;
        stated[i] =
            (Statement){has_unit ? titles_unit(layout, i) : span_of(""), layout->header.line};
        layout->scale[i] = 1;
    }
    Span units = form->options ? form->options->units : span_of("");
    const Span zone = take_users_zone(&units);
    take_rows_of_words(layout, stated, faults);
    take_columns_of_units(layout, stated, faults);
    take_users_units(layout, units, stated, faults);
    for (size_t i = 0; i < TABLE_COLUMNS; i++) {
        const Unit unit = form->columns[i].unit;
        if (layout_has(layout, i) && unit != UNIT_TEXT &&
            (unit != UNIT_SECOND || check_time(layout, i, &stated[i], faults))) {
            settle_unit(layout, i, stated[i], faults);
        }
    }
    titles_check_scales(layout, faults);
    return dates_take_zone(layout, zone, faults);
}
