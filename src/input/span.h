/* Pieces of a string, and the ways to take them apart. Nothing here depends on the locale. */
#ifndef AMERTA_INPUT_SPAN_H
#define AMERTA_INPUT_SPAN_H

#include <stdint.h>

#include "base/text.h"

/* The bytes [begin, end) of a string that someone else owns. */
typedef struct {
    const char *begin, *end;
} Span;

static inline size_t span_length(Span span)
{
    return (size_t)(span.end - span.begin);
}

static inline bool span_empty(Span span)
{
    return span.begin == span.end;
}

/* Whether `part` lies within the very bytes of `span`. It may be of another string. */
static inline bool span_holds(Span span, Span part)
{
    return (uintptr_t)part.begin >= (uintptr_t)span.begin &&
           (uintptr_t)part.end <= (uintptr_t)span.end;
}

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static inline bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static inline char ascii_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

Span span_of(const char *string);
Span span_trim(Span span);
bool span_has(Span span, const char *part);

/* Comparisons without regard to ASCII letter case. `words` are separated by spaces. */
bool span_equal(Span a, Span b);
bool span_is(Span span, const char *word);
int span_index(Span span, const char *words); /* -1 if it is none of them */

/* The edits (a letter added, dropped, changed, or swapped with the next) that turn `typed` into
 * `word`; SIZE_MAX if either is too long to be a name. */
size_t span_distance(Span typed, Span word);

/* Each takes something off the front of `rest`. */
bool span_take(Span *rest, const char *prefix);   /* if it is there */
Span span_take_until(Span *rest, char separator); /* the separator is dropped */
bool span_skip(Span *rest, const char *any_of);   /* whether there was one */
Span span_take_letters(Span *rest);
Span span_take_word(Span *rest); /* empty when none is left */

/* Takes a quotation, in straight or typographic marks, if one starts here and is closed. Within
 * it a doubled closing mark stands for itself, and stays doubled in `inside`. */
bool span_take_quoted(Span *rest, Span *inside);
bool span_opens_quote(Span span);

/* Adds `span`; or, if the whole of it is one quotation, what that says. */
void span_add_unquoted(Span span, Text *text);

#endif
