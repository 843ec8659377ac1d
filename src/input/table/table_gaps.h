/* The gaps of a table in time: missing values, and rows that are absent from a regular record. */
#ifndef AMERTA_INPUT_TABLE_TABLE_GAPS_H
#define AMERTA_INPUT_TABLE_TABLE_GAPS_H

#include "input/table/table_form.h"

/* For a table in time, in order, whose values are its second column. Fills each gap that is at
 * most `max_gap` long, from the value before it to the one after, by a line; and each that is
 * not needed. Drops one at an end. Reports the others. */
void gaps_bridge(Table *table, const Column *column, const TableOptions *options, Place place,
                 Faults *faults);

#endif
