/* Missing values: the usual codes for them, and the gaps that they or absent rows leave. */
#ifndef AMERTA_INPUT_TABLE_TABLE_GAPS_H
#define AMERTA_INPUT_TABLE_TABLE_GAPS_H

#include "input/table/table_form.h"

/* Turns codes such as -9999 into NAN, unless the column's other values come near them. Only a
 * `recorded` column, which a logger may have written, has codes such as -99 or 9999. */
void gaps_mark_codes(double *values, size_t rows, bool recorded);

/* An agency's own code shows as a lone negative value in a record that is otherwise never negative.
 * Warns of such a value, and turns it into NAN if its digits are those of a code. */
void gaps_mark_odd_codes(Table *table, size_t column, Place place, Faults *faults);

/* For a table in time, in order, whose values are its second column. Fills each gap that is at
 * most `max_gap` long, from the value before it to the one after, by a line; and each that is
 * not needed. Drops one at an end. Reports the others. */
void gaps_bridge(Table *table, const Column *column, const TableOptions *options, Place place,
                 Faults *faults);

#endif
