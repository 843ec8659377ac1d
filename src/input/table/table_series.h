/* Long tables: the rows of several quantities or places, with a column that tells them apart. */
#ifndef AMERTA_INPUT_TABLE_TABLE_SERIES_H
#define AMERTA_INPUT_TABLE_TABLE_SERIES_H

#include "input/table/table_layout.h"

/* Whether the rows that the user has kept are one series. If not, says how to choose one. */
bool series_is_single(const TableLayout *layout, Faults *faults);

#endif
