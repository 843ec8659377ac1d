#include "input/table/table_codes.h"

#include <math.h>
#include <string.h>

/* A code is a real value if another of its sign is at least this share of it. */
static const double NEGATIVE_REACH = 0.3, POSITIVE_REACH = 0.1;

static bool is_among(double value, const double *list, size_t count)
{
    size_t i = 0;
    while (i < count && list[i] != value) {
        i++;
    }
    return i < count;
}

static bool may_be_code(double value, bool recorded)
{
    static const double NINES[] = {999.9, 999.99,  999.999,  9999,   9999.9,  9999.99,  9999.999,
                                   99999, 99999.9, 99999.99, 999999, 9999999, 99999999, 999999999};
    /* Of HEC-DSS, Campbell loggers, short integers, and CF's fill values. */
    static const double RECORDED[] = {-99,   -99.9, -99.99, -99.999, -901,   -902, -6999,
                                      -7999, -8888, -9998,  -32767,  -32768, 1e20, 1e30};
    const double size = fabs(value);
    if (size < 99) {
        return false;
    }
    const bool is_fill = (size > 9.9e36 && size < 1e37) || (size >= 3.4e38 && size < 3.41e38);
    return value == -999 || is_fill ||
           ((recorded || value < 0) && is_among(size, NINES, COUNT_OF(NINES))) ||
           (recorded &&
            (is_among(value, RECORDED, COUNT_OF(RECORDED)) || value == -1e20 || value == -1e30));
}

static void mark_usual_codes(double *values, size_t rows, bool recorded)
{
    double least = 0;
    double greatest = 0;
    for (size_t row = 0; row < rows; row++) {
        if (!may_be_code(values[row], recorded)) {
            least = fmin(least, values[row]);
            greatest = fmax(greatest, values[row]);
        }
    }
    for (size_t row = 0; row < rows; row++) {
        const double value = values[row];
        const bool stands_out =
            value < 0 ? least > NEGATIVE_REACH * value : greatest < POSITIVE_REACH * value;
        const bool is_pulse = least == greatest && value > -999; /* 0, -99, 0 is a pump */
        if (stands_out && !is_pulse && may_be_code(value, recorded)) {
            values[row] = NAN;
        }
    }
}

/* As -777, -888.8 or -9997 are: three digits or more, all the same but perhaps for the last. */
static bool is_patterned(double value)
{
    const Word word = number_word(-value);
    const char repeated[] = {word.text[0], '.', '\0'};
    const size_t run = strspn(word.text, repeated);
    return value < -100 &&
           (!word.text[run] || (word.text[0] == '9' && run > 1 && !word.text[run + 1]));
}

/* Agencies have codes of their own. They show as negative values with nothing on the way to them,
 * in a record that is otherwise never negative. */
static void mark_odd_codes(Table *table, double *values, Place place, Faults *faults)
{
    Extent others = {INFINITY, 0};
    size_t first = table->rows;
    bool are_patterned = true;
    bool are_equal = true;
    for (size_t row = 0; row < table->rows && (are_patterned || are_equal); row++) {
        if (values[row] >= 0) {
            others = (Extent){fmin(others.least, values[row]), fmax(others.greatest, values[row])};
        } else if (values[row] < 0) {
            first = first < row ? first : row;
            are_equal &= values[row] == values[first];
            are_patterned = are_patterned && is_patterned(values[row]);
        }
    }
    if (first == table->rows || others.greatest == 0 || !(are_patterned || are_equal)) {
        return;
    }
    const double code = values[first];
    const double spread = others.greatest - others.least;
    const bool is_far = code <= -99 || NEGATIVE_REACH * (others.least - code) > spread;
    if (!are_patterned && !(is_far && spread > 0)) {
        return;
    }
    place.line = table->lines[first];
    faults_warn(faults, place, "%s is far from all other values, %s", number_word(code).text,
                are_patterned ? "and is taken as a code for a missing one; if it is real, change "
                                "it slightly"
                              : "but is used; if it is a code for a missing one, write NA");
    for (size_t row = first; row < table->rows && are_patterned; row++) {
        values[row] = values[row] < 0 ? NAN : values[row];
    }
}

void codes_mark(Table *table, size_t column, bool recorded, Place place, Faults *faults)
{
    mark_usual_codes(table->values[column], table->rows, recorded);
    if (recorded) {
        mark_odd_codes(table, table->values[column], place, faults);
    }
}
