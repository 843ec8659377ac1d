/* The one place where bytes become text. */
#ifndef AMERTA_CASE_DECODE_H
#define AMERTA_CASE_DECODE_H

#include <stdint.h>

#include "case/faults.h"
#include "case/span.h"

typedef enum {
    ENCODING_UTF8,
    ENCODING_UTF16_LE,
    ENCODING_UTF16_BE,
    ENCODING_UTF32_LE,
    ENCODING_UTF32_BE,
    ENCODING_WINDOWS_1252, /* a guess, for whatever is none of the others */
} Encoding;

Encoding decode_detect(Span bytes);

/* Adds `bytes` as UTF-8 in which lines end in '\n', no-break spaces are plain ones, invisible marks
 * are gone and the only other control character is the tab. False, with a fault in `source`, if the
 * bytes are not text. */
bool decode_text(Span bytes, Encoding encoding, const char *source, Text *text, Faults *faults);

enum { NOT_A_CHARACTER = 0x110000 };

/* Takes one character off `rest`, which is not empty; or one byte, giving NOT_A_CHARACTER. */
uint32_t utf8_take(Span *rest);
void utf8_add(uint32_t character, Text *text);

/* The length of the longest start of `span` within `limit` bytes that splits no character. */
size_t utf8_prefix(Span span, size_t limit);

/* Whether `span` is valid UTF-8 without control characters. */
bool utf8_printable(Span span);

/* Adds `span` with a space for each tab, and '?' for anything else that is not printable. */
void utf8_add_printable(Span span, Text *text);

#endif
