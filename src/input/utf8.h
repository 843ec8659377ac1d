/* Characters, and their bytes in UTF-8. */
#ifndef AMERTA_INPUT_UTF8_H
#define AMERTA_INPUT_UTF8_H

#include <stdint.h>

#include "input/span.h"

enum {
    LINE_SEPARATOR = 0x2028,
    PARAGRAPH_SEPARATOR = 0x2029,
    HIGH_SURROGATE = 0xd800,
    LOW_SURROGATE = 0xdc00,
    AFTER_SURROGATES = 0xe000,
    NOT_A_CHARACTER = 0x110000,
};

static inline bool is_in_block(uint32_t c, uint32_t first, uint32_t last)
{
    return c >= first && c <= last;
}

static inline uint32_t valid_character(uint32_t c)
{
    const bool valid = c < NOT_A_CHARACTER && !is_in_block(c, HIGH_SURROGATE, AFTER_SURROGATES - 1);
    return valid ? c : NOT_A_CHARACTER;
}

static inline bool is_printable(uint32_t c)
{
    return c >= ' ' && !is_in_block(c, 0x7f, 0x9f) && c != LINE_SEPARATOR &&
           c != PARAGRAPH_SEPARATOR && c != NOT_A_CHARACTER;
}

/* Takes one character off `rest`, which is not empty; or one byte, giving NOT_A_CHARACTER. */
uint32_t utf8_take(Span *rest);
void utf8_add(uint32_t character, Text *text);

/* The length of the longest start of `span` within `limit` bytes that splits no character. */
size_t utf8_prefix(Span span, size_t limit);

/* Whether `span` is valid UTF-8 without control characters. */
bool utf8_printable(Span span);

/* Adds `span` with a space for each tab, and '?' for anything else that is not printable. */
void utf8_add_printable(Span span, Text *text);

/* The start of a span, short enough to quote in a message. */
typedef struct {
    char text[72];
} Excerpt;

Excerpt span_excerpt(Span span);

#endif
