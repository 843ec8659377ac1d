#include "input/table/table_columns.h"

#include <math.h>

#include "input/table/headings.h"
#include "input/table/table_rivals.h"
#include "input/table/usgs.h"

enum { ROWS_SAMPLED = 200, HEADINGS_LISTED = 12 };

/* The work of telling which cell is which column. */
typedef struct {
    TableLayout *layout;
    const Row *headings;
    bool has_numbers[MAX_TABLE_COLUMNS + 1]; /* in one of the first rows */
    size_t changes[MAX_TABLE_COLUMNS + 1];   /* from one of those rows to the next */
    Place place;
    Faults *faults;
} ColumnSearch;

/* A number alone may count the rows, so it is the first row only for want of another. */
static void sample_rows(ColumnSearch *s)
{
    TableLayout *layout = s->layout;
    Row above = {0};
    Span text = layout->header.below;
    for (size_t sampled = 0; sampled < ROWS_SAMPLED && !span_empty(text);) {
        Row row;
        layout_split(layout, span_take_until(&text, '\n'), &row);
        if (!picks_keep(&layout->picks, &row) || !row_has_data(&row)) {
            continue;
        }
        if (sampled == 0 ||
            (sampled == 1 && above.count == 1 && cell_kind(above.cells[0]) == CELL_NUMBER)) {
            layout->first = above = row;
        }
        for (size_t i = 0; i < row.count; i++) {
            s->has_numbers[i] |= number_scan(row.cells[i]).form != NUMBER_MALFORMED;
            s->changes[i] += !span_equal(row.cells[i], row_cell(&above, (int)i));
        }
        above = row;
        sampled++;
    }
}

/* A long table says in a cell of each row what the value is. */
static void take_labels(TableLayout *layout)
{
    const Row *headings = &layout->header.headings;
    for (int i = 0; i < (int)headings->count; i++) {
        const Span cell = row_cell(&layout->first, i);
        const bool is_text = cell_kind(cell) == CELL_TEXT;
        const LabelKind kind = heading_label_kind(headings->cells[i], is_text);
        const bool says_what = heading_topic(cell) != TOPIC_NONE;
        if (kind == LABEL_QUANTITY && !heading_has_word(headings->cells[i], "stat statistic") &&
            (says_what || (span_empty(layout->quantity) && (is_text || usgs_is_code(cell))))) {
            layout->quantity =
                heading_topic(layout->quantity) == TOPIC_NONE ? cell : layout->quantity;
        }
        if (kind == LABEL_NONE && layout_uses(layout, i) && says_what &&
            span_empty(layout->quantity)) {
            layout->quantity = cell;
        }
    }
}

/* An H is a depth, unless its unit names a datum. */
static Match match_of(Span heading, const Column *column)
{
    static const Column H = {"h", "", .unit = UNIT_METRE};
    if ((column->topic == TOPIC_DEPTH || column->topic == TOPIC_LEVEL) &&
        heading_match_name(heading, &H) && unit_has_datum(heading_unit(heading, column))) {
        return column->topic == TOPIC_LEVEL ? MATCH_CONVERTED : MATCH_NONE;
    }
    return heading_match(heading, column);
}

/* Among headings that only suggest the column, one over numbers goes first, and then one that is
 * in a unit of the column's kind. */
static int rank_of(const ColumnSearch *s, int cell, const Column *column, Match least)
{
    enum { TIE_BREAKS = 4 };
    const Span heading = s->headings->cells[cell];
    const Match match = layout_uses(s->layout, cell) ? MATCH_NONE : match_of(heading, column);
    if (match < least || match > MATCH_WORD) {
        return match < least ? 0 : TIE_BREAKS * (int)match;
    }
    const Span unit = heading_unit(heading, column);
    const bool misfits = unit_known(unit) && !column_takes(column, unit);
    return TIE_BREAKS * MATCH_WORD + 2 * s->has_numbers[cell] + !misfits;
}

