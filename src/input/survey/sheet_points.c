#include "input/survey/sheet_points.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "input/survey/chainage.h"
#include "input/survey/sheet_headings.h"
#include "input/table/table_gaps.h"

/* What the cells have shown of one decimal mark. */
typedef struct {
    bool certain;  /* some cell can only be read with it as a decimal mark */
    Span doubtful; /* the first cell in which it may group thousands */
    size_t line;   /* of that cell, or 0 */
} MarkUse;

typedef struct {
    SurveyReader *reader;
    const Sheet *sheet;
    const SheetColumns *columns;
    const SheetUnits *units;
    SheetPoints *points;
    SurveyNodes *nodes;
    size_t capacity, line;
    MarkUse point, comma;
    size_t plus_digits;
    SurveyNode next;   /* the section that the next point belongs to */
    bool has_section;  /* `next` has been given */
    size_t blank_line; /* the first of this section with no chainage, or 0 */
    size_t written;    /* the points of this section that have their chainage */
} Pass;

static Span cell_of(const Pass *pass, const Row *row, Role role)
{
    return row_cell(row, pass->columns->cell[role]);
}

static void refuse_cell(const Pass *pass, Role role, Span cell)
{
    Word what;
    snprintf(what.text, sizeof what.text, "the %s", ROLE_NAMES[role]);
    reader_number(pass->reader, pass->line, cell, what.text, &(double){0});
}

/* Whether every point must have it. */
static bool is_needed(const Pass *pass, Role role)
{
    return role <= ROLE_LEVEL ||
           (role <= ROLE_NORTHING && !columns_have(pass->columns, ROLE_OFFSET));
}

/* The value in the unit of the column, even if the cell has its own; NAN after an error. */
static double take_quantity(Pass *pass, Role role, Span cell, Quantity quantity)
{
    const Number number = quantity.number;
    const bool has_unit = !span_empty(quantity.unit);
    const double scale =
        has_unit ? unit_scale(quantity.unit, role < ROLE_ROUGHNESS ? UNIT_METRE : UNIT_ROUGHNESS)
                 : 1;
    if (number.form != NUMBER_OK || scale == 0) {
        refuse_cell(pass, role, cell);
        return NAN;
    }
    MarkUse *use = number.mark == ',' ? &pass->comma : &pass->point;
    use->certain |= number.mark && !number.may_be_group;
    if (number.may_be_group && use->line == 0) {
        *use = (MarkUse){use->certain, quantity.digits, pass->line};
    }
    return has_unit && role < ROLE_ROUGHNESS
               ? unit_convert(number.value, scale / pass->units->scale[role])
               : number.value;
}

/* 1+250 counts metres or feet, even in a column of kilometres. With two digits it is American, and
 * in feet; but some countries count stakes of 20 m so. */
static double take_chainage(Pass *pass, Span cell)
{
    const Chainage chainage = chainage_scan(cell);
    const bool has_unit = !span_empty(chainage.quantity.unit);
    const double value = take_quantity(pass, ROLE_CHAINAGE, cell, chainage.quantity);
    const double scale = pass->units->scale[ROLE_CHAINAGE];
    pass->points->chainage_has_unit |= has_unit || chainage.plus_digits > 0;
    if (chainage.plus_digits == 0 || isnan(value)) {
        return unit_convert(value, scale);
    }
    if (pass->plus_digits > 0 && pass->plus_digits != chainage.plus_digits) {
        reader_error(pass->reader, pass->line,
                     "the chainage '%s' has %zu digits after its plus sign, but those above have "
                     "%zu; give them all as many",
                     span_excerpt(cell).text, chainage.plus_digits, pass->plus_digits);
        return NAN;
    }
    pass->plus_digits = chainage.plus_digits;
    if (chainage.plus_digits == 2 && !has_unit && !pass->units->stated[ROLE_CHAINAGE] &&
        pass->reader->request->unit == SURVEY_UNIT_UNSTATED) {
        reader_error(pass->reader, pass->line,
                     "the chainage '%s' counts hundreds, as is usual in feet; set sections_unit "
                     "to ft or m",
                     span_excerpt(cell).text);
    }
    const double unit = has_unit ? unit_scale(chainage.quantity.unit, UNIT_METRE) : scale;
    return unit_convert(chainage.quantity.number.value, unit > 1 ? 1 : unit);
}

