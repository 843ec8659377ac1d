/* What the title of a column says of its unit and its quantity, and what it leaves in doubt. */
#ifndef AMERTA_INPUT_TABLE_TABLE_TITLES_H
#define AMERTA_INPUT_TABLE_TABLE_TITLES_H

#include "input/table/table_layout.h"

/* The unit in a column's heading; or in what a rating's comments or the rows say in its place. */
Span titles_unit(const TableLayout *layout, size_t index);

/* Refuses values that are logarithms, or whose rows say that they are of another quantity. */
bool titles_check_quantity(const TableLayout *layout, Faults *faults);

/* For a column that is about to be taken as SI, reports whatever may be its unit after all. */
void titles_check_no_unit(const TableLayout *layout, size_t index, Faults *faults);

/* Once all units are settled, warns of one that does not go with the others or with the title. */
void titles_check_scales(const TableLayout *layout, Faults *faults);

#endif
