#include "input/table/table_layout.h"

#include <string.h>

#include "input/table/headings.h"

void layout_split(const TableLayout *layout, Span line, Row *row)
{
    const Header *header = &layout->header;
    cells_split_row(cells_without_comment(line), header->separator, header->width, row);
    if (layout->form->columns[1].unit == UNIT_TEXT && row->count > 0 &&
        row->count < header->width) {
        cells_split_row(line, header->separator, header->width, row); /* as in "Gauge #3" */
    }
}

bool layout_uses(const TableLayout *layout, int cell)
{
    bool taken = false;
    for (size_t column = 0; column < TABLE_COLUMNS; column++) {
        taken |= layout->cell[column] == cell;
    }
    for (TimePart part = 0; part < TIME_PARTS; part++) {
        taken |= layout->time.cell[part] == cell;
    }
    for (size_t i = 0; i < layout->picks.count; i++) {
        taken |= layout->picks.rows[i].cell == cell;
    }
    return taken;
}

size_t layout_values(const TableLayout *layout)
{
    size_t column = layout->form->alternatives;
    while (column > 0 && !layout_has(layout, column)) {
        column--;
    }
    return column;
}

Span layout_title(const TableLayout *layout, size_t column)
{
    const Span heading = layout_heading(layout, column);
    const bool is_vague = column > 0 && column == layout_values(layout) &&
                          !span_empty(layout->quantity) && heading_topic(heading) == TOPIC_NONE;
    return is_vague ? layout->quantity : heading;
}

int layout_unit_owner(const TableLayout *layout, Span heading)
{
    const Topic topic = heading_has_word(heading, "time") ? TOPIC_TIME : heading_topic(heading);
    for (int i = 0; i < TABLE_COLUMNS && topic != TOPIC_NONE; i++) {
        const Column *column = &layout->form->columns[i];
        if (layout_has(layout, (size_t)i) &&
            (topic == TOPIC_TIME ? column->topic == topic : !heading_is_foreign(heading, column))) {
            return i;
        }
    }
    return topic == TOPIC_NONE ? TABLE_COLUMNS : NO_CELL;
}

bool layout_gives_unit(const TableLayout *layout, int cell)
{
    const Span heading = row_cell(&layout->header.headings, cell);
    const Span unit = row_cell(&layout->first, cell);
    const bool is_plain = heading_label_kind(heading, true) == LABEL_UNIT;
    if (!(is_plain || heading_has_word(heading, "unit units uom")) || unit_is_blank(unit) ||
        cell_is_data(unit)) {
        return false;
    }
    const int owner = layout_unit_owner(layout, heading);
    if (owner == NO_CELL || (time_is_dated(&layout->time) && unit_scale(unit, UNIT_SECOND) > 0)) {
        return false;
    }
    return unit_known(unit) || is_plain || owner < TABLE_COLUMNS;
}

bool layout_is_loi(const TableLayout *layout)
{
    const char *extension = strrchr(layout->source, '.');
    return extension && span_is(span_of(extension), ".loi");
}
