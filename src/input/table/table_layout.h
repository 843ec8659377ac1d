/* How a table is laid out: which cell of a row is which column, and in what unit. */
#ifndef AMERTA_INPUT_TABLE_TABLE_LAYOUT_H
#define AMERTA_INPUT_TABLE_TABLE_LAYOUT_H

#include "input/table/table_header.h"
#include "input/table/table_time.h"

/* Arrays are in the order of the form's columns. */
typedef struct {
    const TableForm *form;
    const char *source;
    Header header;
    int cell[TABLE_COLUMNS]; /* or NO_CELL. For a date, the first of its cells. */
    TimeCells time;

    /* Of table_units. */
    Span rows; /* the text below the header and any rows of units */
    size_t first_line;
    double scale[TABLE_COLUMNS]; /* to SI */
    Unit stated[TABLE_COLUMNS];  /* as in Table */
    int unit_cell;               /* that gives the unit of the values in every row, or NO_CELL */
    Span row_unit;               /* as the first row has it there */
    Date epoch;                  /* of a time in "hours since 2021-06-01"; else its clock is NAN */
} TableLayout;

/* Finds the header and the columns. */
bool layout_find(Span text, const char *source, const TableForm *form, TableLayout *layout,
                 Faults *faults);

/* Splits a line below the header. A comment or an empty row has no cells. */
void layout_split(const TableLayout *layout, Span line, Row *row);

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
