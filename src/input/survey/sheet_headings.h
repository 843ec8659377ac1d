/* What the words of a survey's spreadsheet may mean. The shape of the numbers settles the rest. */
#ifndef AMERTA_INPUT_SURVEY_SHEET_HEADINGS_H
#define AMERTA_INPUT_SURVEY_SHEET_HEADINGS_H

#include "input/table/table_form.h"

typedef enum {
    MEANS_UNKNOWN,
    MEANS_X, /* the chainage, the offset or the easting */
    MEANS_Y, /* the offset, the level or the northing */
    MEANS_CHAINAGE,
    MEANS_POSITION, /* along the river or across it, as "station" and "distance" are */
    MEANS_OFFSET,
    MEANS_LEVEL,
    MEANS_EASTING,
    MEANS_NORTHING,
    MEANS_DEGREES,
    MEANS_ROUGHNESS,
    MEANS_BANK,
    MEANS_LABEL,  /* the name or the number of a section */
    MEANS_REMARK, /* what no model reads, such as a note, a date or the number of a point */
    MEANS_OTHER,  /* a quantity that is not read, such as a depth or a water level */
} Meaning;

/* Of two headings with one meaning, the surer is taken. */
typedef enum { ONE_WORD_OF_MANY, RARE_NAME, USUAL_NAME, OWN_NAME } Sureness;

typedef struct {
    Meaning meaning;
    Sureness sureness;
} Heading;

Heading heading_read(Span heading, const Column *roughness);

/* The form by which a header is told from a title. */
TableForm headings_form(Column roughness);

typedef enum { BANK_NOT, BANK_LEFT, BANK_RIGHT, BANK_EITHER, BANK_UNKNOWN } BankMark;

BankMark bank_mark(Span cell);

#endif
