/* A survey as a spreadsheet keeps it: its header, and its rows one by one. */
#ifndef AMERTA_INPUT_SURVEY_SHEET_H
#define AMERTA_INPUT_SURVEY_SHEET_H

#include "input/survey/survey_reader.h"
#include "input/table/cells.h"

typedef struct {
    Row headings; /* no cells if there is no header */
    size_t line;  /* of the header */
    char separator;
    size_t width;
    Span text;
    SurveyLines rows;         /* below the header */
    size_t first_heading_end; /* in bytes from the start of its line */
} Sheet;

typedef enum {
    ROW_NUMBERS, /* some cell is a number, or was meant as one */
    ROW_WORDS,   /* such as units, a name or a notice */
    ROW_TITLE,   /* it gives the chainage of the rows below */
} RowKind;

typedef struct {
    RowKind kind;
    size_t line;
    Span text;
    Row cells;
    Span chainage; /* of a title */
    bool is_comment;
} SheetRow;

/* Finds the header and the separator, or reports that the text is no table. */
bool sheet_open(SurveyReader *reader, Span text, Sheet *sheet);

/* Takes the next row that says something. An empty one and a repeated header do not. */
bool sheet_take_row(const Sheet *sheet, SurveyLines *lines, SheetRow *row);

/* The chainage in the last title above the header; empty if there is none. */
Span sheet_first_title(const Sheet *sheet);

#endif
