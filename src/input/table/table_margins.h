/* The lines around the rows that are no rows: a count above them, and a notice or totals below. */
#ifndef AMERTA_INPUT_TABLE_TABLE_MARGINS_H
#define AMERTA_INPUT_TABLE_TABLE_MARGINS_H

#include "input/table/table_layout.h"

/* The lines below the last that may be a row, and if there are any, the `number` of the first. */
Span margins_below(const TableLayout *layout, size_t *number);

/* Narrows the layout's `rows` to leave them out, with a note. False after a fault. */
bool margins_trim(TableLayout *layout, Faults *faults);

#endif
