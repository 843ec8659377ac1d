#include "input/survey/sheet_points.h"

#include <math.h>
#include <stdlib.h>

#include "input/survey/chainage.h"
#include "input/survey/sheet_values.h"
#include "input/table/table_gaps.h"

typedef struct {
    SurveyReader *reader;
    const Sheet *sheet;
    const SheetColumns *columns;
    const SheetUnits *units;
    SheetPoints *points;
    SurveyNodes *nodes;
    SheetValues values;
    size_t capacity;
    SurveyNode next;   /* the section that the next point belongs to */
    Span key;          /* its chainage or its name, as last written */
    bool has_section;  /* `next` has been given */
    size_t blank_line; /* the first of this section with no chainage, or 0 */
    size_t written;    /* the points of this section that have their chainage */
    Span odd_level;    /* of a row of words that no point has followed yet */
    size_t odd_line;   /* of that row, or 0 */
} SheetPass;

static Span cell_of(const SheetPass *pass, const Row *row, Role role)
{
    return row_cell(row, pass->columns->cell[role]);
}

static bool make_room(SheetPass *pass)
{
    SheetPoints *points = pass->points;
    if (points->count == MAX_TABLE_ROWS) {
        return reader_error(pass->reader, pass->values.line,
                            "more than %d rows; thin the table out", MAX_TABLE_ROWS);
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

/* Takes the chainage or the name of the section that the next points belong to. False after an
 * error. */
static bool enter_section(SheetPass *pass, Span cell)
{
    if (pass->has_section && span_equal(cell, pass->key)) {
        return true;
    }
    const bool by_label = columns_have(pass->columns, ROLE_LABEL);
    const double station = by_label ? 0 : values_chainage(&pass->values, cell);
    pass->key = isnan(station) ? span_of("") : cell;
    const bool is_same = by_label ? span_equal(cell, pass->next.label)
                                  : station == pass->next.station || isnan(station);
    if (!pass->has_section || !is_same) {
        const Span none = span_of("");
        const bool is_label = by_label || chainage_scan(cell).plus_digits > 0;
        pass->next = (SurveyNode){none, none, is_label ? cell : none, .station = station};
        pass->has_section = true;
        pass->blank_line = pass->written = 0;
    }
    return !isnan(station);
}

/* A chainage is written once or in every row. An empty cell among filled ones may belong to either
 * of the sections beside it. */
static bool add_to_section(SheetPass *pass, bool is_written)
{
    const bool was_clear = pass->written < 2 || pass->blank_line == 0;
    pass->written += is_written;
    pass->points->is_sparse |= !is_written;
    pass->blank_line = is_written || pass->blank_line > 0 ? pass->blank_line : pass->values.line;
    if (!pass->has_section || (was_clear && pass->written > 1 && pass->blank_line > 0)) {
        reader_error(
            pass->reader, pass->blank_line,
            "the %s is missing; give it in every row, or only in the first of a section",
            ROLE_NAMES[columns_have(pass->columns, ROLE_LABEL) ? ROLE_LABEL : ROLE_CHAINAGE]);
    }
    if (pass->next.rows++ == 0) {
        pass->next.body.number = pass->values.line;
        pass->next.row = pass->points->count;
        return nodes_add(pass->reader, pass->nodes, pass->next);
    }
    pass->nodes->all[pass->nodes->count - 1].rows++;
    return true;
}

/* Between spaces a missing cell leaves no trace, so there a short row is as bad as a long one. */
static bool check_width(SheetPass *pass, const Row *row)
{
    const Sheet *sheet = pass->sheet;
    if (row->count == sheet->width || (row->count < sheet->width && sheet->separator != ' ')) {
        return true;
    }
    return reader_error(pass->reader, pass->values.line,
                        "line %zu has %zu cells, but this row has %zu; %s", sheet->line,
                        sheet->width, row->count,
                        sheet->separator == ',' ? "between commas, a cell cannot hold a comma "
                                                  "itself, unless it is in quotes"
                                                : "give one cell for each name");
}

static bool read_row(SheetPass *pass, const Row *row)
{
    const Span key =
        cell_of(pass, row, columns_have(pass->columns, ROLE_LABEL) ? ROLE_LABEL : ROLE_CHAINAGE);
    bool is_point = false;
    for (Role role = ROLE_OFFSET; columns_need(pass->columns, role); role++) {
        is_point |= !span_empty(cell_of(pass, row, role));
    }
    if ((!span_empty(key) && !enter_section(pass, key)) || !is_point) {
        return true;
    }
    if (pass->odd_line > 0) {
        values_refuse(&(SheetValues){pass->reader, .line = pass->odd_line}, ROLE_LEVEL,
                      pass->odd_level);
        pass->odd_line = 0;
    }
    if (!make_room(pass) || !add_to_section(pass, !span_empty(key))) {
        return false;
    }
    for (Role role = ROLE_OFFSET; role <= ROLE_BANK; role++) {
        if (pass->points->of[role]) {
            const Span cell = cell_of(pass, row, role);
            pass->points->of[role][pass->points->count] =
                role == ROLE_BANK ? values_bank(&pass->values, cell)
                                  : values_number(&pass->values, role, cell);
        }
    }
    pass->points->count++;
    return true;
}

/* Below the header, words may still change what the numbers mean. */
static void doubt_words(const SheetPass *pass, Span words)
{
    sheet_doubt_words(pass->reader, pass->units, words, pass->values.line);
    Span rest = words;
    const bool names_datum = span_is(span_take_letters(&rest), "datum");
    span_skip(&rest, " :=");
    if (names_datum && quantity_scan(rest).number.form == NUMBER_OK) {
        reader_warn(pass->reader, pass->values.line,
                    "'%s' is not used; if the levels are measured from it, add it to them",
                    span_excerpt(words).text);
    }
}

/* Words may name a section, or close the file. If they fill the columns and more points follow,
 * they are rather a point that failed, or new headings or units. */
static void pass_over_words(SheetPass *pass, const Row *row)
{
    size_t filled = 0;
    for (Role role = 0; role < LENGTH_ROLES; role++) {
        const Span cell = cell_of(pass, row, role);
        filled += !span_empty(cell) && unit_scale(cell, UNIT_METRE) != pass->units->scale[role];
    }
    const Span level = cell_of(pass, row, ROLE_LEVEL);
    if (pass->points->count > 0 && filled > 1 && !span_empty(level) &&
        (pass->sheet->separator != ' ' || row->count == pass->sheet->width)) {
        pass->odd_level = level;
        pass->odd_line = pass->values.line;
    } else if (!span_empty(cell_of(pass, row, ROLE_LABEL))) {
        enter_section(pass, cell_of(pass, row, ROLE_LABEL));
    }
}

static void settle_values(const SheetPass *pass, Role role)
{
    double *values = pass->points->of[role];
    gaps_mark_codes(values, pass->points->count, false);
    for (const SurveyNode *node = pass->nodes->all; node < pass->nodes->all + pass->nodes->count;
         node++) {
        for (double *value = values + node->row; value < values + node->row + node->rows; value++) {
            if (columns_need(pass->columns, role) && isnan(*value)) {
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

bool sheet_read_points(SurveyReader *reader, const Sheet *sheet, const SheetColumns *columns,
                       const SheetUnits *units, SheetPoints *points, SurveyNodes *nodes)
{
    SheetPass pass = {reader,
                      sheet,
                      columns,
                      units,
                      points,
                      nodes,
                      .values = {reader, columns, units, .line = sheet->line}};
    if (columns->by_titles && !span_empty(sheet_first_title(sheet))) {
        enter_section(&pass, sheet_first_title(sheet));
    }
    SheetRow row;
    bool going = make_room(&pass);
    for (SurveyLines lines = sheet->rows; going && sheet_take_row(sheet, &lines, &row);) {
        pass.values.line = row.line;
        if (row.kind == ROW_WORDS) {
            doubt_words(&pass, span_trim(row.text));
            pass_over_words(&pass, &row.cells);
        } else if (row.kind == ROW_NUMBERS) {
            going = !check_width(&pass, &row.cells) || read_row(&pass, &row.cells);
        } else if (columns->by_titles ||
                   (!row.is_comment && columns_have(columns, ROLE_CHAINAGE))) {
            enter_section(&pass, row.chainage);
        }
    }
    marks_check(&pass.values.marks, reader->faults);
    points->chainage_has_unit = pass.values.chainage_has_unit;
    for (Role role = ROLE_OFFSET; role <= ROLE_ROUGHNESS && reader_ok(reader); role++) {
        if (points->of[role] && points->count > 0) {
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
