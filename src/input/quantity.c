#include "input/quantity.h"

#include <math.h>
#include <string.h>

static bool starts_unit(Span text)
{
    return is_letter(*text.begin) || strchr("%([", *text.begin) || span_take(&text, "\u2030") ||
           span_take(&text, "/s");
}

/* Whether `text` starts with the "e-3" of a number. */
static bool starts_exponent(Span text)
{
    if (!strchr("eEdD", *text.begin++)) {
        return false;
    }
    (void)(span_take(&text, "+") || span_take(&text, "-") || span_take(&text, "\u2212") ||
           span_take(&text, "\u2013"));
    return !span_empty(text) && is_digit(*text.begin);
}

Quantity quantity_scan(Span text)
{
    const Quantity plain = {number_scan(text), text, {text.end, text.end}};
    Span unit = text;
    while (plain.number.form == NUMBER_MALFORMED && !span_empty(unit)) {
        if (starts_unit(unit) && !starts_exponent(unit)) {
            const Span digits = span_trim((Span){text.begin, unit.begin});
            return (Quantity){number_scan(digits), digits, unit};
        }
        unit.begin++;
    }
    return plain;
}

/* A term of a ratio, and the letter H or V after it, or 0. */
static bool scan_term(Span text, double *value, char *letter)
{
    const Quantity term = quantity_scan(span_trim(text));
    *value = term.number.value;
    *letter = (char)(span_is(term.unit, "h") ? 'h' : span_is(term.unit, "v") ? 'v' : 0);
    return term.number.form == NUMBER_OK &&
           !(term.number.may_be_group && term.number.mark == ',') &&
           (span_empty(term.unit) || *letter);
}

bool quantity_scan_ratio(Span text, bool run_per_rise, double *slope)
{
    static const char *const MARKS[] = {"/", ":", " in "};
    for (size_t i = 0; i < COUNT_OF(MARKS); i++) {
        const char *mark = memmem(text.begin, span_length(text), MARKS[i], strlen(MARKS[i]));
        double terms[2];
        char letters[2];
        if (!mark || !scan_term((Span){text.begin, mark}, &terms[0], &letters[0]) ||
            !scan_term((Span){mark + strlen(MARKS[i]), text.end}, &terms[1], &letters[1])) {
            continue;
        }
        const bool lettered = letters[0] && letters[1] && letters[0] != letters[1];
        const bool bare = !letters[0] && !letters[1] && (!run_per_rise || terms[0] == terms[1]);
        const bool inverse = lettered && (letters[0] == 'h') != run_per_rise;
        *slope = terms[inverse] / terms[!inverse] + 0.0;
        return (lettered || bare) && isfinite(*slope);
    }
    return false;
}

bool quantity_scan_times(Span text, double *seconds)
{
    double last_scale = INFINITY;
    int parts = 0;
    for (*seconds = 0; !span_empty(text); parts++) {
        Span digits = text;
        span_skip(&text, "0123456789.");
        digits.end = text.begin;
        span_skip(&text, " ");
        const Span unit = span_take_letters(&text);
        span_skip(&text, " ");
        /* After hours, "m" can only be minutes. */
        const double scale = parts > 0 && span_is(unit, "m") ? 60 : unit_scale(unit, UNIT_SECOND);
        const Number number = number_scan(digits);
        if (number.form != NUMBER_OK || scale == 0 || scale >= last_scale) {
            return false;
        }
        *seconds += number.value * scale;
        last_scale = scale;
    }
    return parts > 1 && isfinite(*seconds);
}
