/* What a column of a survey's spreadsheet can be. */
#ifndef AMERTA_INPUT_SURVEY_SHEET_ROLES_H
#define AMERTA_INPUT_SURVEY_SHEET_ROLES_H

#include "input/table/cells.h"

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

static const char *const ROLE_NAMES[ROLES] = {"chainage", "offset",    "level", "easting",
                                              "northing", "roughness", "bank",  "section's name"};

/* There is a level; an offset or both map coordinates; and a chainage, titles, or a label and both
 * map coordinates. */
typedef struct {
    int cell[ROLES];      /* or NO_CELL */
    bool by_titles;       /* a title above each section gives its chainage */
    bool banks_are_codes; /* their marks stand among the surveyor's other codes */
} SheetColumns;

static inline bool columns_have(const SheetColumns *columns, Role role)
{
    return columns->cell[role] != NO_CELL;
}

/* Whether every point must have it. */
static inline bool columns_need(const SheetColumns *columns, Role role)
{
    return role <= ROLE_LEVEL || (role <= ROLE_NORTHING && !columns_have(columns, ROLE_OFFSET));
}

#endif
