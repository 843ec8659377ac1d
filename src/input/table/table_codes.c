#include "input/table/table_codes.h"

#include <math.h>
#include <string.h>

/* A value is far from the others if it lies this many times their range below them. */
static const double FAR_SPREADS = 3;

/* As -777, -888.8 or -9997 are: three digits or more, all the same but perhaps for the last. */
static bool is_patterned(double value)
{
    const Word word = number_word(-value);
    const char repeated[] = {word.text[0], '.', '\0'};
    const size_t run = strspn(word.text, repeated);
    return value < -100 &&
           (!word.text[run] || (word.text[0] == '9' && run > 1 && !word.text[run + 1]));
}

void codes_mark_odd(Table *table, size_t column, Place place, Faults *faults)
{
    double *values = table->values[column];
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
    const bool is_far = code <= -99 || others.least - code > FAR_SPREADS * spread;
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
