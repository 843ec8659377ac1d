/* Reads the cells of a survey's spreadsheet, and checks that they are all written in one way. */
#ifndef AMERTA_INPUT_SURVEY_SHEET_VALUES_H
#define AMERTA_INPUT_SURVEY_SHEET_VALUES_H

#include "input/number.h"
#include "input/survey/sheet_units.h"

/* Starts with its pointers set. */
typedef struct {
    SurveyReader *reader;
    const SheetColumns *columns;
    const SheetUnits *units;
    size_t line; /* of the row that is being read */
    Marks marks;
    size_t plus_digits;     /* as in Chainage */
    bool chainage_has_unit; /* in some cell, or by a plus sign */
} SheetValues;

/* The chainage is in m, and another number in the unit of its column. Each is NAN after an error,
 * or if the cell may be empty and is. A bank is 1. */
double values_chainage(SheetValues *values, Span cell);
double values_number(SheetValues *values, Role role, Span cell);
double values_bank(SheetValues *values, Span cell);

/* Reports a cell that is no number. */
void values_refuse(const SheetValues *values, Role role, Span cell);

#endif
