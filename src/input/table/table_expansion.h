/* A rating that declares how it runs between its rows. */
#ifndef AMERTA_INPUT_TABLE_TABLE_EXPANSION_H
#define AMERTA_INPUT_TABLE_TABLE_EXPANSION_H

#include "input/table/table_layout.h"

/* For a table in SI and in order. If it declares a logarithmic expansion, adds rows until straight
 * lines follow that curve. Reports an expansion of any other kind but a linear one. */
void expansion_follow(const TableLayout *layout, Table *table, Faults *faults);

#endif
