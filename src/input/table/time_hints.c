#include "input/table/time_hints.h"

#include <string.h>

#include "input/region.h"

/* Zones are abbreviated in a few capitals that end in T, as IST and CET/CEST are. LT and LST only
 * say that the clock is the local one. */
static bool looks_like_zone(Span word, Span heading)
{
    const Span letters = span_take_letters(&word);
    const size_t length = span_length(letters);
    bool capitals = length >= 2 && length <= 4 && letters.end[-1] == 'T' &&
                    letters.begin > heading.begin &&
                    (length > 2 || strchr("([", letters.begin[-1]));
    for (const char *c = letters.begin; c < letters.end; c++) {
        capitals &= ascii_lower(*c) != *c;
    }
    const bool is_offset = span_index(letters, "utc gmt") >= 0 && !span_empty(word);
    return is_offset || (capitals && (span_empty(word) || *word.begin == '/') &&
                         span_index(letters, "lt tt lst ldt dst last text unit set out") < 0);
}

/* What is in brackets, if it spells a zone out, as "(Pacific Time)" does; else nothing. */
static Span spelled_zone(Span heading)
{
    span_take_until(&heading, '(');
    const Span inside = span_trim(span_take_until(&heading, ')'));
    Span rest = inside;
    Span word = span_take_word(&rest);
    const bool is_plain = span_empty(rest) || span_index(word, "local date start end sample") >= 0;
    while (!span_empty(rest)) {
        word = span_take_word(&rest);
    }
    return !is_plain && span_is(word, "time") ? inside : span_of("");
}

/* Takes a word of a heading. An underscore parts words, except in the name of a region. */
static Span take_hint(Span *rest)
{
    span_skip(rest, " _,;\t()[]=\"");
    Span word = {rest->begin, rest->begin};
    while (word.end < rest->end &&
           (!strchr(" _,;\t()[]=\"", *word.end) || (*word.end == '_' && region_is_name(word)))) {
        word.end++;
    }
    rest->begin = word.end;
    return word;
}

void hints_take(Span heading, TimeHints *hints)
{
    hints->zone_name = span_empty(hints->zone_name) ? spelled_zone(heading) : hints->zone_name;
    for (Span rest = heading; !span_empty(rest);) {
        Span word = take_hint(&rest);
        Span ahead = rest;
        const Span sign = take_hint(&ahead);
        if (span_index(word, "utc gmt ut tu") >= 0 && !span_empty(sign) &&
            strchr("+-", *sign.begin)) {
            word.end = span_length(sign) > 1 ? sign.end : take_hint(&ahead).end;
            rest = ahead;
        }
        /* One or two letters are a zone only in brackets or in capitals. */
        const bool is_marked = span_length(word) > 2 ||
                               (word.begin > heading.begin && strchr("([", word.begin[-1])) ||
                               (span_length(word) == 2 && strchr("TU", word.end[-1]));
        double zone;
        if (is_marked && date_scan_zone(word, &zone)) {
            hints->zone = zone;
        } else if (region_is_name(word) || looks_like_zone(word, heading)) {
            hints->zone_name = word;
        }
        const Span first = span_take_letters(&word);
        span_skip(&word, "/.-");
        const Span second = span_take_letters(&word);
        if (span_index(first, "d dd jj tt") >= 0 && span_index(second, "m mm") >= 0) {
            hints->order = DAY_FIRST;
        } else if (span_index(first, "m mm") >= 0 && span_index(second, "d dd") >= 0) {
            hints->order = MONTH_FIRST;
        }
        hints->year_first |= span_is(first, "yy") && span_index(second, "m mm") >= 0;
    }
}
