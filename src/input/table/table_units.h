/* The units of a table's columns: from the headings, a row or a column of units, or the user. */
#ifndef AMERTA_INPUT_TABLE_TABLE_UNITS_H
#define AMERTA_INPUT_TABLE_TABLE_UNITS_H

#include "input/table/table_layout.h"

/* Completes a layout whose columns have been found. Reports units that are wrong or disagree.
 * False if the rows cannot be read at all. */
bool layout_take_units(TableLayout *layout, Faults *faults);

#endif
