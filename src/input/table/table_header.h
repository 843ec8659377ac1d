/* Where a table's header is, and what separates its cells. */
#ifndef AMERTA_INPUT_TABLE_TABLE_HEADER_H
#define AMERTA_INPUT_TABLE_TABLE_HEADER_H

#include "input/table/cells.h"
#include "input/table/table_form.h"

typedef struct {
    Row headings;   /* no cells if the table has no header */
    size_t line;    /* of the header, or the last above the rows; 0 if there is none */
    char separator; /* of the rows */
    size_t width;   /* the cells of a row */
    Span above, below;
    bool is_exact;     /* the header has the very names or aliases of the columns that are needed */
    bool is_commented; /* it stands after a '#' or '%' */
} Header;

/* The most likely header: by the names in it, or else by the rows below it. False if the text has
 * neither. */
bool header_find(Span text, const TableForm *form, Header *header);

#endif
