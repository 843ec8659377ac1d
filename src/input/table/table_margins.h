/* The lines around the rows that are no rows: a count above them, and a notice or totals below. */
#ifndef AMERTA_INPUT_TABLE_TABLE_MARGINS_H
#define AMERTA_INPUT_TABLE_TABLE_MARGINS_H

#include "input/table/table_layout.h"

/* Narrows the layout's `rows` to leave them out, with a note. False after a fault. */
bool margins_trim(TableLayout *layout, Faults *faults);

#endif
