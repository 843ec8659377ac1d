/* Reading the rows of a table whose layout is known. */
#ifndef AMERTA_INPUT_TABLE_TABLE_ROWS_H
#define AMERTA_INPUT_TABLE_TABLE_ROWS_H

#include "input/table/table_layout.h"

/* Fills `table` in the order of the file, with numbers in the units that they are written in and
 * NAN for a missing one. Dates go to `dates`, which the caller frees. Rows at fault are left out.
 */
void rows_read(const TableLayout *layout, Table *table, Readings *dates, Faults *faults);

#endif
