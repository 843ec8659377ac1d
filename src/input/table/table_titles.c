#include "input/table/table_titles.h"

#include "input/table/heading_doubts.h"
#include "input/table/headings.h"
#include "input/table/usgs.h"

/* Looking for a unit in prose is slow, so only this many lines at each end of it are read. */
enum { LINES_READ = 500 };

/* A line above the header is not trusted for the unit, but must not be overlooked. */
static void warn_of_preamble(const TableLayout *layout, size_t index, Faults *faults)
{
    const Column *column = &layout->form->columns[index];
    size_t number = 1;
    for (Span above = layout->header.above; !span_empty(above); number++) {
        Span line = span_take_until(&above, '\n');
        span_skip(&line, "# ");
        if (number > LINES_READ && number + LINES_READ < layout->header.line) {
            continue;
        }
        const bool is_header = number == layout->header.line && layout->header.headings.count > 0;
        /* Above a plain header, a length or a time is more likely the river's or the flood's. */
        const bool may_tell = !layout->header.is_exact || column->topic == TOPIC_DISCHARGE ||
                              column->topic == TOPIC_VOLUME ||
                              (index > 0 && heading_has_word(line, "unit units"));
        const Span unit = may_tell && !is_header ? heading_unit(line, column) : span_of("");
        Unit kind;
        const double scale = column_scale(column, unit, &kind);
        if (scale > 0 && scale != 1 && span_length(unit) > 1 &&
            span_index(unit, "in year years yr day week") < 0) {
            faults_warn(faults, layout_place(layout, index, number),
                        "this line mentions '%s', but no heading gives a unit, so the values are "
                        "taken as %s; write the unit after the path",
                        span_excerpt(unit).text, unit_name(column->unit));
            return;
        }
    }
}

/* Where other headings end in their unit, as level_m does, so will this one. */
static bool others_end_in_units(const TableLayout *layout, size_t index)
{
    bool found = false;
    for (size_t i = 0; i < TABLE_COLUMNS; i++) {
        const Span heading = layout_heading(layout, i);
        const Column *column = &layout->form->columns[i];
        if (i != index && layout_has(layout, i) && column->unit != UNIT_SECOND) {
            const Span unit = heading_unit(heading, column);
            found |= unit.end == heading.end && column_takes(column, unit);
        }
    }
    return found;
}

/* For a column with no unit, reports what its title says that may be one. False if it does. */
static bool check_title(const TableLayout *layout, size_t index, Faults *faults)
{
    const Column *column = &layout->form->columns[index];
    const Span title = layout_title(layout, index);
    const Place place = layout_place(layout, index, layout->header.line);
    const char *si = unit_name(column->unit);
    const char *mend = layout->form->options ? "after the path, as FILE" : "in brackets, such as";
    const bool is_label = title.begin == layout->quantity.begin;
    const Span code = is_label && usgs_is_code(title) ? title : usgs_codes(title).parameter;
    if (!span_empty(code)) {
        faults_error(faults, place,
                     "the USGS parameter %s is not known; if it is the quantity that is needed "
                     "here, give its unit %s %s",
                     span_excerpt(code).text, mend, si);
        return false;
    }
    const Span suffix = doubts_suffix(title, column);
    const Doubt doubt = *si ? doubts_of_word(suffix, column) : DOUBT_NONE;
    const bool is_short = doubt == DOUBT_SHORT && layout->form->options;
    if (doubt == DOUBT_UNIT ||
        (is_short && doubts_has_many_units(column) && others_end_in_units(layout, index))) {
        faults_error(faults, place,
                     "'%s' in '%s' looks like a unit, but is not a known one; give the unit %s %s",
                     span_excerpt(suffix).text, span_excerpt(title).text, mend, si);
        return false;
    }
    if (doubt > DOUBT_NONE && column->unstated_scale == 0) {
        (is_short ? faults_warn : faults_note)(
            faults, place,
            "'%s' in '%s' is not a known unit, so the values are taken as %s; to be sure, give the "
            "unit %s %s",
            span_excerpt(suffix).text, span_excerpt(title).text, si, mend, si);
    }
    return true;
}

static bool has_column_of_units(const TableLayout *layout)
{
    bool found = false;
    for (int cell = 0; cell < (int)layout->header.headings.count; cell++) {
        found |= layout_gives_unit(layout, cell);
    }
    return found;
}

Span titles_unit(const TableLayout *layout, size_t index)
{
    const Column *column = &layout->form->columns[index];
    Span title = layout_heading(layout, index);
    if (span_index(title, "indep dep") >= 0) {
        const Span declared =
            usgs_field(layout->header.above, span_is(title, "dep") ? "RATING_DEP" : "RATING_INDEP",
                       "PARAMETER");
        title = span_empty(heading_unit(declared, column)) ? title : declared;
    }
    const Span unit = heading_unit(title, column);
    const Span labelled = heading_unit(layout_title(layout, index), column);
    if (span_empty(unit) && unit_known(labelled) && !has_column_of_units(layout)) {
        return doubts_with_multiplier(layout_title(layout, index), labelled);
    }
    return column->unit == UNIT_SECOND ? unit : doubts_with_multiplier(title, unit);
}

bool titles_check_quantity(const TableLayout *layout, Faults *faults)
{
    const size_t values = layout_values(layout);
    const Column *column = &layout->form->columns[values];
    const Span title = layout_title(layout, values);
    if (title.begin != layout->quantity.begin || column->topic == TOPIC_NONE ||
        !heading_is_foreign(title, column)) {
        return true;
    }
    faults_error(faults, layout_place(layout, values, layout->header.line),
                 "the rows are of '%s', which is not the quantity that is needed here; give other "
                 "rows, or if they are right, name the quantity in the heading of the values",
                 span_excerpt(title).text);
    return false;
}

void titles_check_no_unit(const TableLayout *layout, size_t index, Faults *faults)
{
    if (check_title(layout, index, faults) && layout->form->columns[index].unstated_scale == 0) {
        warn_of_preamble(layout, index, faults);
    }
}
