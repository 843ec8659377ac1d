/* What to look for in a table, and what is found. */
#ifndef AMERTA_INPUT_TABLE_TABLE_FORM_H
#define AMERTA_INPUT_TABLE_TABLE_FORM_H

#include "input/date.h"
#include "input/number.h"
#include "input/text_file.h"
#include "input/units.h"
#include "numerics/polyline.h"

enum { TABLE_COLUMNS = 5 };

/* What a column is about. Each topic has words in several languages, by which a heading that is
 * no name or alias may still be recognised. */
typedef enum {
    TOPIC_NONE,
    TOPIC_TIME,
    TOPIC_POSITION,
    TOPIC_BED,
    TOPIC_LEVEL,
    TOPIC_DEPTH,
    TOPIC_DISCHARGE,
    TOPIC_RAIN,
    TOPIC_VOLUME,
    TOPIC_AREA,
    TOPIC_OTHER, /* what no table is read for, such as a temperature */
    TOPIC_COUNT,
} Topic;

typedef struct {
    const char *name;
    const char *aliases; /* other names, as their letters and digits only, separated by spaces */
    Unit unit;           /* a column in UNIT_SECOND may also hold dates */
    Range range;
    bool may_be_empty;     /* a missing value reads as NAN */
    double unstated_scale; /* turns the values into SI if the header states no unit; 0 for 1 */
    Unit other_unit;       /* a second kind that the header may state, or UNIT_NUMBER */
    Topic topic;
} Column;

/* What the user has said about a table. */
typedef struct {
    Span picks; /* the brackets that choose a column and rows, as "[Q][site=Mill]"; or empty */
    Span units; /* each for the columns that it fits and that state none; then perhaps a zone */
    DateOrder date_order;
    double max_gap; /* s; the longest gap in a table in time that is bridged */
    Extent needed;  /* the dates, as a Table holds them, outside which any gap may be bridged */
    bool start_has_zone; /* so that the zone of the dates matters */
    FileSource files;    /* for the rules of a zone that is named after a place */
} TableOptions;

/* The first column is the axis. A table needs it, and one of the `alternatives` that follow it, if
 * it has any. */
typedef struct {
    const char *header; /* an example, for messages */
    size_t alternatives;
    Column columns[TABLE_COLUMNS]; /* those that are not used have no name */
    bool keeps_order;              /* a falling axis is not turned round */
    bool any_order;                /* the rows may come in any order, and are left in it */
    bool may_be_bare;              /* two columns without a header are the first two */
    const TableOptions *options;   /* or NULL */
} TableForm;

/* Arrays are in the order of the form's columns. */
typedef struct {
    size_t rows;
    double *values[TABLE_COLUMNS]; /* in SI; NULL for a column that the table lacks */
    size_t *lines;                 /* where each row stands in the file */
    char **labels;                 /* the cells of the column in UNIT_TEXT, or NULL */
    Excerpt headings[TABLE_COLUMNS];
    Unit stated[TABLE_COLUMNS]; /* the kind of unit that was stated, or UNIT_NUMBER if none was */

    bool dated; /* times are seconds since 1970: in UTC if there are `zones`, else by the clock */
    bool whole_days;     /* no date has a time of day */
    bool stands_at_noon; /* each row is for a whole day, and its time is the noon of that */
    Polyline zones;      /* the zone in which the dates are written, in steps against their time */
} Table;

static inline bool form_is_series(const TableForm *form)
{
    return form->columns[0].unit == UNIT_SECOND;
}

static inline Span form_picks(const TableForm *form)
{
    return form->options ? form->options->picks : span_of("");
}

#endif
