#include "input/table/table_series.h"

#include <string.h>

#include "input/table/headings.h"

enum { LABELS_KEPT = 4 };

/* What the rows show of a column that is not used. A cell of it is a label, and the rows with the
 * first row's label are its first series. */
typedef struct {
    Span labels[LABELS_KEPT]; /* the first few that differ */
    size_t distinct;          /* which stops at one more than are kept */
    size_t rows, returns;     /* of the first series, and of those that follow another's row */
    size_t shared, rounds;    /* the places that it shares, and the returns straight after one */
    bool was_first;           /* the row above is of the first series */
    bool shares;              /* another series has had a row at the first's last place */
    bool restarts;            /* another series starts again from the table's first place */
} Labels;

/* The signs that a column tells series apart, from the weakest up. */
typedef enum { NO_SIGN, ALTERNATES, OVERLAPS, BY_UNIT, BY_PLACE, BY_QUANTITY } Sign;

/* Whether two rows are for the same time and position, or whatever else the axis is. */
static bool same_place(const TableLayout *layout, const Row *a, const Row *b)
{
    if (!span_equal(row_cell(a, layout->cell[0]), row_cell(b, layout->cell[0]))) {
        return false;
    }
    bool same = true;
    for (size_t column = 0; column < TABLE_COLUMNS; column++) {
        const int cell = layout->cell[column];
        if (layout->form->columns[column].unit == UNIT_SECOND) {
            same &= span_equal(row_cell(a, cell), row_cell(b, cell));
        }
    }
    for (TimePart part = 0; part < TIME_PARTS; part++) {
        const int cell = layout->time.cell[part];
        same &= span_equal(row_cell(a, cell), row_cell(b, cell));
    }
    return same;
}

static void add_label(Labels *seen, Span label, bool stays, bool is_back_at_start)
{
    if (span_empty(label) && seen->rows > 0 && !stays) {
        return; /* A spreadsheet may give a label only where it changes. */
    }
    size_t index = 0;
    while (index < seen->distinct && index < LABELS_KEPT &&
           !span_equal(seen->labels[index], label)) {
        index++;
    }
    if (index == seen->distinct && seen->distinct++ < LABELS_KEPT) {
        seen->labels[index] = label;
    }
    const bool is_first = index == 0;
    const bool returns = is_first && !seen->was_first && seen->rows > 0;
    seen->rows += is_first;
    seen->returns += returns;
    seen->rounds += returns && seen->shares && !stays;
    seen->shared += !is_first && seen->was_first && stays;
    seen->shares = !is_first && stays && (seen->was_first || seen->shares);
    seen->restarts |= !is_first && seen->was_first && seen->returns == 0 && is_back_at_start;
    seen->was_first = is_first;
}

/* Returns the count of the rows. */
static size_t gather_labels(const TableLayout *layout, const int *cells, size_t count, Labels *seen)
{
    Row rows[2];
    size_t taken = 0;
    for (Span text = layout->rows; !span_empty(text);) {
        Row *row = &rows[taken % 2];
        layout_split(layout, span_take_until(&text, '\n'), row);
        /* Once the rows have begun a digit will do, which spares reading every date twice. */
        const Span axis = row_cell(row, layout->cell[0]);
        const bool is_row =
            (taken > 0 && !span_empty(axis) && is_digit(*axis.begin)) || cell_is_data(axis);
        if (!is_row || !picks_keep(&layout->picks, row)) {
            continue;
        }
        const bool stays = taken > 0 && same_place(layout, row, &rows[(taken + 1) % 2]);
        const bool is_back = taken > 0 && !stays && same_place(layout, row, &layout->first);
        for (size_t i = 0; i < count; i++) {
            add_label(&seen[i], row_cell(row, cells[i]), stays, is_back);
        }
        taken++;
    }
    return taken;
}

static bool labels_name_quantities(const Labels *seen)
{
    bool differ = false;
    for (size_t i = 0; i < seen->distinct && i < LABELS_KEPT; i++) {
        if (heading_topic(seen->labels[i]) == TOPIC_NONE) {
            return false;
        }
        differ |= heading_topic(seen->labels[i]) != heading_topic(seen->labels[0]);
    }
    return differ;
}

static size_t count_units(const Labels *seen)
{
    size_t count = 0;
    for (size_t i = 0; i < seen->distinct && i < LABELS_KEPT; i++) {
        count += !span_empty(seen->labels[i]);
    }
    return count;
}

/* Flags and remarks change from row to row too, and differ across a step. So a column without a
 * telling name counts only if its series lie over each other. */
