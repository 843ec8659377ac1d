/* How a table is laid out: which cell of a row is which column, and in what unit. */
#ifndef AMERTA_INPUT_TABLE_TABLE_LAYOUT_H
#define AMERTA_INPUT_TABLE_TABLE_LAYOUT_H

#include "input/table/table_header.h"
#include "input/table/table_picks.h"
#include "input/table/table_time.h"

/* Arrays are in the order of the form's columns. */
typedef struct {
    const TableForm *form;
    const char *source;
    Header header;
    Picks picks;
    Row first;               /* the first row of data that is picked; no cells if there is none */
    int cell[TABLE_COLUMNS]; /* or NO_CELL. For a date, the first of its cells. */
    TimeCells time;
    Span quantity; /* what a cell of every row says that its value is, in a long table; or empty */
    Span rows;     /* the text below the header; later without rows of units and the margins */

    /* Of table_units. */
    size_t first_line;
    double scale[TABLE_COLUMNS]; /* to SI */
    Unit stated[TABLE_COLUMNS];  /* as in Table */
    Date epoch;                  /* of a time in "hours since 2021-06-01"; else its clock is NAN */
} TableLayout;

/* Splits a line below the header. A comment or an empty row has no cells. */
void layout_split(const TableLayout *layout, Span line, Row *row);

/* Whether the cell is a column of the form or a part of the date, or chooses the rows. */
bool layout_uses(const TableLayout *layout, int cell);

/* The last column of values that the table has, or 0. */
size_t layout_values(const TableLayout *layout);

/* What says which quantity a column is: its heading, or else the rows of a long table. */
Span layout_title(const TableLayout *layout, size_t column);

/* The column whose unit a heading such as "flow_unit" announces: TABLE_COLUMNS if it names none, as
 * "unit" does, or NO_CELL if it names one that is not used. */
int layout_unit_owner(const TableLayout *layout, Span heading);

/* Whether the cell gives, in every row, the unit of a column that is used. */
bool layout_gives_unit(const TableLayout *layout, int cell);

/* Whether the file is named as MASCARET names a law. */
bool layout_is_loi(const TableLayout *layout);

static inline Place layout_place(const TableLayout *layout, size_t column, size_t line)
{
    return (Place){layout->source, line, layout->form->columns[column].name};
}

static inline bool layout_has(const TableLayout *layout, size_t column)
{
    return layout->cell[column] != NO_CELL;
}

static inline Span layout_heading(const TableLayout *layout, size_t column)
{
    return row_cell(&layout->header.headings, layout->cell[column]);
}

static inline bool layout_has_dates(const TableLayout *layout, size_t column)
{
    return layout->form->columns[column].unit == UNIT_SECOND && time_is_dated(&layout->time);
}

#endif
