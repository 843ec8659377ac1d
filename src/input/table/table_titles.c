#include "input/table/table_titles.h"

#include <math.h>

#include "input/table/heading_doubts.h"
#include "input/table/headings.h"
#include "input/table/table_margins.h"
#include "input/table/usgs.h"

/* Looking for a unit in prose is slow, so only this many lines at each end of it are read. */
enum { LINES_READ = 500 };

/* A line above or below the table is not trusted for the unit, but must not be overlooked. */
static bool warn_of_prose(const TableLayout *layout, size_t index, Span line, size_t number,
                          Faults *faults)
{
    const Column *column = &layout->form->columns[index];
    span_skip(&line, "# ");
    /* Beside a plain header, a length or a time is more likely the river's or the flood's. */
    const bool may_tell = !layout->header.is_exact || column->topic == TOPIC_DISCHARGE ||
                          column->topic == TOPIC_VOLUME ||
                          (index > 0 && heading_has_word(line, "unit units")) ||
                          (span_has(line, " in ") && heading_match(line, column));
    const Span unit = may_tell ? heading_unit(line, column) : span_of("");
    Unit kind;
    const double scale = column_scale(column, unit, &kind);
    const bool tells = scale > 0 && scale != 1 && span_length(unit) > 1 &&
                       span_index(unit, "in year years yr day week") < 0;
    if (tells) {
        faults_warn(faults, layout_place(layout, index, number),
                    "this line mentions '%s', but no heading gives a unit, so the values are "
                    "taken as %s; write the unit after the path",
                    span_excerpt(unit).text, unit_name(column->unit));
    }
    return tells;
}

static void warn_of_margins(const TableLayout *layout, size_t index, Faults *faults)
{
    const Header *header = &layout->header;
    size_t number = 1;
    for (Span above = header->above; !span_empty(above); number++) {
        const Span line = span_take_until(&above, '\n');
        const bool is_header = number == header->line && header->headings.count > 0;
        if (!is_header && (number <= LINES_READ || number + LINES_READ >= header->line) &&
            warn_of_prose(layout, index, line, number, faults)) {
            return;
        }
    }
    Span below = margins_below(layout, &number);
    for (size_t i = 0; i < LINES_READ && !span_empty(below); i++) {
        if (warn_of_prose(layout, index, span_take_until(&below, '\n'), number + i, faults)) {
            return;
        }
    }
}

/* False, after a message, for data of the USGS. A user's copy of them may have been converted. */
static bool check_agency(const TableLayout *layout, size_t index, Faults *faults)
{
    const Topic topic = layout->form->columns[index].topic;
    const int cell = picks_find_cell(&layout->header.headings, 0, span_of("agency_cd"));
    if (!span_is(row_cell(&layout->first, cell), "usgs") ||
        (topic != TOPIC_DISCHARGE && topic != TOPIC_LEVEL && topic != TOPIC_DEPTH)) {
        return true;
    }
    const bool is_own = layout->header.separator == '\t' ||
                        heading_has_word(layout_heading(layout, index), "va ht");
    (is_own ? faults_error : faults_warn)(
        faults, layout_place(layout, index, layout->header.line),
        "no unit is given, and the USGS does not use SI; write it after the path, as FILE %s",
        topic == TOPIC_DISCHARGE ? "cfs" : "ft");
    return false;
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

/* For a column with no unit, reports what its title says that may be one. False if no more is
 * to be said. */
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
    if (!check_agency(layout, index, faults)) {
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
        (is_short ? faults_warn
                  : faults_note)(faults, place,
                                 "'%s' in '%s' is not a known unit for it, so the values are taken "
                                 "as %s; to be sure, give the unit %s %s",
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

/* As log_Q and ln(flow) are, but not the flow at Log Pond. */
static bool is_logarithm(Span title, const Column *column)
{
    const Span first = span_take_letters(&title);
    span_skip(&title, " _(10");
    return span_index(first, "logq lnq") >= 0 ||
           (span_index(first, "log ln") >= 0 && heading_match(span_take_letters(&title), column));
}

bool titles_check_quantity(const TableLayout *layout, Faults *faults)
{
    const size_t values = layout_values(layout);
    const Column *column = &layout->form->columns[values];
    const Span title = layout_title(layout, values);
    if (doubts_has_many_units(column) && is_logarithm(title, column)) {
        faults_error(faults, layout_place(layout, values, layout->header.line),
                     "'%s' reads as a logarithm; give the values themselves, or rename the column",
                     span_excerpt(title).text);
        return false;
    }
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
        warn_of_margins(layout, index, faults);
    }
}

/* Whether the column was stated in feet, or in a power of them such as cfs. */
static bool is_in_feet(const TableLayout *layout, size_t index)
{
    const double power = log(layout->scale[index]) / log(0.3048);
    return power > 0.5 && fabs(power - round(power)) < 1e-4;
}

/* The line next above the header, if there is one. */
static Span line_above(const Header *header)
{
    Span line = span_of("");
    Span above = header->above;
    for (size_t number = 1; number < header->line; number++) {
        line = span_take_until(&above, '\n');
    }
    return line;
}

void titles_check_scales(const TableLayout *layout, Faults *faults)
{
    bool has_feet = false;
    for (size_t i = 0; i < TABLE_COLUMNS; i++) {
        has_feet |= is_in_feet(layout, i);
    }
    for (size_t i = 0; i < TABLE_COLUMNS; i++) {
        const Column *column = &layout->form->columns[i];
        const Place place = layout_place(layout, i, layout->header.line);
        if (!layout_has(layout, i) || column->unit == UNIT_SECOND || !*unit_name(column->unit)) {
            continue;
        }
        if (has_feet && layout->stated[i] == UNIT_NUMBER && layout->scale[i] == 1) {
            faults_warn(faults, place,
                        "another column is in feet, but this has no unit, and is taken as %s; give "
                        "its unit in the heading",
                        unit_name(column->unit));
        }
        /* A unit as large as a hectare has its multiple in it. */
        if (doubts_has_many_units(column) && layout->scale[i] < 1e4 && layout->scale[i] != 1e3 &&
            doubts_has_multiplier(line_above(&layout->header))) {
            faults_warn(faults, place,
                        "the line above the header has a multiple, which is not applied; if it is "
                        "this column's, write it before the unit, as in (million %s)",
                        unit_name(column->unit));
        }
    }
}