static Sign sign_of(const TableLayout *layout, int cell, const Labels *seen, size_t rows)
{
    const Span heading = row_cell(&layout->header.headings, cell);
    const bool is_series = form_is_series(layout->form);
    const bool is_text = cell_kind(seen->labels[0]) == CELL_TEXT;
    const bool is_label = (seen->rows > 1 || seen->shared > 0 || is_text) &&
                          !span_empty(seen->labels[0]) && !number_scan(seen->labels[0]).mark;
    const LabelKind kind = heading_label_kind(heading, is_text);
    const bool is_vague =
        heading_topic(layout_heading(layout, layout_values(layout))) == TOPIC_NONE;
    if (seen->distinct < 2) {
        return NO_SIGN;
    }
    if (is_label &&
        (kind == LABEL_QUANTITY || (is_vague && seen->rows > 1 && labels_name_quantities(seen)))) {
        return BY_QUANTITY;
    }
    if (is_label && kind == LABEL_PLACE && is_series) {
        return BY_PLACE;
    }
    if (layout_gives_unit(layout, cell) && count_units(seen) > 1) {
        return BY_UNIT;
    }
    if (layout->form->any_order) { /* Observations may be repeated. */
        return NO_SIGN;
    }
    if ((seen->rounds > 0 && seen->shared > 1) || (seen->restarts && seen->rows > 1)) {
        return OVERLAPS;
    }
    const bool takes_turns = seen->returns > 1 && (seen->returns + 1) * (seen->distinct + 1) > rows;
    return is_series && is_text && takes_turns && seen->distinct <= LABELS_KEPT &&
                   seen->returns + 1 == seen->rows && !heading_is_flag(heading)
               ? ALTERNATES
               : NO_SIGN;
}

static void report(const TableLayout *layout, int cell, const Labels *seen, Sign sign,
                   Faults *faults)
{
    const Span heading = row_cell(&layout->header.headings, cell);
    const Column *values = &layout->form->columns[1];
    Span example = seen->labels[0];
    Text list = {0};
    for (size_t i = 0; i < seen->distinct && i < LABELS_KEPT; i++) {
        text_add(&list, "%s'%s'", i > 0 ? ", " : "", span_excerpt(seen->labels[i]).text);
        if (heading_is_foreign(example, values) ||
            (sign == BY_UNIT && !column_takes(values, example))) {
            example = seen->labels[i];
        }
    }
    const Word number = number_word(cell + 1);
    const Excerpt name = span_excerpt(span_empty(heading) ? span_of(number.text) : heading);
    (sign == ALTERNATES ? faults_warn : faults_error)(
        faults, (Place){layout->source, layout->header.line, NULL},
        "the column '%s' %s (%s%s); %s the rows of one after the path, as FILE[%s=%s]", name.text,
        sign == ALTERNATES ? "takes turns, but its rows are read as one series"
                           : "tells several series apart",
        text_string(&list), seen->distinct > LABELS_KEPT ? ", ..." : "",
        sign == ALTERNATES ? "if they are several, choose" : "choose", name.text,
        span_excerpt(example).text);
    text_free(&list);
}

bool series_is_single(const TableLayout *layout, Faults *faults)
{
    const TableForm *form = layout->form;
    int cells[MAX_TABLE_COLUMNS];
    size_t count = 0;
    const bool may_choose = form->options && form->columns[1].unit != UNIT_TEXT;
    for (int cell = 0; cell < (int)layout->header.width; cell++) {
        if (!layout_uses(layout, cell) && (may_choose || layout_gives_unit(layout, cell))) {
            cells[count++] = cell;
        }
    }
    if (count == 0) {
        return true;
    }
    Labels seen[MAX_TABLE_COLUMNS];
    memset(seen, 0, sizeof seen);
    const size_t rows = gather_labels(layout, cells, count, seen);
    size_t best = 0;
    Sign strongest = NO_SIGN;
    for (size_t i = 0; i < count; i++) {
        const Sign sign = sign_of(layout, cells[i], &seen[i], rows);
        if (sign > strongest || (sign == strongest && seen[i].distinct < seen[best].distinct)) {
            strongest = sign;
            best = i;
        }
    }
    if (strongest > NO_SIGN && may_choose) {
        report(layout, cells[best], &seen[best], strongest, faults);
    } else if (strongest > NO_SIGN) {
        faults_error(faults, (Place){layout->source, layout->header.line, NULL},
                     "the column '%s' gives several units; convert the rows to one",
                     span_excerpt(row_cell(&layout->header.headings, cells[best])).text);
    }
    return strongest <= ALTERNATES;
}
