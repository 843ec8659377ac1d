/* Building strings. Numbers are written with a decimal point whatever the caller's locale. */
#ifndef AMERTA_BASE_TEXT_H
#define AMERTA_BASE_TEXT_H

#include "base/status.h"

/* A growing string. Starts as {0}. If memory runs out, `failed` is set and additions are dropped,
 * so one check after the last addition is enough. */
typedef struct {
    char *data;
    size_t length, capacity;
    bool failed;
} Text;

void text_add(Text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void text_add_bytes(Text *text, const char *bytes, size_t count);
const char *text_string(const Text *text); /* never NULL */
bool text_complete(const Text *text, Status *status);
void text_free(Text *text);

/* A short string returned by value, to pass `.text` to a printf-like function. */
typedef struct {
    char text[40];
} Word;

Word number_word(double value);     /* the fewest digits that read back as the same double */
Word bytes_word(double bytes);      /* "1.5 MiB" */
Word duration_word(double seconds); /* "0.35 s", "12 min 05 s", "3 h 20 min", "4.2 days" */

/* strtod with a decimal point whatever the caller's locale. */
double read_decimal(const char *digits, char **end);

#endif
