/* Tables of numbers, as spreadsheets, scripts and people save them. */
#ifndef AMERTA_INPUT_TABLE_H
#define AMERTA_INPUT_TABLE_H

#include <stdint.h>

#include "input/number.h"
#include "input/units.h"
#include "numerics/polyline.h"

enum { TABLE_COLUMNS = 5 };

/* A column to look for. */
typedef struct {
    const char *name;
    const char *aliases; /* other names, as their letters and digits only, separated by spaces */
    Unit unit;
    Range range;
    bool may_be_empty;     /* an empty cell reads as NAN */
    double unstated_scale; /* turns the values into SI if the header states no unit; 0 for 1 */
} Column;

/* The first column is the axis. A table needs it, and one of the `alternatives` that follow it, if
 * it has any. */
typedef struct {
    const char *header; /* an example, for messages */
    size_t alternatives;
    Column columns[TABLE_COLUMNS]; /* those that are not used have no name */
    bool keeps_order;              /* a falling axis is not turned round */
    bool any_order;                /* the rows may come in any order, and are left in it */
} TableForm;

/* `values` are in the order of the form's columns, and NULL for one that the table lacks. */
typedef struct {
    size_t rows;
    double *values[TABLE_COLUMNS];
    size_t *lines; /* where each row stands in the file */
    char **labels; /* the cells of the column in UNIT_TEXT, which has no `values`; or NULL */
    bool dated; /* times are seconds since 1970: in UTC if there are `zones`, else by the clock */
    Polyline zones; /* the zone in which the rows are written, in steps against their time */
} Table;

/* Reads decoded `text`, in time proportional to its length. On success there is at least one row
 * and, unless the form keeps the order, the axis never decreases. On failure the table is empty and
 * `faults` says why. */
bool table_read(Span text, const char *source, const TableForm *form, Table *table, Faults *faults);

/* Covers which column each number is in. Stored files hold it, so it must never change. */
uint64_t table_checksum(const Table *table);

void table_drop(Table *table, size_t column);
void table_free(Table *table);

#endif
