/* Telling which cell of a row is which column. */
#ifndef AMERTA_INPUT_TABLE_TABLE_COLUMNS_H
#define AMERTA_INPUT_TABLE_TABLE_COLUMNS_H

#include "input/table/table_layout.h"

/* Finds the header and the columns. */
bool columns_find(Span text, const char *source, const TableForm *form, TableLayout *layout,
                  Faults *faults);

#endif
