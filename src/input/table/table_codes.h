/* The numbers that stand for a missing value. */
#ifndef AMERTA_INPUT_TABLE_TABLE_CODES_H
#define AMERTA_INPUT_TABLE_TABLE_CODES_H

#include "input/table/table_form.h"

/* Turns codes such as -9999 into NAN, unless the column's other values come near them. Only a
 * `recorded` column, which a logger may have written, has codes such as -99 or 9999. There, a
 * negative value that may be some agency's own code gets a warning. */
void codes_mark(Table *table, size_t column, bool recorded, Place place, Faults *faults);

#endif
