/* Tables of numbers, as spreadsheets, loggers, scripts and people save them. */
#ifndef AMERTA_INPUT_TABLE_TABLE_H
#define AMERTA_INPUT_TABLE_TABLE_H

#include <stdint.h>

#include "input/table/table_form.h"

/* Reads decoded `text`, in time proportional to its length. On success there is at least one row
 * and, unless the form says otherwise, the axis never decreases. On failure the table is empty and
 * `faults` says why. */
bool table_read(Span text, const char *source, const TableForm *form, Table *table, Faults *faults);

/* Covers which column each number is in. Stored files hold it, so it must never change. */
uint64_t table_checksum(const Table *table);
uint64_t line_checksum(const Polyline *line); /* as for a table of those two columns */

void table_drop(Table *table, size_t column);
void table_free(Table *table);

#endif
