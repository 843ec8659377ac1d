/* What the user chooses in brackets after a path: a column, as [Q], and rows, as [site=Mill]. */
#ifndef AMERTA_INPUT_TABLE_TABLE_PICKS_H
#define AMERTA_INPUT_TABLE_TABLE_PICKS_H

#include "input/faults.h"
#include "input/table/cells.h"

enum { MOST_ROW_PICKS = 8 };

typedef struct {
    Span column; /* the heading, or the number from 1, of the column of values; or empty */
    size_t count;
    struct {
        int cell;
        Span text;
    } rows[MOST_ROW_PICKS]; /* a row is kept if it has each text in its cell */
} Picks;

/* Takes what is in the next brackets, trimmed and unquoted. */
Span picks_take(Span *brackets);

/* The cell that a heading or a number from 1 chooses, or NO_CELL. */
int picks_find_cell(const Row *headings, size_t width, Span pick);

bool picks_read(Span brackets, const Row *headings, size_t width, Picks *picks, Place place,
                Faults *faults);

bool picks_keep(const Picks *picks, const Row *row);

/* For a row that is not kept, the cell by which it fails, if that is only because the cell is
 * empty, or differs in spaces, signs or markup; else NO_CELL. */
int picks_near_miss(const Picks *picks, const Row *row);

#endif
