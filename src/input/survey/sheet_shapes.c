#include "input/survey/sheet_shapes.h"

#include <math.h>

#include "input/survey/chainage.h"
#include "input/survey/sheet_headings.h"

enum { ROWS_MEASURED = 5 * MAX_SECTION_POINTS };

/* One column, as far as it has been followed. */
typedef struct {
    Span cell;                         /* the last that was not empty */
    double value;                      /* the last number */
    double first, last, least, travel; /* of the present section; `first` is NAN at its start */
    size_t marks[SIDES];
} Trail;

static void end_section(const Sheet *sheet, Trail *trails, SheetShapes *shapes)
{
    bool has_points = false;
    for (size_t i = 0; i < sheet->width; i++) {
        Trail *trail = &trails[i];
        ColumnShape *shape = &shapes->of[i];
        if (!isnan(trail->first)) {
            has_points = true;
            shape->moves += trail->travel > 0;
            shape->dips += trail->least < fmin(trail->first, trail->last);
            shape->travel += trail->travel;
            shape->crossing += fabs(trail->last - trail->first);
        }
        const bool banked = trail->marks[LEFT] == 1 && trail->marks[RIGHT] == 1;
        shape->banked += banked;
        shape->misbanked += !banked && trail->marks[LEFT] + trail->marks[RIGHT] > 0;
        *trail = (Trail){trail->cell, trail->value, .first = NAN};
    }
    shapes->sections += has_points;
}

static double value_of(Span cell, bool *has_plus)
{
    const Chainage chainage = chainage_scan(cell);
    const Quantity *quantity = &chainage.quantity;
    const bool is_length = quantity->number.form == NUMBER_OK &&
                           (span_empty(quantity->unit) || unit_known(quantity->unit));
    *has_plus |= is_length && chainage.plus_digits > 0;
    return is_length ? quantity->number.value : NAN;
}

static bool starts_run(const Trail *trail, Span cell, double value)
{
    return !span_empty(cell) &&
           (isnan(value) ? !span_equal(cell, trail->cell) : value != trail->value);
}

static void follow(Span cell, Trail *trail, ColumnShape *shape)
{
    const double value = value_of(cell, &shape->has_plus);
    shape->runs += starts_run(trail, cell, value);
    trail->cell = cell;
    if (isnan(value)) {
        const BankMark mark = bank_mark(cell);
        trail->marks[LEFT] += mark == BANK_LEFT;
        trail->marks[RIGHT] += mark == BANK_RIGHT;
        /* Such a number is refused later, with its cause. */
        *(number_scan(cell).form == NUMBER_GROUPED ? &shape->numbers : &shape->words) += 1;
        return;
    }
    shape->nearest = shape->numbers++ > 0 ? fmin(shape->nearest, fabs(value)) : fabs(value);
    shape->rises |= value > trail->value;
    shape->falls |= value < trail->value;
    if (isnan(trail->first)) {
        trail->first = trail->last = trail->least = value;
    }
    trail->travel += fabs(value - trail->last);
    trail->least = fmin(trail->least, value);
    trail->value = trail->last = value;
}

void shapes_measure(const Sheet *sheet, int divider, SheetShapes *shapes)
{
    *shapes = (SheetShapes){.titles = !span_empty(sheet_first_title(sheet))};
    Trail trails[MAX_TABLE_COLUMNS];
    for (size_t i = 0; i < COUNT_OF(trails); i++) {
        trails[i] = (Trail){span_of(""), NAN, .first = NAN};
    }
    SheetRow row;
    for (SurveyLines lines = sheet->rows;
         shapes->rows < ROWS_MEASURED && sheet_take_row(sheet, &lines, &row);) {
        shapes->titles += row.kind == ROW_TITLE;
        const Span key = row_cell(&row.cells, divider);
        if (divider == NO_CELL ? row.kind == ROW_TITLE
                               : row.kind == ROW_NUMBERS &&
                                     starts_run(&trails[divider], key, value_of(key, &(bool){0}))) {
            end_section(sheet, trails, shapes);
        }
        shapes->rows += row.kind == ROW_NUMBERS;
        for (size_t i = 0; row.kind == ROW_NUMBERS && i < row.cells.count && i < sheet->width;
             i++) {
            if (!span_empty(row.cells.cells[i])) {
                follow(row.cells.cells[i], &trails[i], &shapes->of[i]);
            }
        }
    }
    end_section(sheet, trails, shapes);
}
