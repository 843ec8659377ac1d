/* From the dates as they are written to times: which reading, which zone, and when in the day. */
#ifndef AMERTA_INPUT_TABLE_TABLE_DATES_H
#define AMERTA_INPUT_TABLE_TABLE_DATES_H

#include "input/table/table_layout.h"

/* Settles the zone of the dates, as far as the header and the user do. False after a fault. */
bool dates_take_zone(TableLayout *layout, Span given, Faults *faults);

/* Moves one reading of `dates` into the column of the table. */
void dates_settle(const TableLayout *layout, Table *table, size_t column, Readings *dates,
                  Faults *faults);

/* Turns a column of seconds since the layout's epoch into dates. */
void dates_count_from_epoch(const TableLayout *layout, Table *table, size_t column, Faults *faults);

#endif
