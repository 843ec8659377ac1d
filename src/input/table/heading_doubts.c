#include "input/table/heading_doubts.h"

#include <string.h>

#include "input/table/headings.h"

enum { LONGEST_ABBREVIATION = 5, LONGEST_HEADING = 160 };

static const char BREAKS[] = " _,;:-()[]";

static const char MULTIPLIERS[] =
    "hundred hundreds thousand thousands million millions billion billions milliard milliards "
    "millones lakh lakhs crore tsd mio mrd bn mln bln kilo mega giga tenths hundredths 000s '000 "
    "1000s";

/* Short words that say which flow or level it is. One that is not here costs only a warning. */
static const char QUALIFIERS[] =
    "in out up us ds dn down min max mean avg med obs sim mod est calc meas raw adj inst net tot "
    "sum cum peak base low high left right top bed dam lat main trib pool lake res weir gate rate "
    "data val value va pmf sdf new old ref bc lhs rhs total daily upper lower inlet level water "
    "live dead gross dem lidar msl amsl aod moyen medio";

/* A `fine` word also ends at a full stop, and before the capitals in "storageTMC". */
static Span take_word(Span *rest, bool fine)
{
    span_skip(rest, BREAKS);
    Span word = {rest->begin, rest->begin};
    while (word.end < rest->end && !strchr(BREAKS, *word.end) &&
           !(fine && word.end > word.begin &&
             (*word.end == '.' || (word.end[-1] >= 'a' && ascii_lower(*word.end) != *word.end)))) {
        word.end++;
    }
    rest->begin = word.end;
    span_skip(rest, fine ? "." : "");
    return word;
}

/* As x1000, *10, 10^9 or 1e9 are. A plain power of ten is one only if it is sure to be a factor. */
static bool is_factor(Span word, bool may_be_plain)
{
    const bool is_marked =
        span_take(&word, "x") || span_take(&word, "*") || span_take(&word, "\u00d7");
    const bool is_power = span_take(&word, "10^") || span_take(&word, "10**") ||
                          span_take(&word, "1e") || span_take(&word, "1E") ||
                          span_take(&word, "10\u2079");
    const bool is_ten = span_take(&word, "10") || span_take(&word, "0.1") ||
                        span_take(&word, "000") || span_take(&word, "0.0");
    span_skip(&word, "0123456789");
    return span_empty(word) && (is_power || (is_ten && (is_marked || may_be_plain)));
}

/* Whether `word`, which follows `before`, multiplies or divides the unit. A place may be called
 * Hundred Foot and a flood Q 100, so most words do that only where they touch the unit. */
static bool scales(Span heading, Span before, Span word, Span unit)
{
    const bool has_unit = !span_empty(unit);
    const bool leads = has_unit && word.end + 1 == unit.begin && strchr(" _", *word.end);
    const bool follows = has_unit && span_holds(unit, before) && strchr(" _,", *before.end);
    const bool is_bracketed = word.begin > heading.begin && strchr("([", word.begin[-1]);
    const bool is_times = span_index(before, "x * \u00d7") >= 0 && before.begin > heading.begin;
    if (span_index(word, MULTIPLIERS) >= 0) {
        return leads || follows || is_bracketed || is_times || span_is(before, "in") ||
               ascii_lower(word.end[-1]) == 's' || (!has_unit && !span_is(before, "at"));
    }
    const bool divides = (follows || (has_unit && span_is(before, "per"))) &&
                         unit_scale(word, UNIT_SQUARE_METRE) > 0;
    return !span_empty(before) && (divides || (leads && span_index(word, "k m") >= 0) ||
                                   is_factor(word, is_times || (leads && is_bracketed)));
}

bool doubts_has_multiplier(Span text)
{
    bool found = false;
    while (!span_empty(text) && !found) {
        const Span word = take_word(&text, false);
        found = span_index(word, MULTIPLIERS) >= 0 || is_factor(word, span_is(word, "1000"));
    }
    return found;
}

