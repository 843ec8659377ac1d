#include "input/survey/sheet_units.h"

#include "input/table/heading_doubts.h"
#include "input/table/headings.h"

static const Column LENGTH = {"length", "", .unit = UNIT_METRE};

typedef struct {
    SurveyReader *reader;
    const SheetColumns *columns;
    SheetUnits *units;
    Span text[LENGTH_ROLES];
} Statements;

/* The brackets of a map coordinate often name its grid, which is no unit. */
static void state(Statements *all, Role role, Span unit, size_t line)
{
    const double scale = unit_scale(unit, UNIT_METRE);
    const bool may_be_feet = span_has(unit, "ft") || span_has(unit, "feet");
    if (unit_is_blank(unit) || (scale == 0 && role >= ROLE_EASTING &&
                                !(may_be_feet && columns_need(all->columns, role)))) {
        return;
    }
    if (scale == 0) {
        reader_error(all->reader, line,
                     "the unit of the %s is '%s', which is %s; write one such as m or ft",
                     ROLE_NAMES[role], span_excerpt(unit).text,
                     unit_known(unit) ? "no length" : "not known");
    } else if (all->units->stated[role] && scale != all->units->scale[role]) {
        reader_error(all->reader, line,
                     "the unit of the %s is '%s' here, but is also given as '%s'; keep one",
                     ROLE_NAMES[role], span_excerpt(unit).text, span_excerpt(all->text[role]).text);
    }
    all->units->scale[role] = scale;
    all->units->stated[role] = true;
    all->text[role] = unit;
}

/* A roughness height, as in "roughness (ft)", must not pass for the law's coefficient. */
static void check_roughness(const Statements *all, Span unit, size_t line)
{
    if (unit_scale(unit, UNIT_METRE) > 0) {
        reader_error(all->reader, line,
                     "the unit of the roughness is '%s'; give the coefficient of the friction "
                     "law, and not a height",
                     span_excerpt(unit).text);
    }
}

/* A row in which some cell is a unit is one of units. If a '#' hides it, it may say anything, so
 * only what fits counts. */
static void take_row(Statements *all, const Row *row, size_t line, bool is_comment)
{
    bool has_unit = false;
    for (Role role = 0; role < LENGTH_ROLES; role++) {
        has_unit |= unit_known(row_cell(row, all->columns->cell[role]));
    }
    for (Role role = 0; role < LENGTH_ROLES && has_unit; role++) {
        const Span cell = row_cell(row, all->columns->cell[role]);
        if (is_comment ? unit_scale(cell, UNIT_METRE) > 0 && !span_is(cell, "in")
                       : span_index(cell, "unit units") < 0) {
            state(all, role, cell, line);
        }
    }
    if (!is_comment) {
        check_roughness(all, row_cell(row, all->columns->cell[ROLE_ROUGHNESS]), line);
    }
}

static void take_rows(Statements *all, const Sheet *sheet)
{
    SurveyLines lines = sheet->rows;
    Span first = span_trim(lines_take(&lines));
    SheetRow row;
    if (span_skip(&first, "#")) {
        cells_split(first, sheet->separator, &row.cells);
        if (row.cells.count == sheet->width) {
            take_row(all, &row.cells, lines.number, true);
        }
    }
    for (lines = sheet->rows; sheet_take_row(sheet, &lines, &row) && row.kind != ROW_NUMBERS;) {
        take_row(all, &row.cells, row.line, false);
    }
}

/* A unit is not carried from a title or from another column, but must not be overlooked. */
static void warn_of_unit(SurveyReader *reader, const SheetUnits *units, Span unit, size_t line)
{
    if (units->unstated < LENGTH_ROLES) {
        reader_warn(reader, line,
                    "this line mentions %s, but the %s has no unit, so it is taken in metres; "
                    "write each column's unit in its heading, or set sections_unit",
                    span_excerpt(unit).text, ROLE_NAMES[units->unstated]);
    }
}

static bool is_foot(double scale)
{
    return scale == unit_scale(span_of("ft"), UNIT_METRE);
}

/* Titles often give a place in km, so any unit but feet counts only as in "Levels in cm". */
void sheet_doubt_words(SurveyReader *reader, const SheetUnits *units, Span words, size_t line)
{
    span_skip(&words, "# ");
    const Span unit = heading_unit(words, &LENGTH);
    const double scale = unit_scale(unit, UNIT_METRE);
    bool is_news = scale > 0 && scale != 1 && span_holds(words, unit) &&
                   unit.begin - words.begin > 3 &&
                   span_is((Span){unit.begin - 3, unit.begin - 1}, "in");
    for (Role role = 0; role < LENGTH_ROLES; role++) {
        is_news &= units->scale[role] != scale;
    }
    if (is_news || is_foot(scale)) {
        warn_of_unit(reader, units, unit, line);
    }
}

bool sheet_find_units(SurveyReader *reader, const Sheet *sheet, const SheetColumns *columns,
                      SheetUnits *units)
{
    *units = (SheetUnits){.unstated = LENGTH_ROLES};
    Statements all = {reader, columns, .units = units};
    for (Role role = 0; role < LENGTH_ROLES; role++) {
        const Span heading = row_cell(&sheet->headings, columns->cell[role]);
        units->scale[role] = reader_scale(reader);
        if (!span_empty(heading)) {
            state(&all, role, doubts_with_multiplier(heading, heading_unit(heading, &LENGTH)),
                  sheet->line);
        }
    }
    const Span roughness = row_cell(&sheet->headings, columns->cell[ROLE_ROUGHNESS]);
    if (!span_empty(roughness)) {
        check_roughness(&all, heading_unit(roughness, &reader->request->roughness), sheet->line);
    }
    take_rows(&all, sheet);
    Span feet = span_of("");
    for (Role role = 0; role < LENGTH_ROLES && reader_ok(reader); role++) {
        const bool counts = columns_need(columns, role);
        feet = units->stated[role] && is_foot(units->scale[role]) ? all.text[role] : feet;
        if (units->stated[role] && units->scale[role] != 1 && counts) {
            faults_note(reader->faults, reader_place(reader, sheet->line),
                        "the %s is converted from %s, at %.9g m each", ROLE_NAMES[role],
                        span_excerpt(all.text[role]).text, units->scale[role]);
        } else if (!units->stated[role] && columns_have(columns, role) && counts &&
                   role < units->unstated && reader->request->unit == SURVEY_UNIT_UNSTATED) {
            units->unstated = role;
        }
    }
    if (!span_empty(feet)) {
        warn_of_unit(reader, units, feet, sheet->line);
    }
    for (SurveyLines above = {sheet->text, 0}; above.number + 1 < sheet->line;) {
        const Span title = lines_take(&above);
        sheet_doubt_words(reader, units, title, above.number);
    }
    return reader_ok(reader);
}
