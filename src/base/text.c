#include "base/text.h"

#include <locale.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Switches this thread to the C locale, and returns what leave_c_locale needs to switch back. */
static locale_t enter_c_locale(void)
{
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return plain ? uselocale(plain) : (locale_t)0;
}

static void leave_c_locale(locale_t previous)
{
    if (previous) {
        freelocale(uselocale(previous));
    }
}

static bool make_room(Text *text, size_t more)
{
    if (!text->failed && text->length + more >= text->capacity) {
        const size_t capacity = 2 * (text->length + more) + 1;
        char *data = realloc(text->data, capacity);
        text->failed = !data;
        if (data) {
            text->data = data;
            text->capacity = capacity;
        }
    }
    return !text->failed;
}

void text_add(Text *text, const char *format, ...)
{
    const locale_t previous = enter_c_locale();
    va_list arguments;
    va_start(arguments, format);
    const int count = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    text->failed |= count < 0;
    if (make_room(text, (size_t)count)) {
        va_start(arguments, format);
        vsnprintf(text->data + text->length, (size_t)count + 1, format, arguments);
        va_end(arguments);
        text->length += (size_t)count;
    }
    leave_c_locale(previous);
}

void text_add_bytes(Text *text, const char *bytes, size_t count)
{
    if (make_room(text, count)) {
        memcpy(text->data + text->length, bytes, count);
        text->length += count;
        text->data[text->length] = '\0';
    }
}

const char *text_string(const Text *text)
{
    return text->data ? text->data : "";
}

bool text_complete(const Text *text, Status *status)
{
    return !text->failed || status_fail(status, STATUS_FAILED, "out of memory");
}

void text_free(Text *text)
{
    free(text->data);
    *text = (Text){0};
}

Word number_word(double value)
{
    const locale_t previous = enter_c_locale();
    Word word;
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(word.text, sizeof word.text, "%.*g", digits, value);
        if (strtod(word.text, NULL) == value) {
            break;
        }
    }
    leave_c_locale(previous);
    return word;
}

Word bytes_word(double bytes)
{
    static const char *const UNITS[] = {"B", "KiB", "MiB", "GiB", "TiB", "PiB"};
    size_t unit = 0;
    for (; bytes >= 999.5 && unit + 1 < COUNT_OF(UNITS); unit++) {
        bytes /= 1024;
    }
    Word word;
    snprintf(word.text, sizeof word.text, "%.3g %s", bytes, UNITS[unit]);
    return word;
}

Word duration_word(double seconds)
{
    const double whole = round(seconds);
    Word word;
    if (whole < 60) {
        snprintf(word.text, sizeof word.text, "%.3g s", seconds);
    } else if (whole < 3600) {
        snprintf(word.text, sizeof word.text, "%d min %02d s", (int)whole / 60, (int)whole % 60);
    } else if (whole < 2 * 86400) {
        const int minutes = (int)whole / 60;
        snprintf(word.text, sizeof word.text, "%d h %02d min", minutes / 60, minutes % 60);
    } else {
        snprintf(word.text, sizeof word.text, "%.3g days", seconds / 86400);
    }
    return word;
}

double read_decimal(const char *digits, char **end)
{
    const locale_t previous = enter_c_locale();
    const double value = strtod(digits, end);
    leave_c_locale(previous);
    return value;
}
