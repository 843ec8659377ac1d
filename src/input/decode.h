/* The one place where bytes become text. */
#ifndef AMERTA_INPUT_DECODE_H
#define AMERTA_INPUT_DECODE_H

#include <stdint.h>

#include "input/faults.h"
#include "input/span.h"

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

/* For `text` from a file whose encoding was a guess: warns, and is true, if the guess matters.
 * If the guess is plainly wrong, that is an error instead. */
bool warn_of_guessed_encoding(Span text, Place place, Faults *faults);

#endif
