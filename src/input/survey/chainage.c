#include "input/survey/chainage.h"

#include <string.h>

enum { LONGEST_CHAINAGE = 64, LONGEST_TITLE = 200 };

static const char WORDS[] = "chainage ch chn sta station";

/* Before a plain number these would leave the unit in doubt. */
static const char KILOMETRE_WORDS[] = "k km pk kp";

static const char BREAKS[] = " \t.:=,;|\"";

static bool has_plus(Span text)
{
    span_skip(&text, "-");
    return span_skip(&text, "0123456789") && span_take(&text, "+");
}

static bool is_prefix(Span word, Span rest)
{
    return span_index(word, WORDS) >= 0 ||
           (span_index(word, KILOMETRE_WORDS) >= 0 && has_plus(rest));
}

Chainage chainage_scan(Span text)
{
    const Number plain = number_scan_grouped(text);
    if (plain.form == NUMBER_OK) { /* as nearly every cell is */
        return (Chainage){{plain, text, span_of("")}, 0};
    }
    Span rest = text;
    const Span word = span_take_letters(&rest);
    span_skip(&rest, " .:");
    text = !span_empty(word) && is_prefix(word, rest) ? rest : text;
    Chainage chainage = {quantity_scan(text), 0};
    if (!has_plus(text) || span_length(text) > LONGEST_CHAINAGE) {
        return chainage;
    }
    const Span before = span_take_until(&text, '+');
    Span after = text;
    span_skip(&after, "0123456789");
    chainage.plus_digits = (size_t)(after.begin - text.begin);
    span_skip(&after, ".,0123456789");
    const Span digits = {text.begin, after.begin};

    /* Joined as digits, it has the very bits of the same place written as a plain number. */
    char joined[LONGEST_CHAINAGE];
    memcpy(joined, before.begin, span_length(before));
    memcpy(joined + span_length(before), digits.begin, span_length(digits));
    Number number = number_scan((Span){joined, joined + span_length(before) + span_length(digits)});
    if (chainage.plus_digits != 2 && chainage.plus_digits != 3) {
        number.form = NUMBER_MALFORMED;
    }
    number.may_be_group = false;
    chainage.quantity = (Quantity){number, {before.begin, after.begin}, span_trim(after)};
    return chainage;
}

Span chainage_in_title(Span line)
{
    while (!span_empty(line) && strchr(BREAKS, line.end[-1])) {
        line.end--;
    }
    for (Span rest = line; !span_empty(rest) && span_length(line) <= LONGEST_TITLE;) {
        const Span word = span_take_letters(&rest);
        if (span_empty(word)) {
            rest.begin++;
            continue;
        }
        Span value = rest;
        span_skip(&value, BREAKS);
        if (is_prefix(word, value)) {
            /* In a row such as "CH 250,12" the comma stands between two cells. */
            const Quantity found = chainage_scan(value).quantity;
            const bool is_row = found.number.mark == ',' && !span_has(line, ";") &&
                                !span_has((Span){line.begin, value.begin}, "age");
            if (found.number.form == NUMBER_OK && !is_row &&
                (span_empty(found.unit) || unit_scale(found.unit, UNIT_METRE) > 0)) {
                return value;
            }
        }
    }
    return span_of("");
}
