/* Tables of numbers, as spreadsheets, loggers, scripts and people save them. */
#ifndef AMERTA_INPUT_TABLE_H
#define AMERTA_INPUT_TABLE_H

#include <stdint.h>

#include "input/table_form.h"
#include "numerics/polyline.h"

/* Arrays are in the order of the form's columns. */
typedef struct {
    size_t rows;
    double *values[TABLE_COLUMNS]; /* in SI; NULL for a column that the table lacks */
    size_t *lines;                 /* where each row stands in the file */
    char **labels;                 /* the cells of the column in UNIT_TEXT, or NULL */
    Excerpt headings[TABLE_COLUMNS];
    Unit stated[TABLE_COLUMNS]; /* the kind of unit that was stated, or UNIT_NUMBER if none was */

    bool dated; /* times are seconds since 1970: in UTC if there are `zones`, else by the clock */
    bool whole_days; /* no date has a time of day */
    Polyline zones;  /* the zone in which the dates are written, in steps against their time */
} Table;

/* Reads decoded `text`, in time proportional to its length. On success there is at least one row
 * and, unless the form says otherwise, the axis never decreases. On failure the table is empty and
 * `faults` says why. */
bool table_read(Span text, const char *source, const TableForm *form, Table *table, Faults *faults);

/* Covers which column each number is in. Stored files hold it, so it must never change. */
uint64_t table_checksum(const Table *table);

void table_drop(Table *table, size_t column);
void table_free(Table *table);

#endif
