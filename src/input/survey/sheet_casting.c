#include "input/survey/sheet_casting.h"

#include <stdio.h>

#include "input/survey/chainage.h"
#include "input/table/headings.h"

enum { LISTED_BYTES = 400 };

typedef struct {
    char text[sizeof(Excerpt) + 32];
} CellName;

static CellName cell_name(const Casting *s, int cell)
{
    const Span heading = row_cell(&s->sheet->headings, cell);
    CellName name;
    if (span_empty(heading)) {
        snprintf(name.text, sizeof name.text, "column %d", cell + 1);
    } else {
        snprintf(name.text, sizeof name.text, "'%s'", span_excerpt(heading).text);
    }
    return name;
}

bool casting_refuse_rivals(const Casting *s, Role role, const int cells[2])
{
    return reader_error(s->reader, s->sheet->line,
                        "both %s and %s could be the %s; head only one column '%s', and put "
                        "the sections one below the other",
                        cell_name(s, cells[0]).text, cell_name(s, cells[1]).text, ROLE_NAMES[role],
                        ROLE_NAMES[role]);
}

bool casting_is_complete(const Casting *s)
{
    const SheetColumns *columns = s->columns;
    const size_t line = s->sheet->line;
    const bool has_map = columns_have(columns, ROLE_EASTING);
    const bool has_chainage = columns_have(columns, ROLE_CHAINAGE) || columns->by_titles;
    if (!has_chainage && !columns_have(columns, ROLE_LABEL)) {
        return reader_error(
            s->reader, line, "no column stays the same along a section, so %s",
            s->sheet->width <= 2
                ? "this is one profile; give a column 'chainage' and a column 'y' of offsets, or "
                  "above each section a title " TITLE_FORM ". A long profile is given as channel"
                : "the sections cannot be told apart; add a column 'chainage' with each "
                  "section's distance along the river");
    }
    if (!columns_have(columns, ROLE_LEVEL)) {
        return reader_error(s->reader, line,
                            "no column holds the level of the ground; head that column 'level'. "
                            "Subtract any depths from the level of the water");
    }
    if (!columns_have(columns, ROLE_OFFSET) && !has_map) {
        return reader_error(
            s->reader, line, "no column holds the offset across a section; %s",
            cell_meaning(s, MEANS_DEGREES) != NO_CELL
                ? "project the longitudes and latitudes, and give them as easting, northing"
                : "head that column 'offset', or give the columns easting and northing");
    }
    return has_chainage || has_map ||
           reader_error(s->reader, line,
                        "%s names the sections, but not their places; add a column 'chainage' "
                        "with each one's distance along the river, or head it so if it is that",
                        cell_name(s, columns->cell[ROLE_LABEL]).text);
}

static void add_listed(Text *list, const char *item, const char *more)
{
    if (list->length < LISTED_BYTES) {
        text_add(list, "%s%s%s", list->length > 0 ? ", " : "", item, more);
    }
}

/* What a column that is left over would change, if it means what it seems to; or NULL. */
static const char *neglect_of(const Casting *s, int cell)
{
    const Span heading = row_cell(&s->sheet->headings, cell);
    const ColumnShape *shape = &s->shapes.of[cell];
    const int offset = s->columns->cell[ROLE_OFFSET];
    if (heading_has_word(heading, "unit units")) {
        return " (write each unit in its column's heading)";
    }
    if (heading_has_word(heading, "river reach branch stream tributary") && shape->runs > 1 &&
        shape->runs <= s->shapes.sections && !shape_is_numeric(shape)) {
        return " (all the sections are joined into one river, so keep only those of one)";
    }
    if (shape->misbanked > 0 && offset != NO_CELL && !shape_crosses(&s->shapes.of[offset])) {
        return " (offsets to the left of a centre line must be negative)";
    }
    return shape->misbanked > 0 && shape->banked >= shape->misbanked
               ? " (not every section has one left and one right bank)"
               : NULL;
}

/* A column of numbers that is left over may be a misspelt roughness. One of words is a remark. */
void casting_tell(const Casting *s)
{
    Text used = {0};
    Text guessed = {0};
    Text unused[2] = {{0}};
    for (Role role = 0; role < ROLES; role++) {
        const int cell = s->columns->cell[role];
        if (cell != NO_CELL) {
            text_add(&used, "%s%s is the %s", used.length ? ", " : "", cell_name(s, cell).text,
                     ROLE_NAMES[role]);
        }
        if (cell != NO_CELL && role <= ROLE_LEVEL && s->headings[cell].meaning == MEANS_UNKNOWN) {
            add_listed(&guessed, ROLE_NAMES[role], "");
        }
    }
    for (int i = 0; i < (int)s->sheet->width; i++) {
        const Meaning meaning = s->headings[i].meaning;
        const ColumnShape *shape = &s->shapes.of[i];
        if (is_free(s, i) && (shape->runs > 0 || !span_empty(row_cell(&s->sheet->headings, i)))) {
            const char *neglect = neglect_of(s, i);
            const bool is_quantity = shape_is_numeric(shape) && meaning != MEANS_REMARK &&
                                     meaning != MEANS_LABEL && meaning != MEANS_DEGREES;
            const char *marks = shape->banked + shape->misbanked > 0
                                    ? " (marks of the banks belong in a column 'bank')"
                                    : "";
            add_listed(&unused[neglect || is_quantity], cell_name(s, i).text,
                       neglect ? neglect : marks);
        }
    }
    Faults *faults = s->reader->faults;
    const Place place = reader_place(s->reader, s->sheet->line);
    faults_note(faults, place, "%s%s%s%s", text_string(&used),
                s->columns->by_titles ? "; the titles give the chainage" : "",
                unused[false].length ? "; not used: " : "", text_string(&unused[false]));
    if (guessed.length > 0) {
        faults_warn(faults, place, "by the shape of the numbers, %s; to be sure, head them %s",
                    text_string(&used), text_string(&guessed));
    }
    if (unused[true].length > 0) {
        faults_warn(faults, place, "this table's columns are %s; not used: %s",
                    headings_form(s->reader->request->roughness).header,
                    text_string(&unused[true]));
    }
    text_free(&used);
    text_free(&guessed);
    text_free(&unused[false]);
    text_free(&unused[true]);
}
