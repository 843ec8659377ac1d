/* Columns that are not used, but could be the one that is meant. */
#ifndef AMERTA_INPUT_TABLE_TABLE_RIVALS_H
#define AMERTA_INPUT_TABLE_TABLE_RIVALS_H

#include "input/table/table_layout.h"

/* Warns of one for each column whose heading only suggests it. `changes` is as for time_find. */
void rivals_warn(const TableLayout *layout, const size_t *changes, Faults *faults);

#endif
