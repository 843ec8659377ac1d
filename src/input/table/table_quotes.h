/* Quoted cells that hold a line break, as a spreadsheet saves a remark or a heading of two lines.
 */
#ifndef AMERTA_INPUT_TABLE_TABLE_QUOTES_H
#define AMERTA_INPUT_TABLE_TABLE_QUOTES_H

#include "input/faults.h"

/* Returns `text` with each row on one line, and empty lines after it so that later rows keep their
 * numbers. If that changes anything, the result is held by `copy`, which the caller frees. */
Span quotes_join_lines(Span text, const char *source, Text *copy, Faults *faults);

#endif
