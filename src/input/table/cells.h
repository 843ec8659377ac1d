/* The cells of one line of a table. */
#ifndef AMERTA_INPUT_TABLE_CELLS_H
#define AMERTA_INPUT_TABLE_CELLS_H

#include "input/limits.h"
#include "input/span.h"

/* As a separator, ' ' stands for any run of spaces and tabs, and WIDE_GAP for two spaces or more.
 */
enum { NO_CELL = -1, WIDE_GAP = 2 };

/* A line's cells, trimmed and unquoted, up to the last that is not empty. */
typedef struct {
    size_t count; /* more than MAX_TABLE_COLUMNS if some did not fit */
    Span cells[MAX_TABLE_COLUMNS + 1];
} Row;

Span cells_without_comment(Span line);

void cells_split(Span line, char separator, Row *row);

/* Splits a line of data, which should have `width` cells; 0 if that is not known yet. */
void cells_split_row(Span line, char separator, size_t width, Row *row);

/* Empty for NO_CELL, or if the row stops short. */
Span row_cell(const Row *row, int cell);

typedef enum {
    CELL_EMPTY,
    CELL_TEXT,
    CELL_GARBLED, /* starts like a number, but is none of those below */
    CELL_NUMBER,
    CELL_DATE,
    CELL_CLOCK,
} CellKind;

CellKind cell_kind(Span cell);

static inline bool cell_is_data(Span cell)
{
    return cell_kind(cell) >= CELL_NUMBER;
}

bool row_has_data(const Row *row);

/* The first two cells of the highest rank so far. A rank of 0 does not count. */
typedef struct {
    int rank;
    int cells[2];
} Ranking;

static inline Ranking ranking_none(void)
{
    return (Ranking){0, {NO_CELL, NO_CELL}};
}

static inline void ranking_note(Ranking *best, int cell, int rank)
{
    if (rank > best->rank) {
        *best = (Ranking){rank, {cell, NO_CELL}};
    } else if (rank == best->rank && rank > 0 && best->cells[1] == NO_CELL) {
        best->cells[1] = cell;
    }
}

#endif
