/* How a table is laid out: where its header is, what separates its cells, and which is which. */
#ifndef AMERTA_INPUT_TABLE_HEADER_H
#define AMERTA_INPUT_TABLE_HEADER_H

#include "input/limits.h"
#include "input/table.h"

enum { NO_CELL = -1 };

typedef struct {
    size_t line;             /* of the header */
    char separator;          /* ' ' stands for any run of spaces and tabs */
    size_t width;            /* the header's cells, up to the last that has a name */
    int cell[TABLE_COLUMNS]; /* where each column of the form stands, or NO_CELL */
} Layout;

/* A line's cells, trimmed and unquoted, up to the last that is not empty. */
typedef struct {
    size_t count; /* more than MAX_TABLE_COLUMNS if some did not fit */
    Span cells[MAX_TABLE_COLUMNS + 1];
} Row;

/* Finds and checks the header, and takes `text` up to the end of its line. */
bool layout_find(Span *text, const char *source, const TableForm *form, Layout *layout,
                 Faults *faults);

void layout_check_unit(Span stated, Unit expected, Place place, Faults *faults);

/* Splits a line below the header. A comment or an empty row has no cells. */
void layout_split(const Layout *layout, Span line, Row *row);

/* The cell of a column that the table has; empty if the row stops short of it. */
Span layout_cell(const Layout *layout, const Row *row, size_t column);

#endif