Span doubts_with_multiplier(Span heading, Span unit)
{
    const bool is_within = !span_empty(unit) && span_holds(heading, unit);
    if (span_length(heading) > LONGEST_HEADING || !(is_within || span_empty(unit))) {
        return unit;
    }
    Span before = {heading.begin, heading.begin};
    for (Span rest = heading; !span_empty(rest);) {
        const Span word = take_word(&rest, false);
        if (!span_empty(word) && !span_holds(unit, word) && scales(heading, before, word, unit)) {
            return !is_within                ? word
                   : word.begin < unit.begin ? (Span){word.begin, unit.end}
                                             : (Span){unit.begin, word.end};
        }
        before = word;
    }
    return unit;
}

/* Units of water are built from a few parts: a prefix or a divisor on a known unit, as in Gm3 or
 * m3/mo, or the initials of their words, as in tmc or lpm. Names have vowels. */
Doubt doubts_of_word(Span word, const Column *column)
{
    if (span_empty(word) || !is_letter(*word.begin) || span_index(word, QUALIFIERS) >= 0) {
        return DOUBT_NONE;
    }
    const size_t length = span_length(word);
    const bool is_of_water = doubts_has_many_units(column);
    bool has_vowel = false;
    bool has_measure = false; /* the initial of cubic, litres, gallons or feet */
    bool has_unit = span_has(word, "\u00b3") || span_has(word, "\u00b2");
    for (const char *c = word.begin; c < word.end; c++) {
        has_vowel |= !is_letter(*c) || strchr("aeiouy", ascii_lower(*c));
        has_measure |= strchr("clgf", ascii_lower(*c)) != NULL;
        has_unit |= is_of_water && c > word.begin && strchr("23", *c) && strchr("mt", c[-1]) &&
                    (c + 1 == word.end || !is_digit(c[1]));
    }
    Span numerator = word;
    has_unit |= span_has(word, "/") && unit_known(span_take_until(&numerator, '/'));
    for (size_t prefix = 1; prefix <= 2 && prefix + 2 <= length; prefix++) {
        const Span rest = {word.begin + prefix, word.end};
        has_unit |= is_of_water && strchr("kmgtb", ascii_lower(*word.begin)) &&
                    (prefix == 1 || length > 4) && column_takes(column, rest);
    }
    if (has_unit || (is_of_water && !has_vowel && has_measure && length >= 3)) {
        return DOUBT_UNIT;
    }
    const bool is_capitalised = length > 2 && ascii_lower(word.begin[0]) != word.begin[0] &&
                                ascii_lower(word.begin[1]) == word.begin[1];
    return length > 1 && length <= LONGEST_ABBREVIATION && !is_capitalised &&
                   is_letter(word.end[-1])
               ? DOUBT_SHORT
               : DOUBT_NAME;
}

Span doubts_suffix(Span heading, const Column *column)
{
    Span suffix = span_of("");
    Doubt greatest = DOUBT_NONE;
    Span rest = span_length(heading) <= LONGEST_HEADING ? heading : suffix;
    for (take_word(&rest, true); !span_empty(rest);) {
        const Span word = take_word(&rest, true);
        /* The ML of Flow_ML is known, but as a volume. */
        const bool is_volume =
            doubts_has_many_units(column) && unit_scale(word, UNIT_CUBIC_METRE) > 0;
        const bool names_it =
            heading_match(word, column) != MATCH_NONE || (unit_known(word) && !is_volume);
        const Doubt doubt = names_it ? DOUBT_NONE : doubts_of_word(word, column);
        /* A word in the middle, as in "Flow at Mill", counts only if it is built as a unit. */
        if (doubt >= greatest && doubt > DOUBT_NONE && (doubt == DOUBT_UNIT || span_empty(rest))) {
            greatest = doubt;
            suffix = word;
        }
    }
    return heading_match_name(heading, column) ? span_of("") : suffix;
}
