#include "input/faults.h"

#include <stdarg.h>
#include <stdio.h>

enum {
    MAX_LISTED = 20,
    LISTS_OF_NOTES = 5, /* they go to the log, not into a Status */
    SOURCE_BYTES = 1024,
    SENTENCE_BYTES = 1024,
    /* The list stops while a Status still has room for the longest line and for the count. */
    LIST_BYTES = STATUS_MESSAGE_BYTES - SOURCE_BYTES - SENTENCE_BYTES - 256,
};

PRINTF_LIKE(4, 0)
static void add_message(Messages *messages, size_t lists, Place place, const char *format,
                        va_list arguments)
{
    messages->count++;
    Text *lines = &messages->lines;
    if (messages->listed == lists * MAX_LISTED || lines->length > lists * LIST_BYTES) {
        return;
    }
    if (messages->listed++ > 0) {
        text_add(lines, "\n");
    }
    Span source = span_of(place.source);
    source.end = source.begin + utf8_prefix(source, SOURCE_BYTES);
    utf8_add_printable(source, lines);
    if (place.line > 0) {
        text_add(lines, ":%zu", place.line);
    }
    text_add(lines, ": ");
    if (place.key) {
        text_add(lines, "%s: ", place.key);
    }
    char sentence[SENTENCE_BYTES];
    vsnprintf(sentence, sizeof sentence, format, arguments);
    utf8_add_printable(span_of(sentence), lines);
}

void faults_error(Faults *faults, Place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_message(&faults->errors, 1, place, format, arguments);
    va_end(arguments);
}

void faults_warn(Faults *faults, Place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_message(&faults->warnings, 1, place, format, arguments);
    va_end(arguments);
}

void faults_note(Faults *faults, Place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_message(&faults->notes, LISTS_OF_NOTES, place, format, arguments);
    va_end(arguments);
}

void *faults_need(Faults *faults, void *memory)
{
    faults->out_of_memory |= !memory;
    return memory;
}

char *faults_keep(Faults *faults, Text *text)
{
    text_add_bytes(text, "", 0); /* an empty text has no memory yet */
    if (text->failed) {
        text_free(text);
    }
    char *string = text->data;
    *text = (Text){0};
    return faults_need(faults, string);
}

static Messages copy_messages(const Messages *messages)
{
    Messages copy = {.listed = messages->listed, .count = messages->count};
    copy.lines.failed = messages->lines.failed;
    text_add(&copy.lines, "%s", text_string(&messages->lines));
    return copy;
}

Faults faults_copy(const Faults *faults)
{
    return (Faults){copy_messages(&faults->errors), copy_messages(&faults->warnings),
                    copy_messages(&faults->notes), faults->out_of_memory};
}

void faults_free(Faults *faults)
{
    text_free(&faults->errors.lines);
    text_free(&faults->warnings.lines);
    text_free(&faults->notes.lines);
}

void faults_list(const Messages *messages, Text *text)
{
    text->failed |= messages->lines.failed;
    text_add(text, "%s", text_string(&messages->lines));
    if (messages->count > messages->listed) {
        text_add(text, "\nand %zu more", messages->count - messages->listed);
    }
}

bool faults_pass(const Faults *faults, Status *status)
{
    if (faults->out_of_memory) {
        return status_fail(status, STATUS_FAILED, "out of memory while reading the case");
    }
    if (faults->errors.count == 0) {
        return true;
    }
    Text list = {0};
    faults_list(&faults->errors, &list);
    if (text_complete(&list, status)) {
        status_record(status, STATUS_BAD_INPUT, "%s", text_string(&list));
    }
    text_free(&list);
    return false;
}
