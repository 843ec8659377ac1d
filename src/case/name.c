#include "case/name.h"

#include <inttypes.h>
#include <string.h>

#include "base/hash.h"
#include "input/decode.h"
#include "input/limits.h"

/* The capitals of Latin, Greek and Cyrillic: every `stride`-th from `first` to `last`. The C
 * library would know more, but what it knows depends on the locale. */
static const struct {
    uint32_t first, last, stride, to_lower;
} CAPITALS[] = {
    {'A', 'Z', 1, 32},     {0xc0, 0xd6, 1, 32},   {0xd8, 0xde, 1, 32},   {0x100, 0x12e, 2, 1},
    {0x132, 0x136, 2, 1},  {0x139, 0x147, 2, 1},  {0x14a, 0x176, 2, 1},  {0x179, 0x17d, 2, 1},
    {0x391, 0x3a1, 1, 32}, {0x3a3, 0x3ab, 1, 32}, {0x400, 0x40f, 1, 80}, {0x410, 0x42f, 1, 32},
};

static uint32_t lower_case(uint32_t c)
{
    for (size_t i = 0; i < COUNT_OF(CAPITALS); i++) {
        if (c >= CAPITALS[i].first && c <= CAPITALS[i].last &&
            (c - CAPITALS[i].first) % CAPITALS[i].stride == 0) {
            return c + CAPITALS[i].to_lower;
        }
    }
    return c;
}

static bool separates_words(uint32_t c)
{
    return c <= '~' && strchr(" -_/\\:*?\"<>|", (int)c);
}

/* Cuts a long name, and ends it with a checksum so that two long titles keep separate files. */
static void shorten(Text *name)
{
    const uint32_t checksum = (uint32_t)hash_string(text_string(name));
    name->length = utf8_prefix(span_of(text_string(name)), MAX_NAME_BYTES - strlen("_12345678"));
    text_add(name, "_%08" PRIx32, checksum);
}

/* Whether the files of this name would be taken for comparison_metrics.csv, or for the working
 * files of another run. */
static bool is_reserved(const char *name)
{
    const char *last_dot = strrchr(name, '.');
    return strcmp(name, "comparison") == 0 ||
           (last_dot && span_index(span_of(last_dot), ".partial .checkpoint") >= 0);
}

void name_for_files(const char *title, Text *name)
{
    bool between_words = false;
    for (Span rest = span_of(title); !span_empty(rest);) {
        const uint32_t c = utf8_take(&rest);
        if (separates_words(c) || (c == '.' && name->length == 0)) {
            between_words = name->length > 0;
            continue;
        }
        if (between_words) {
            utf8_add('_', name);
        }
        between_words = false;
        utf8_add(lower_case(c), name);
    }
    if (name->length == 0) {
        text_add(name, "case");
    } else if (is_reserved(text_string(name))) {
        text_add(name, "_case");
    }
    if (name->length > MAX_NAME_BYTES) {
        shorten(name);
    }
}