/* Gives the column the free cell that names it best, if that is at least as well as `least`. */
static void take_named(ColumnSearch *s, size_t index, Match least)
{
    const Column *column = &s->layout->form->columns[index];
    Ranking best = ranking_none();
    for (int i = 0; i < (int)s->headings->count && !layout_has(s->layout, index); i++) {
        ranking_note(&best, i, rank_of(s, i, column, least));
    }
    const int *cells = best.cells;
    if (cells[1] != NO_CELL && column->unit != UNIT_TEXT) {
        const Excerpt first = span_excerpt(s->headings->cells[cells[0]]);
        const bool may_pick =
            index >= 1 && index <= s->layout->form->alternatives && s->layout->form->options;
        const bool are_alike =
            span_equal(s->headings->cells[cells[0]], s->headings->cells[cells[1]]);
        const Word number = number_word(cells[0] + 1);
        const char *pick = are_alike ? number.text : first.text;
        faults_error(s->faults, (Place){s->place.source, s->place.line, column->name},
                     "both '%s' and '%s' could be this column; %s%s%s", first.text,
                     span_excerpt(s->headings->cells[cells[1]]).text,
                     may_pick ? "choose one after the path, as FILE[" : "rename one",
                     may_pick ? pick : "", may_pick ? "]" : "");
    }
    if (cells[0] != NO_CELL) {
        s->layout->cell[index] = cells[0];
    }
}

/* Adds the headings, or only those that no column has taken. */
static void list_headings(const ColumnSearch *s, bool all, Text *list)
{
    size_t listed = 0;
    for (int i = 0; i < (int)s->headings->count && listed <= HEADINGS_LISTED; i++) {
        if (!span_empty(s->headings->cells[i]) &&
            (all || !(layout_uses(s->layout, i) || layout_gives_unit(s->layout, i)))) {
            text_add(list, "%s", listed++ > 0 ? ", " : "");
            text_add(list, listed > HEADINGS_LISTED ? "..." : "'%s'",
                     span_excerpt(s->headings->cells[i]).text);
        }
    }
}

/* Of several alternatives, the picked cell is the one that its heading or a unit suggests. */
static size_t alternative_for(const ColumnSearch *s, Span heading)
{
    const TableForm *form = s->layout->form;
    size_t found = form->alternatives == 1;
    Match best = MATCH_NONE;
    for (size_t i = 1; i <= form->alternatives; i++) {
        const Match match = heading_match(heading, &form->columns[i]);
        found = match > best ? i : found;
        best = match > best ? match : best;
    }
    return found;
}

static bool take_picked(ColumnSearch *s, Span pick)
{
    const int cell = picks_find_cell(s->headings, s->layout->header.width, pick);
    size_t column = alternative_for(s, row_cell(s->headings, cell));
    column = column > 0 ? column : alternative_for(s, s->layout->quantity);
    Text list = {0};
    list_headings(s, true, &list);
    if (cell == NO_CELL) {
        faults_error(s->faults, s->place,
                     "there is no one column '%s'; choose %s%s%sa number from 1 to %zu",
                     span_excerpt(pick).text, list.length ? "from " : "", text_string(&list),
                     list.length ? ", or " : "", s->layout->header.width);
    } else if (column == 0) {
        faults_error(s->faults, s->place,
                     "the heading '%s' does not say which quantity it is; name the columns %s",
                     span_excerpt(row_cell(s->headings, cell)).text, s->layout->form->header);
    } else if (layout_uses(s->layout, cell)) {
        faults_error(s->faults, s->place,
                     "the column '%s' is the table's %s; choose that of the values",
                     span_excerpt(pick).text, s->layout->form->columns[0].name);
    } else {
        s->layout->cell[column] = cell;
    }
    text_free(&list);
    return column > 0 && layout_has(s->layout, column);
}

static void use_time(TableLayout *layout, size_t column, TimeCells time)
{
    layout->time = time;
    if (time_is_dated(&time)) {
        layout->cell[column] = time.cell[time.cell[PART_DATE] != NO_CELL ? PART_DATE : PART_YEAR];
    }
}

