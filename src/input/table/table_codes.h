/* The codes for a missing value that an agency has made up for itself. */
#ifndef AMERTA_INPUT_TABLE_TABLE_CODES_H
#define AMERTA_INPUT_TABLE_TABLE_CODES_H

#include "input/table/table_form.h"

/* They show as negative values with nothing on the way to them, in a record that is otherwise never
 * negative. Warns of such a value, and turns it into NAN if its digits are those of a code. */
void codes_mark_odd(Table *table, size_t column, Place place, Faults *faults);

#endif