/* Beside the offsets, map coordinates decide no result, so one that cannot be read is left out. */
static double take_number(Pass *pass, Role role, Span cell)
{
    const Number number = number_scan(cell);
    if (!is_needed(pass, role) && (role != ROLE_ROUGHNESS || span_empty(cell))) {
        return number.form == NUMBER_OK ? number.value : NAN;
    }
    const Quantity plain = {number, cell, span_of("")};
    return take_quantity(pass, role, cell, number.form == NUMBER_OK ? plain : quantity_scan(cell));
}

static double take_bank(Pass *pass, Span cell)
{
    const BankMark mark = bank_mark(cell);
    if (pass->columns->banks_are_codes) {
        return mark == BANK_LEFT || mark == BANK_RIGHT;
    }
    if (mark == BANK_UNKNOWN) {
        reader_error(pass->reader, pass->line,
                     "bank is '%s'; write L and R, or 1, at the two banks, and nothing elsewhere",
                     span_excerpt(cell).text);
    }
    return mark != BANK_NOT && mark != BANK_UNKNOWN;
}

static bool make_room(Pass *pass)
{
    SheetPoints *points = pass->points;
    if (points->count == MAX_TABLE_ROWS) {
        return reader_error(pass->reader, pass->line, "more than %d rows; thin the table out",
                            MAX_TABLE_ROWS);
    }
    if (points->count < pass->capacity) {
        return true;
    }
    pass->capacity = 2 * pass->capacity + 64;
    for (Role role = ROLE_OFFSET; role <= ROLE_BANK; role++) {
        if (columns_have(pass->columns, role)) {
            double *grown = realloc(points->of[role], pass->capacity * sizeof *grown);
            if (!faults_need(pass->reader->faults, grown)) {
                return false;
            }
            points->of[role] = grown;
        }
    }
    return true;
}

/* Takes the chainage or the name of the section that the next points belong to. */
static void enter_section(Pass *pass, Span cell)
{
    const bool by_label = columns_have(pass->columns, ROLE_LABEL);
    const double station = by_label ? 0 : take_chainage(pass, cell);
    const bool is_same = by_label ? span_equal(cell, pass->next.label)
                                  : station == pass->next.station || isnan(station);
    if (!pass->has_section || !is_same) {
        const Span none = span_of("");
        const bool is_label = by_label || chainage_scan(cell).plus_digits > 0;
        pass->next = (SurveyNode){none, none, is_label ? cell : none, .station = station};
        pass->has_section = true;
        pass->blank_line = pass->written = 0;
    }
}

/* A chainage is written once or in every row. An empty cell among filled ones may belong to either
 * of the sections beside it. */
static bool add_to_section(Pass *pass, bool is_written)
{
    const bool was_clear = pass->written < 2 || pass->blank_line == 0;
    pass->written += is_written;
    pass->blank_line = is_written || pass->blank_line > 0 ? pass->blank_line : pass->line;
    if (!pass->has_section || (was_clear && pass->written > 1 && pass->blank_line > 0)) {
        reader_error(
            pass->reader, pass->blank_line,
            "the %s is missing; give it in every row, or only in the first of a section",
            ROLE_NAMES[columns_have(pass->columns, ROLE_LABEL) ? ROLE_LABEL : ROLE_CHAINAGE]);
    }
    if (pass->next.rows++ == 0) {
        pass->next.body.number = pass->line;
        pass->next.row = pass->points->count;
        return nodes_add(pass->reader, pass->nodes, pass->next);
    }
    pass->nodes->all[pass->nodes->count - 1].rows++;
    return true;
}

/* Between spaces a missing cell leaves no trace, so there a short row is as bad as a long one. */
static bool check_width(Pass *pass, const Row *row)
{
    const Sheet *sheet = pass->sheet;
    if (row->count == sheet->width || (row->count < sheet->width && sheet->separator != ' ')) {
        return true;
    }
    return reader_error(pass->reader, pass->line,
                        "line %zu has %zu cells, but this row has %zu; %s", sheet->line,
                        sheet->width, row->count,
                        sheet->separator == ',' ? "between commas, a cell cannot hold a comma "
                                                  "itself, unless it is in quotes"
                                                : "give one cell for each name");
}

static bool read_row(Pass *pass, const Row *row)
{
    const Span key =
        cell_of(pass, row, columns_have(pass->columns, ROLE_LABEL) ? ROLE_LABEL : ROLE_CHAINAGE);
    bool is_point = false;
    for (Role role = ROLE_OFFSET; is_needed(pass, role); role++) {
        is_point |= !span_empty(cell_of(pass, row, role));
    }
    if (!span_empty(key)) {
        enter_section(pass, key);
    }
    if (!is_point) {
        return true;
    }
    if (!make_room(pass) || !add_to_section(pass, !span_empty(key))) {
        return false;
    }
    for (Role role = ROLE_OFFSET; role <= ROLE_BANK; role++) {
        if (pass->points->of[role]) {
            const Span cell = cell_of(pass, row, role);
            pass->points->of[role][pass->points->count] =
                role == ROLE_BANK ? take_bank(pass, cell) : take_number(pass, role, cell);
        }
    }
    pass->points->count++;
    return true;
}

