#include "input/span.h"

#include <stdint.h>
#include <string.h>

enum { LONGEST_NAME = 40 };

static const struct {
    const char *open, *close;
} QUOTES[] = {
    {"\"", "\""},         {"'", "'"},           {"\u201c", "\u201d"},
    {"\u2018", "\u2019"}, {"\u201e", "\u201c"}, {"\u00ab", "\u00bb"},
};

Span span_of(const char *string)
{
    return (Span){string, string + strlen(string)};
}

Span span_trim(Span span)
{
    while (!span_empty(span) && is_blank(span.begin[0])) {
        span.begin++;
    }
    while (!span_empty(span) && is_blank(span.end[-1])) {
        span.end--;
    }
    return span;
}

bool span_has(Span span, const char *part)
{
    return memmem(span.begin, span_length(span), part, strlen(part)) != NULL;
}

bool span_equal(Span a, Span b)
{
    if (span_length(a) != span_length(b)) {
        return false;
    }
    for (size_t i = 0; i < span_length(a); i++) {
        if (ascii_lower(a.begin[i]) != ascii_lower(b.begin[i])) {
            return false;
        }
    }
    return true;
}

bool span_is(Span span, const char *word)
{
    return span_equal(span, span_of(word));
}

int span_index(Span span, const char *words)
{
    for (int index = 0; *words && !span_empty(span); index++) {
        const char *space = strchrnul(words, ' ');
        if ((size_t)(space - words) == span_length(span) &&
            span_equal(span, (Span){words, space})) {
            return index;
        }
        words = space + (*space == ' ');
    }
    return -1;
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

size_t span_distance(Span typed, Span word)
{
    const size_t rows = span_length(typed);
    const size_t columns = span_length(word);
    if (rows > LONGEST_NAME || columns > LONGEST_NAME) {
        return SIZE_MAX;
    }
    /* edits[i][j] turn the first i letters of `typed` into the first j of `word`. */
    size_t edits[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                edits[i][j] = i + j;
                continue;
            }
            const char a = ascii_lower(typed.begin[i - 1]);
            const char b = ascii_lower(word.begin[j - 1]);
            const bool swapped = i > 1 && j > 1 && a == ascii_lower(word.begin[j - 2]) &&
                                 b == ascii_lower(typed.begin[i - 2]);
            const size_t best = smaller(edits[i - 1][j - 1] + (a != b),
                                        smaller(edits[i - 1][j], edits[i][j - 1]) + 1);
            edits[i][j] = swapped ? smaller(best, edits[i - 2][j - 2] + 1) : best;
        }
    }
    return edits[rows][columns];
}

bool span_take(Span *rest, const char *prefix)
{
    const char *at = rest->begin;
    for (; *prefix; prefix++, at++) {
        if (at == rest->end || *at != *prefix) {
            return false;
        }
    }
    rest->begin = at;
    return true;
}

Span span_take_until(Span *rest, char separator)
{
    const char *found = memchr(rest->begin, separator, span_length(*rest));
    const Span taken = {rest->begin, found ? found : rest->end};
    rest->begin = found ? found + 1 : rest->end;
    return taken;
}

bool span_skip(Span *rest, const char *any_of)
{
    const char *begin = rest->begin;
    while (!span_empty(*rest) && strchr(any_of, *rest->begin)) {
        rest->begin++;
    }
    return rest->begin > begin;
}

Span span_take_letters(Span *rest)
{
    const char *begin = rest->begin;
    while (!span_empty(*rest) && is_letter(*rest->begin)) {
        rest->begin++;
    }
    return (Span){begin, rest->begin};
}

Span span_take_word(Span *rest)
{
    *rest = span_trim(*rest);
    const char *begin = rest->begin;
    while (!span_empty(*rest) && !is_blank(*rest->begin)) {
        rest->begin++;
    }
    return (Span){begin, rest->begin};
}

/* Takes an opening mark, and returns the one that closes it; or NULL. */
static const char *take_opening_quote(Span *rest)
{
    for (size_t i = 0; i < COUNT_OF(QUOTES); i++) {
        if (span_take(rest, QUOTES[i].open)) {
            return QUOTES[i].close;
        }
    }
    return NULL;
}

bool span_opens_quote(Span span)
{
    return take_opening_quote(&span) != NULL;
}

bool span_take_quoted(Span *rest, Span *inside)
{
    Span ahead = *rest;
    const char *close = take_opening_quote(&ahead);
    const char *begin = ahead.begin;
    while (close && !span_empty(ahead)) {
        const char *end = ahead.begin;
        if (!span_take(&ahead, close)) {
            ahead.begin++;
        } else if (!span_take(&ahead, close)) {
            *inside = (Span){begin, end};
            *rest = ahead;
            return true;
        }
    }
    return false;
}

void span_add_unquoted(Span span, Text *text)
{
    Span after = span;
    Span inside;
    if (!span_take_quoted(&after, &inside) || !span_empty(after)) {
        text_add_bytes(text, span.begin, span_length(span));
        return;
    }
    const char *close = take_opening_quote(&span);
    for (inside = span_trim(inside); !span_empty(inside);) {
        if (span_take(&inside, close)) {
            span_take(&inside, close);
            text_add_bytes(text, close, strlen(close));
        } else {
            text_add_bytes(text, inside.begin++, 1);
        }
    }
}
