#include "input/decode.h"

enum {
    END_OF_FILE_MARK = 0x1a, /* DOS programs end a file with it */
    NEXT_LINE = 0x85,
    NO_BREAK_SPACE = 0xa0,
    SOFT_HYPHEN = 0xad,
    THIN_SPACE = 0x2009,
    ZERO_WIDTH_SPACE = 0x200b,
    NARROW_NO_BREAK_SPACE = 0x202f,
    WORD_JOINER = 0x2060,
    IDEOGRAPHIC_SPACE = 0x3000,
    BYTE_ORDER_MARK = 0xfeff,
};

/* Bytes 0x80 to 0x9f, where Windows-1252 differs from Latin-1. Unassigned ones read as U+FFFD. */
static const uint16_t WINDOWS_1252[32] = {
    0x20ac, 0xfffd, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
    0x2039, 0x0152, 0xfffd, 0x017d, 0xfffd, 0xfffd, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
    0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0xfffd, 0x017e, 0x0178,
};

/* Takes one code unit of `size` bytes. */
static uint32_t take_unit(Span *rest, size_t size, bool big_endian)
{
    if (span_length(*rest) < size) {
        rest->begin = rest->end;
        return NOT_A_CHARACTER;
    }
    uint32_t unit = 0;
    for (size_t i = 0; i < size; i++) {
        unit = unit << 8 | (unsigned char)rest->begin[big_endian ? i : size - 1 - i];
    }
    rest->begin += size;
    return unit;
}

static uint32_t take_utf16(Span *rest, bool big_endian)
{
    const uint32_t high = take_unit(rest, 2, big_endian);
    if (!is_in_block(high, HIGH_SURROGATE, LOW_SURROGATE - 1)) {
        return valid_character(high);
    }
    const uint32_t low = take_unit(rest, 2, big_endian);
    if (!is_in_block(low, LOW_SURROGATE, AFTER_SURROGATES - 1)) {
        return NOT_A_CHARACTER;
    }
    return 0x10000 + ((high - HIGH_SURROGATE) << 10) + (low - LOW_SURROGATE);
}

/* A file that two editors have saved is partly UTF-8, and legacy text hardly ever looks like it. */
static uint32_t take_legacy(Span *rest)
{
    const uint32_t byte = (unsigned char)*rest->begin;
    const uint32_t c = utf8_take(rest);
    if (c != NOT_A_CHARACTER) {
        return c;
    }
    return is_in_block(byte, 0x80, 0x9f) ? WINDOWS_1252[byte - 0x80] : byte;
}

static uint32_t take_character(Span *rest, Encoding encoding)
{
    switch (encoding) {
    case ENCODING_UTF8:
        return utf8_take(rest);
    case ENCODING_UTF16_LE:
    case ENCODING_UTF16_BE:
        return take_utf16(rest, encoding == ENCODING_UTF16_BE);
    case ENCODING_UTF32_LE:
    case ENCODING_UTF32_BE:
        return valid_character(take_unit(rest, 4, encoding == ENCODING_UTF32_BE));
    case ENCODING_WINDOWS_1252:
        break;
    }
    return take_legacy(rest);
}

Encoding decode_detect(Span bytes)
{
    /* A wide encoding shows in its first character: a byte-order mark, or ASCII padded with 0. */
    static const Encoding WIDE[] = {ENCODING_UTF32_LE, ENCODING_UTF32_BE, ENCODING_UTF16_LE,
                                    ENCODING_UTF16_BE};
    for (size_t i = 0; i < COUNT_OF(WIDE); i++) {
        Span start = bytes;
        const uint32_t first = take_character(&start, WIDE[i]);
        if (first == BYTE_ORDER_MARK || is_in_block(first, '\t', '~')) {
            return WIDE[i];
        }
    }
    const bool marked = span_take(&bytes, "\ufeff");
    while (!marked && !span_empty(bytes)) {
        if ((unsigned char)*bytes.begin < 0x80) {
            bytes.begin++;
        } else if (utf8_take(&bytes) == NOT_A_CHARACTER) {
            return ENCODING_WINDOWS_1252;
        }
    }
    return ENCODING_UTF8;
}

/* Takes the '\n' of "\r\n", or of the "\r\r\n" that converting line ends twice leaves. */
static void finish_line_end(Span *rest, Encoding encoding)
{
    Span ahead = *rest;
    uint32_t c = '\r';
    for (int i = 0; i < 2 && c == '\r' && !span_empty(ahead); i++) {
        c = take_character(&ahead, encoding);
    }
    if (c == '\n') {
        *rest = ahead;
    }
}

