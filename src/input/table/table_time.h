/* The times of a table: elapsed, or dates, in one column or several. */
#ifndef AMERTA_INPUT_TABLE_TABLE_TIME_H
#define AMERTA_INPUT_TABLE_TABLE_TIME_H

#include "input/table/cells.h"
#include "input/table/table_form.h"
#include "input/table/time_hints.h"

typedef enum {
    PART_DATE,
    PART_CLOCK,
    PART_HALF, /* AM or PM */
    PART_ZONE,
    PART_YEAR,
    PART_MONTH,
    PART_DAY,
    PART_HOUR,
    PART_MINUTE,
    PART_SECOND,
    TIME_PARTS
} TimePart;

typedef struct {
    int cell[TIME_PARTS]; /* all NO_CELL if the time is a number, or an elapsed clock */
    TimeHints hints;
    Span first_zone;     /* the first row's cell in the column of zones */
    double first_offset; /* s; of that cell, or NAN if it is not known */
    bool is_usgs;        /* the column of zones is headed tz_cd */
    bool zone_is_given;  /* by the user */
} TimeCells;

static inline bool time_is_dated(const TimeCells *time)
{
    return time->cell[PART_DATE] != NO_CELL || time->cell[PART_YEAR] != NO_CELL;
}

TimeCells time_none(void);

/* Finds the cells that make up a date, from the headings and the first row. `named` is the cell
 * that has the very name of the time, or NO_CELL. If that holds a number, there are no dates.
 * `changes` counts for each cell how often it differs from the one above, in the first rows. */
TimeCells time_find(const Row *headings, const Row *first, const size_t *changes, int named);

/* Whether the cell is like 0100, which is no number that a program would write. */
bool time_is_military(Span cell);

/* Whether `text` is a zone, by its hours, its abbreviation or its region. */
bool time_is_zone(Span text);

/* Whether the date of `row`, the first, has a zone whose hours are known, or is at fault anyway. */
bool time_starts_with_zone(const TimeCells *time, const Row *row);

/* Reads a row's date, or reports why it has none. */
bool time_read(const TimeCells *time, const Row *row, Place place, WrittenDate *date,
               Faults *faults);

/* The dates of all rows, in both readings, until one is chosen. */
typedef struct {
    double *clock[DATE_ORDERS];
    double *zones; /* each NAN, or none */
} Readings;

/* The reading that the rows allow; where they allow both, the one `stated`, or the only one that
 * is in order. ORDER_UNKNOWN, after a fault, if there is none. */
DateOrder time_choose(const Readings *readings, const Table *table, DateOrder stated,
                      bool any_order, Place place, Faults *faults);

#endif