/* Beside dates that tell the rows apart, a T without a unit of time is a temperature. */
static bool is_temperature(const ColumnSearch *s, size_t column)
{
    const Span heading = layout_heading(s->layout, column);
    if (!heading_has_word(heading, "t") || *heading.begin != 'T' ||
        unit_scale(heading_unit(heading, &s->layout->form->columns[column]), UNIT_SECOND) > 0) {
        return false;
    }
    const TimeCells time = time_find(s->headings, &s->layout->first, s->changes, NO_CELL);
    bool runs = false;
    for (TimePart part = 0; part < TIME_PARTS; part++) {
        runs |= time.cell[part] != NO_CELL &&
                s->changes[time.cell[part]] >= s->changes[s->layout->cell[column]];
    }
    return runs;
}

static void take_time(ColumnSearch *s, size_t column)
{
    TableLayout *layout = s->layout;
    take_named(s, column, MATCH_CONVERTED);
    const int named = is_temperature(s, column) ? NO_CELL : layout->cell[column];
    use_time(layout, column, time_find(s->headings, &layout->first, s->changes, named));
    take_named(s, column, MATCH_WORD);
}

/* Records that stand side by side repeat the heading of the dates, and each has its own. */
static void take_own_dates(ColumnSearch *s)
{
    TableLayout *layout = s->layout;
    const Span heading = heading_unnumbered(layout_heading(layout, 0));
    int own = layout->cell[layout_values(layout)];
    while (own > layout->cell[0] &&
           !span_equal(heading_unnumbered(row_cell(s->headings, own)), heading)) {
        own--;
    }
    if (layout_has_dates(layout, 0) && own > layout->cell[0] &&
        cell_kind(row_cell(&layout->first, own)) == CELL_DATE) {
        Row record = layout->first;
        for (int i = 0; i < own; i++) {
            record.cells[i] = span_of("");
        }
        use_time(layout, 0, time_find(s->headings, &record, s->changes, own));
    }
}

/* The first cell, if nothing says that it is something else. */
static void take_first_cell(ColumnSearch *s)
{
    const TableForm *form = s->layout->form;
    const Span heading = row_cell(s->headings, 0);
    const bool is_bare = s->headings->count == 0 && form->may_be_bare;
    const bool is_index = form_is_series(form) &&
                          (span_empty(heading) || span_is(heading, "Unnamed: 0") ||
                           cell_kind(row_cell(&s->layout->first, 0)) == CELL_CLOCK ||
                           unit_scale(heading_unit(heading, &form->columns[0]), UNIT_SECOND) > 0);
    if (!layout_has(s->layout, 0) && (is_bare || is_index)) {
        s->layout->cell[0] = form->columns[1].unit == UNIT_TEXT && !s->has_numbers[0] ? 1 : 0;
    }
}

/* The only column of numbers that is left, if nothing says that it is something else. */
static void take_last_cell(ColumnSearch *s)
{
    const TableForm *form = s->layout->form;
    const bool is_bare = s->headings->count == 0;
    int cell = NO_CELL;
    size_t count = 0;
    for (int i = 0; i < (int)s->layout->header.width; i++) {
        const Span heading = row_cell(s->headings, i);
        const bool is_index =
            !is_bare &&
            (span_empty(heading) ||
             span_index(heading, "index ordinate record row step timestep") >= 0) &&
            i == 0;
        if (s->has_numbers[i] && !layout_uses(s->layout, i) && !heading_is_flag(heading) &&
            !is_index) {
            cell = i;
            count++;
        }
    }
    const size_t column = alternative_for(s, s->layout->quantity);
    if (count == 1 && column > 0 &&
        (is_bare ? form->may_be_bare : form_is_series(form) || !span_empty(s->layout->quantity)) &&
        !heading_is_foreign(row_cell(s->headings, cell), &form->columns[column])) {
        s->layout->cell[column] = cell;
    }
}

