/* The roles that a spreadsheet's columns have been given so far, and what the user is told of them.
 */
#ifndef AMERTA_INPUT_SURVEY_SHEET_CASTING_H
#define AMERTA_INPUT_SURVEY_SHEET_CASTING_H

#include "input/survey/sheet_headings.h"
#include "input/survey/sheet_roles.h"
#include "input/survey/sheet_shapes.h"

typedef struct {
    SurveyReader *reader;
    const Sheet *sheet;
    SheetColumns *columns;
    Heading headings[MAX_TABLE_COLUMNS];
    SheetShapes shapes;
    bool x_is_chainage;
} Casting;

static inline bool is_free(const Casting *s, int cell)
{
    bool taken = false;
    for (Role role = 0; role < ROLES; role++) {
        taken |= s->columns->cell[role] == cell;
    }
    return !taken;
}

/* The first free cell with that meaning, or NO_CELL. */
static inline int cell_meaning(const Casting *s, Meaning meaning)
{
    for (int i = 0; i < (int)s->sheet->width; i++) {
        if (s->headings[i].meaning == meaning && is_free(s, i) && s->shapes.of[i].runs > 0) {
            return i;
        }
    }
    return NO_CELL;
}

/* Reports that two cells suit a role alike, and returns false. */
bool casting_refuse_rivals(const Casting *s, Role role, const int cells[2]);

/* Whether the roles make a survey. If not, reports the first that is missing. */
bool casting_is_complete(const Casting *s);

/* Notes which column became what, and warns of those that were guessed or left over. */
void casting_tell(const Casting *s);

#endif
