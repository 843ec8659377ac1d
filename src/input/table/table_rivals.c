#include "input/table/table_rivals.h"

#include <math.h>

#include "input/table/headings.h"
#include "input/table/usgs.h"

/* Other dates that run. Those with a zone are the same moments on another clock, and the interval
 * of a depth of rain has two ends. */
static bool rivals_date(const TableLayout *layout, int cell, const size_t *changes)
{
    const Span heading = row_cell(&layout->header.headings, cell);
    const Span text = row_cell(&layout->first, cell);
    return cell_kind(text) == CELL_DATE && changes[cell] > 0 && isnan(layout->time.hints.zone) &&
           !span_equal(text, row_cell(&layout->first, layout->time.cell[PART_DATE])) &&
           !(layout->form->columns[1].unit == UNIT_RAIN && heading_has_word(heading, "end to"));
}

/* Numbers in a unit of the column's kind, under a heading that names no other quantity. */
static bool rivals_number(const TableLayout *layout, int cell, const Column *column)
{
    const Span heading = row_cell(&layout->header.headings, cell);
    const Span unit = heading_unit(heading, column);
    return cell_kind(row_cell(&layout->first, cell)) == CELL_NUMBER && column_takes(column, unit) &&
           !heading_is_flag(heading) && !heading_is_foreign(heading, column);
}

static bool is_certain(const TableLayout *layout, size_t index)
{
    const Span heading = layout_heading(layout, index);
    const Column *column = &layout->form->columns[index];
    if (layout_has_dates(layout, index) &&
        span_index(heading_unnumbered(heading), "date day datetime timestamp") >= 0) {
        return true;
    }
    return heading_match_name(heading, column) || !span_empty(usgs_meaning(heading)) ||
           (index == layout_values(layout) && !span_empty(layout->picks.column));
}

void rivals_warn(const TableLayout *layout, const size_t *changes, Faults *faults)
{
    const Row *headings = &layout->header.headings;
    for (size_t index = 0; index < TABLE_COLUMNS; index++) {
        const Column *column = &layout->form->columns[index];
        const bool is_open = layout_has(layout, index) && !is_certain(layout, index);
        for (int cell = 0; is_open && cell < (int)headings->count; cell++) {
            if (!layout_uses(layout, cell) &&
                (layout_has_dates(layout, index) ? rivals_date(layout, cell, changes)
                                                 : rivals_number(layout, cell, column))) {
                const bool may_pick = index > 0 && index == layout_values(layout);
                faults_warn(faults, layout_place(layout, index, layout->header.line),
                            "column %d is taken, but '%s' could be meant too; %s%s",
                            layout->cell[index] + 1, span_excerpt(headings->cells[cell]).text,
                            may_pick ? "choose one after the path, as FILE[NAME]"
                                     : "head the right one ",
                            may_pick ? "" : column->name);
                break;
            }
        }
    }
}