static bool has_values(const TableLayout *layout)
{
    return layout->form->alternatives == 0 || layout_values(layout) > 0;
}

static void take_names(ColumnSearch *s, size_t column)
{
    take_named(s, column, MATCH_WORD);
    for (int i = 0; i < (int)s->layout->first.count && !layout_has(s->layout, column); i++) {
        if (!layout_uses(s->layout, i) && !s->has_numbers[i]) {
            s->layout->cell[column] = i;
        }
    }
}

/* Exact names go first. Only a column that is needed is then looked for in looser ways. */
static bool take_columns(ColumnSearch *s)
{
    TableLayout *layout = s->layout;
    const TableForm *form = layout->form;
    const Span pick = layout->picks.column;
    for (size_t column = 0; column < TABLE_COLUMNS; column++) {
        if (form->columns[column].unit == UNIT_SECOND) {
            take_time(s, column);
        } else if (span_empty(pick) || column == 0 || column > form->alternatives) {
            take_named(s, column, MATCH_CONVERTED);
        }
    }
    take_first_cell(s);
    if (!span_empty(pick) && !take_picked(s, pick)) {
        return false;
    }
    take_named(s, 0, MATCH_WORD);
    const bool lacks_values = !has_values(layout);
    for (size_t column = 1; column <= form->alternatives && lacks_values; column++) {
        take_named(s, column, MATCH_WORD);
    }
    if (!has_values(layout) && layout_has(layout, 0)) {
        take_last_cell(s);
    }
    if (form->columns[1].unit == UNIT_TEXT) {
        take_names(s, 1);
    }
    take_own_dates(s);
    return true;
}

static void refuse_columns(const ColumnSearch *s)
{
    const TableForm *form = s->layout->form;
    const bool has_axis = layout_has(s->layout, 0);
    Text list = {0};
    list_headings(s, false, &list);
    if (has_axis && form_is_series(form) &&
        (form->alternatives == 1 || !span_empty(s->layout->quantity)) &&
        s->layout->header.width > 2) {
        faults_error(s->faults, s->place,
                     "no header names the column '%s'; choose %s%s after the path, as FILE[%s]",
                     form->columns[1].name, list.length ? "one of " : "its number",
                     text_string(&list), list.length ? "NAME" : "2");
    } else {
        faults_error(s->faults, s->place,
                     "no header names the column '%s'%s%s; above the numbers, name the columns %s",
                     form->columns[has_axis].name, list.length ? ", only " : "", text_string(&list),
                     form->header);
    }
    text_free(&list);
}

/* An extra column is harmless, unless it is a misspelt `width`. A logger's file has many. */
static void tell_of_choices(const ColumnSearch *s)
{
    const TableLayout *layout = s->layout;
    const TableForm *form = layout->form;
    const bool is_export = !span_empty(form_picks(form)) || time_is_dated(&layout->time) ||
                           (form_is_series(form) && !layout->header.is_exact) ||
                           span_is(layout_heading(layout, 0), "indep");
    if (is_export) {
        rivals_warn(layout, s->changes, s->faults);
    }
    Text extras = {0};
    list_headings(s, false, &extras);
    if (extras.length > 0) {
        (is_export ? faults_note : faults_warn)(s->faults, s->place,
                                                "this table's columns are %s; not used: %s",
                                                form->header, text_string(&extras));
    }
    text_free(&extras);
    for (size_t column = 0; column < TABLE_COLUMNS && !layout->header.is_exact; column++) {
        const Span heading = layout_heading(layout, column);
        if (layout_has(layout, column)) {
            faults_note(s->faults,
                        (Place){s->place.source, s->place.line, form->columns[column].name},
                        "taken from column %d%s%s", layout->cell[column] + 1,
                        span_empty(heading) ? "" : ", ", span_excerpt(heading).text);
        }
    }
}

