/* Which column of a survey's spreadsheet is what, by its heading and by the shape of its cells. */
#ifndef AMERTA_INPUT_SURVEY_SHEET_COLUMNS_H
#define AMERTA_INPUT_SURVEY_SHEET_COLUMNS_H

#include "input/survey/sheet.h"
#include "input/survey/sheet_roles.h"

/* Notes which column became what, or reports the one that is missing. */
bool sheet_find_columns(SurveyReader *reader, const Sheet *sheet, SheetColumns *columns);

#endif
