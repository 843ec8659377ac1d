/* Which column of a survey's spreadsheet is what, by its heading and by the shape of its cells. */
#ifndef AMERTA_INPUT_SURVEY_SHEET_COLUMNS_H
#define AMERTA_INPUT_SURVEY_SHEET_COLUMNS_H

#include "input/survey/sheet.h"

/* The lengths come first, and then the other numbers. */
typedef enum {
    ROLE_CHAINAGE,
    ROLE_OFFSET,
    ROLE_LEVEL,
    ROLE_EASTING,
    ROLE_NORTHING,
    ROLE_ROUGHNESS,
    ROLE_BANK,
    ROLE_LABEL, /* tells the sections apart where there is no chainage */
    ROLES,
    LENGTH_ROLES = ROLE_ROUGHNESS,
} Role;

extern const char *const ROLE_NAMES[ROLES];

/* There is a level; an offset or both map coordinates; and a chainage, titles, or a label and both
 * map coordinates. */
typedef struct {
    int cell[ROLES];      /* or NO_CELL */
    bool by_titles;       /* a title above each section gives its chainage */
    bool banks_are_codes; /* their marks stand among the surveyor's other codes */
} SheetColumns;

/* Notes which column became what, or reports the one that is missing. */
bool columns_find(SurveyReader *reader, const Sheet *sheet, SheetColumns *columns);

static inline bool columns_have(const SheetColumns *columns, Role role)
{
    return columns->cell[role] != NO_CELL;
}

#endif