/* Names the first choice that no row meets, with a cell that is there instead. */
static void refuse_picks(const ColumnSearch *s)
{
    TableLayout *layout = s->layout;
    while (layout->first.count == 0 && layout->picks.count > 0) {
        layout->picks.count--;
        sample_rows(&(ColumnSearch){.layout = layout});
    }
    const int cell = layout->picks.rows[layout->picks.count].cell;
    if (layout->first.count == 0) {
        faults_error(s->faults, s->place, "the table has no rows; add numbers below the header");
        return;
    }
    faults_error(s->faults, s->place,
                 "no row%s has '%s' in column %d; give the text of a cell there, such as '%s'",
                 layout->picks.count > 0 ? " of those chosen" : "",
                 span_excerpt(layout->picks.rows[layout->picks.count].text).text, cell + 1,
                 span_excerpt(row_cell(&layout->first, cell)).text);
}

/* Whether a line above a table with no header names its second column before its first. */
static bool is_titled_backwards(const TableLayout *layout)
{
    const Column *columns = layout->form->columns;
    bool is_backwards = false;
    for (Span above = layout->header.above; !span_empty(above) && !is_backwards;) {
        bool has_second = false;
        for (Span line = span_take_until(&above, '\n'); !span_empty(line);) {
            const Span word = span_take_word(&line);
            is_backwards |= has_second && heading_match_name(word, &columns[0]);
            has_second |= heading_match_name(word, &columns[1]) != MATCH_NONE;
        }
    }
    return is_backwards;
}

static bool find_columns(ColumnSearch *s)
{
    TableLayout *layout = s->layout;
    if (!picks_read(form_picks(layout->form), s->headings, layout->header.width, &layout->picks,
                    s->place, s->faults)) {
        return false;
    }
    sample_rows(s);
    if (layout->picks.count > 0 && layout->first.count == 0) {
        refuse_picks(s);
        return false;
    }
    if (s->headings->count == 0 && layout->form->columns[0].topic == TOPIC_LEVEL &&
        layout_is_loi(layout)) {
        faults_error(s->faults, s->place,
                     "MASCARET writes a rating's columns in either order; name them above the "
                     "numbers, as # Debit Cote or # Cote Debit");
        return false;
    }
    if (s->headings->count == 0 && layout->form->columns[0].topic == TOPIC_LEVEL &&
        is_titled_backwards(layout)) {
        faults_warn(s->faults, s->place,
                    "the columns have no header, and are taken as %s, though a line above names "
                    "them the other way round; add a header",
                    layout->form->header);
    }
    take_labels(layout);
    return take_columns(s);
}

bool columns_find(Span text, const char *source, const TableForm *form, TableLayout *layout,
                  Faults *faults)
{
    *layout = (TableLayout){form, source, .time = time_none(), .quantity = span_of(""),
                            .epoch = {NAN, NAN}};
    for (size_t column = 0; column < TABLE_COLUMNS; column++) {
        layout->cell[column] = NO_CELL;
    }
    if (span_empty(text)) {
        faults_error(faults, (Place){source, 0, NULL}, "the file is empty; it needs the columns %s",
                     form->header);
        return false;
    }
    const bool found = header_find(text, form, &layout->header);
    const Header *header = &layout->header;
    ColumnSearch search = {layout, &header->headings,
                           .place = {source, header->line + (header->headings.count == 0), NULL},
                           .faults = faults};
    layout->rows = header->below;
    if (header->width > MAX_TABLE_COLUMNS) {
        faults_error(faults, search.place, "more than %d columns; remove those that are not used",
                     MAX_TABLE_COLUMNS);
        return false;
    }
    for (size_t line = 0; !found && line < MAX_TITLE_LINES; line++) {
        span_take_until(&text, '\n');
    }
    if (!found && !span_empty(text)) {
        faults_error(
            faults, search.place,
            "no table starts in the first %d lines; remove what stands above the columns %s",
            MAX_TITLE_LINES, form->header);
        return false;
    }
    if (found && !find_columns(&search)) {
        return false;
    }
    if (!layout_has(layout, 0) || !has_values(layout)) {
        refuse_columns(&search);
        return false;
    }
    tell_of_choices(&search);
    return true;
}
