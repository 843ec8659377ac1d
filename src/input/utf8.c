#include "input/utf8.h"

#include <stdio.h>

static bool is_continuation(char byte)
{
    return ((unsigned char)byte & 0xc0) == 0x80;
}

uint32_t utf8_take(Span *rest)
{
    static const uint32_t LEAST[] = {0, 0x80, 0x800, 0x10000}; /* anything less is overlong */
    const uint32_t lead = (unsigned char)*rest->begin++;
    if (lead < 0x80) {
        return lead;
    }
    const size_t more = lead >= 0xf0 ? 3 : lead >= 0xe0 ? 2 : 1;
    if (!is_in_block(lead, 0xc0, 0xf7) || span_length(*rest) < more) {
        return NOT_A_CHARACTER;
    }
    uint32_t c = lead & (0x3fU >> more);
    for (size_t i = 0; i < more; i++) {
        if (!is_continuation(rest->begin[i])) {
            return NOT_A_CHARACTER;
        }
        c = c << 6 | ((unsigned char)rest->begin[i] & 0x3fU);
    }
    if (c < LEAST[more] || valid_character(c) != c) {
        return NOT_A_CHARACTER;
    }
    rest->begin += more;
    return c;
}

void utf8_add(uint32_t character, Text *text)
{
    static const uint32_t LEAD[] = {0, 0xc0, 0xe0, 0xf0};
    const size_t more = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
    char bytes[4];
    for (size_t i = more; i > 0; i--, character >>= 6) {
        bytes[i] = (char)(0x80 | (character & 0x3f));
    }
    bytes[0] = (char)(LEAD[more] | character);
    text_add_bytes(text, bytes, more + 1);
}

size_t utf8_prefix(Span span, size_t limit)
{
    if (span_length(span) <= limit) {
        return span_length(span);
    }
    while (limit > 0 && is_continuation(span.begin[limit])) {
        limit--;
    }
    return limit;
}

bool utf8_printable(Span span)
{
    while (!span_empty(span)) {
        if (!is_printable(utf8_take(&span))) {
            return false;
        }
    }
    return true;
}

void utf8_add_printable(Span span, Text *text)
{
    while (!span_empty(span)) {
        const uint32_t c = utf8_take(&span);
        utf8_add(is_printable(c) ? c : c == '\t' ? ' ' : '?', text);
    }
}

Excerpt span_excerpt(Span span)
{
    Excerpt excerpt;
    const size_t length = utf8_prefix(span, sizeof excerpt.text - sizeof "...");
    snprintf(excerpt.text, sizeof excerpt.text, "%.*s%s", (int)length, span.begin,
             length < span_length(span) ? "..." : "");
    return excerpt;
}
