#include "input/survey/sheet_values.h"

#include <math.h>
#include <stdio.h>

#include "input/survey/chainage.h"
#include "input/survey/sheet_headings.h"

void values_refuse(const SheetValues *values, Role role, Span cell)
{
    Word what;
    snprintf(what.text, sizeof what.text, "the %s", ROLE_NAMES[role]);
    reader_number(values->reader, values->line, cell, what.text, &(double){0});
}

/* The value in the unit of the column, even if the cell has its own; NAN after an error. */
static double take_quantity(SheetValues *values, Role role, Span cell, Quantity quantity)
{
    const Number number = quantity.number;
    const bool has_unit = !span_empty(quantity.unit);
    const double scale =
        has_unit ? unit_scale(quantity.unit, role < ROLE_ROUGHNESS ? UNIT_METRE : UNIT_ROUGHNESS)
                 : 1;
    if (role == ROLE_OFFSET && span_index(quantity.unit, "l r lt rt left right") >= 0) {
        reader_error(values->reader, values->line,
                     "the offset is '%s'; write those to the left as negative numbers, and those "
                     "to the right as positive ones",
                     span_excerpt(cell).text);
        return NAN;
    }
    if (number.form != NUMBER_OK || scale == 0) {
        values_refuse(values, role, cell);
        return NAN;
    }
    marks_add(&values->marks, number, quantity.digits, reader_place(values->reader, values->line));
    return has_unit && role < ROLE_ROUGHNESS
               ? unit_convert(number.value, scale / values->units->scale[role])
               : number.value;
}

/* 1+250 counts metres or feet, even in a column of kilometres. With two digits it is American, and
 * in feet; but some countries count stakes of 20 m so. */
double values_chainage(SheetValues *values, Span cell)
{
    const Chainage chainage = chainage_scan(cell);
    const bool has_unit = !span_empty(chainage.quantity.unit);
    const double value = take_quantity(values, ROLE_CHAINAGE, cell, chainage.quantity);
    const double scale = values->units->scale[ROLE_CHAINAGE];
    values->chainage_has_unit |= has_unit || chainage.plus_digits > 0;
    if (chainage.plus_digits == 0 || isnan(value)) {
        return unit_convert(value, scale);
    }
    if (values->plus_digits > 0 && values->plus_digits != chainage.plus_digits) {
        reader_error(values->reader, values->line,
                     "the chainage '%s' has %zu digits after its plus sign, but those above have "
                     "%zu; give them all as many",
                     span_excerpt(cell).text, chainage.plus_digits, values->plus_digits);
        return NAN;
    }
    values->plus_digits = chainage.plus_digits;
    if (chainage.plus_digits == 2 && !has_unit && !values->units->stated[ROLE_CHAINAGE] &&
        values->reader->request->unit == SURVEY_UNIT_UNSTATED) {
        reader_error(values->reader, values->line,
                     "the chainage '%s' counts hundreds, as is usual in feet; set sections_unit "
                     "to ft or m",
                     span_excerpt(cell).text);
    }
    const double unit = has_unit ? unit_scale(chainage.quantity.unit, UNIT_METRE) : scale;
    return unit_convert(chainage.quantity.number.value, unit > 1 ? 1 : unit);
}

/* Beside the offsets, map coordinates decide no result, so one that cannot be read is left out. */
double values_number(SheetValues *values, Role role, Span cell)
{
    const Number number = number_scan_grouped(cell);
    if (!columns_need(values->columns, role) && (role != ROLE_ROUGHNESS || span_empty(cell))) {
        return number.form == NUMBER_OK ? number.value : NAN;
    }
    const Quantity plain = {number, cell, span_of("")};
    return take_quantity(values, role, cell,
                         number.form == NUMBER_OK ? plain : quantity_scan(cell));
}

double values_bank(SheetValues *values, Span cell)
{
    const BankMark mark = bank_mark(cell);
    if (values->columns->banks_are_codes) {
        return mark == BANK_LEFT || mark == BANK_RIGHT;
    }
    if (mark == BANK_UNKNOWN) {
        reader_error(values->reader, values->line,
                     "bank is '%s'; write L and R, or 1, at the two banks, and nothing elsewhere",
                     span_excerpt(cell).text);
    }
    return mark != BANK_NOT && mark != BANK_UNKNOWN;
}