/* Words alone may name a section or close the file. Among the points, words under two headings are
 * rather a point that failed, or new headings or units. */
static void pass_over_words(Pass *pass, const Row *row)
{
    size_t filled = 0;
    for (Role role = 0; role < LENGTH_ROLES; role++) {
        const Span cell = cell_of(pass, row, role);
        filled += !span_empty(cell) && unit_scale(cell, UNIT_METRE) != pass->units->scale[role];
    }
    if (pass->points->count > 0 && filled > 1 && row->count <= pass->sheet->width &&
        (pass->sheet->separator != ' ' || row->count == pass->sheet->width) &&
        !span_empty(cell_of(pass, row, ROLE_LEVEL))) {
        refuse_cell(pass, ROLE_LEVEL, cell_of(pass, row, ROLE_LEVEL));
    } else if (columns_have(pass->columns, ROLE_LABEL) &&
               !span_empty(cell_of(pass, row, ROLE_LABEL))) {
        enter_section(pass, cell_of(pass, row, ROLE_LABEL));
    }
}

/* "1,250" is a fraction only among decimal commas, and "1.250" only where there are none. */
static void check_marks(const Pass *pass)
{
    const MarkUse *comma = &pass->comma;
    const MarkUse *point = &pass->point;
    const MarkUse *doubt = comma->line > 0 && (!comma->certain || point->certain) ? comma
                           : point->line > 0 && comma->certain                    ? point
                                                                                  : NULL;
    if (doubt) {
        number_refuse_ambiguous(doubt->doubtful, reader_place(pass->reader, doubt->line),
                                pass->reader->faults);
    }
}

static void settle_values(const Pass *pass, Role role)
{
    double *values = pass->points->of[role];
    gaps_mark_codes(values, pass->points->count, false);
    for (const SurveyNode *node = pass->nodes->all; node < pass->nodes->all + pass->nodes->count;
         node++) {
        for (double *value = values + node->row; value < values + node->row + node->rows; value++) {
            if (is_needed(pass, role) && isnan(*value)) {
                reader_error(pass->reader, node->body.number,
                             "in the section that starts here, the %s of point %td is a code for "
                             "a missing value, such as -9999; fill it in, or remove the row",
                             ROLE_NAMES[role], value - values - (ptrdiff_t)node->row + 1);
            } else if (role == ROLE_ROUGHNESS && *value < 0) {
                reader_error(pass->reader, node->body.number,
                             "the section that starts here has a roughness of %s; it must be at "
                             "least 0",
                             number_word(*value).text);
            }
            *value = role <= ROLE_LEVEL ? unit_convert(*value, pass->units->scale[role]) : *value;
        }
    }
}

bool points_read(SurveyReader *reader, const Sheet *sheet, const SheetColumns *columns,
                 const SheetUnits *units, SheetPoints *points, SurveyNodes *nodes)
{
    Pass pass = {reader, sheet, columns, units, points, nodes, .line = sheet->line};
    if (columns->by_titles && !span_empty(sheet_first_title(sheet))) {
        enter_section(&pass, sheet_first_title(sheet));
    }
    SheetRow row;
    bool going = make_room(&pass);
    for (SurveyLines lines = sheet->rows; going && sheet_take_row(sheet, &lines, &row);) {
        pass.line = row.line;
        if (row.kind == ROW_WORDS) {
            pass_over_words(&pass, &row.cells);
        } else if (row.kind == ROW_NUMBERS) {
            going = !check_width(&pass, &row.cells) || read_row(&pass, &row.cells);
        } else if (columns->by_titles ||
                   (!row.is_comment && columns_have(columns, ROLE_CHAINAGE))) {
            enter_section(&pass, row.chainage);
        }
    }
    check_marks(&pass);
    for (Role role = ROLE_OFFSET; role <= ROLE_ROUGHNESS && reader_ok(reader); role++) {
        if (points->of[role]) {
            settle_values(&pass, role);
        }
    }
    return reader_ok(reader);
}

void points_free(SheetPoints *points)
{
    for (size_t i = 0; i < COUNT_OF(points->of); i++) {
        free(points->of[i]);
    }
}
