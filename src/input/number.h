/* Numbers as people write them, read the same in every locale. */
#ifndef AMERTA_INPUT_NUMBER_H
#define AMERTA_INPUT_NUMBER_H

#include "input/faults.h"
#include "input/span.h"

typedef enum {
    NUMBER_OK,
    NUMBER_MALFORMED,
    NUMBER_GROUPED,    /* 1,000,000 or 1 000 */
    NUMBER_NOT_FINITE, /* nan, inf or 1e999 */
} NumberForm;

typedef struct {
    NumberForm form;
    double value;      /* never -0 */
    char mark;         /* the decimal mark, '.' or ','; or 0 */
    bool may_be_group; /* the mark could also group thousands, as in 1,250 or 1.250 */
    char group;        /* the mark that surely does so, '.' or ','; or 0 */
} Number;

/* Reads the whole of `text`: a sign (a typographic minus too), digits with a decimal point or
 * comma, and an exponent after e or d. */
Number number_scan(Span text);

/* As number_scan, but also reads thousands that are grouped beyond doubt: 1,250.5, 1.250.000,
 * 1 250 or 1'250. */
Number number_scan_grouped(Span text);

/* Reads MM:SS, HH:MM:SS, D-HH, D-HH:MM or D-HH:MM:SS, the forms of a SLURM time limit. */
bool number_scan_clock(Span text, double *seconds);

/* Reports why `text`, whose form is not NUMBER_OK, is no number. */
void number_refuse(Span text, NumberForm form, Place place, Faults *faults);

/* What the cells of a table have shown of one mark. */
typedef struct {
    bool certain;  /* some cell can only be read with it as a decimal mark */
    bool groups;   /* some cell can only be read with it between thousands */
    Span doubtful; /* the first cell in which it may group thousands */
    Place place;   /* of that cell; line 0 if there is none */
} MarkUse;

/* Starts as {0}. */
typedef struct {
    MarkUse point, comma;
} Marks;

/* Adds what `number`, which is written as `digits`, shows. */
void marks_add(Marks *marks, Number number, Span digits, Place place);

/* After the last cell: reports a mark that may be a decimal one or may group thousands. */
void marks_check(const Marks *marks, Faults *faults);

/* Reports that the mark in `text` could be a decimal one or group thousands. */
void number_refuse_ambiguous(Span text, Place place, Faults *faults);

/* The values from `least` to `greatest`. */
typedef struct {
    double least, greatest;
    bool open; /* without `least` itself */
} Range;

extern const Range RANGE_ANY, RANGE_POSITIVE, RANGE_NOT_NEGATIVE;

/* Whether `value` is in `range`. If not, reports what it must be. */
bool number_check_range(double value, Range range, Place place, Faults *faults);

#endif