static bool is_invisible(uint32_t c)
{
    const bool sets_direction = is_in_block(c, 0x200e, 0x200f) || is_in_block(c, 0x202a, 0x202e);
    return sets_direction || c == BYTE_ORDER_MARK || c == SOFT_HYPHEN || c == WORD_JOINER ||
           c == ZERO_WIDTH_SPACE;
}

/* The plain character that `c` stands for, when it comes after `text`. */
static uint32_t plain_form(uint32_t c, const Text *text)
{
    if (c == '\r' || c == NEXT_LINE || c == LINE_SEPARATOR || c == PARAGRAPH_SEPARATOR) {
        return '\n';
    }
    if (c == THIN_SPACE || c == NARROW_NO_BREAK_SPACE) {
        /* These group thousands. As a plain space, one would split a number into two of a list. */
        return text->length > 0 && is_digit(text->data[text->length - 1]) ? c : ' ';
    }
    const bool space = c == '\f' || c == '\v' || c == NO_BREAK_SPACE || c == IDEOGRAPHIC_SPACE ||
                       is_in_block(c, 0x2000, 0x200a);
    return space ? ' ' : c;
}

/* Copies a run of plain ASCII at once: nearly all of a large table goes this way. */
static void copy_plain_run(Span *rest, Text *text, size_t *line)
{
    const char *begin = rest->begin;
    for (; !span_empty(*rest); rest->begin++) {
        const char c = *rest->begin;
        if (c == '\n') {
            ++*line;
        } else if (c != '\t' && (c < ' ' || c > '~')) {
            break;
        }
    }
    text_add_bytes(text, begin, (size_t)(rest->begin - begin));
}

static void refuse_binary(Span bytes, Place place, Faults *faults)
{
    if (span_take(&bytes, "PK\3\4") || span_take(&bytes, "\xd0\xcf\x11\xe0")) {
        place.line = 0;
        faults_error(faults, place, "this is a workbook or a document; save it as CSV or as text");
    } else {
        faults_error(faults, place,
                     "a control character or a broken one: this is not plain text; save it as "
                     "UTF-8 text");
    }
}

bool decode_text(Span bytes, Encoding encoding, const char *source, Text *text, Faults *faults)
{
    Place place = {source, 1, NULL};
    for (Span rest = bytes; !span_empty(rest);) {
        const uint32_t raw = take_character(&rest, encoding);
        if (raw == '\r') {
            finish_line_end(&rest, encoding);
        }
        if (is_invisible(raw) || (raw == END_OF_FILE_MARK && span_empty(rest))) {
            continue;
        }
        const uint32_t c = plain_form(raw, text);
        if (c != '\n' && c != '\t' && !is_printable(c)) {
            refuse_binary(bytes, place, faults);
            return false;
        }
        place.line += c == '\n';
        utf8_add(c, text);
        if (encoding == ENCODING_UTF8 || encoding == ENCODING_WINDOWS_1252) {
            copy_plain_run(&rest, text, &place.line);
        }
    }
    faults->out_of_memory |= text->failed;
    return !text->failed;
}

bool warn_of_guessed_encoding(Span text, Place place, Faults *faults)
{
    /* Western words have an accent here and there. Another script has one on every letter. */
    enum { FOREIGN_RUN = 4, FLORIN = 0x192 };
    size_t florins = 0; /* In Shift JIS, that byte starts every katakana. */
    size_t longest = 0;
    size_t run = 0;
    for (Span rest = text; !span_empty(rest);) {
        const uint32_t c = utf8_take(&rest);
        run = c > '~' ? run + 1 : 0;
        florins += c == FLORIN;
        longest = run > longest ? run : longest;
    }
    if (longest >= FOREIGN_RUN || florins > 1) {
        faults_error(faults, place,
                     "the file is not UTF-8, and '%s' is no text in Windows-1252 either; save it "
                     "as UTF-8",
                     span_excerpt(text).text);
    } else if (longest > 0) {
        faults_warn(faults, place,
                    "the file is not UTF-8, and was read as Windows-1252; if '%s' looks wrong, "
                    "save it as UTF-8",
                    span_excerpt(text).text);
    }
    return longest > 0;
}
