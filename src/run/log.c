#include "run/log.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void say(Log *log, LogLevel level, const char *text)
{
    text_add(&log->waiting, "%s%s\n", level == LOG_WARNING ? "warning: " : "", text);
    if (level != LOG_DETAIL && log->observer.message) {
        log->observer.message(log->observer.context, level, text);
    }
}

void log_say(Log *log, LogLevel level, const char *format, ...)
{
    if (log->speaks) {
        char text[STATUS_MESSAGE_BYTES];
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(text, sizeof text, format, arguments);
        va_end(arguments);
        say(log, level, text);
    }
}

void log_say_lines(Log *log, LogLevel level, const char *lines)
{
    while (log->speaks && *lines) {
        const size_t length = strcspn(lines, "\n");
        Text line = {0};
        text_add_bytes(&line, lines, length);
        say(log, level, text_string(&line));
        text_free(&line);
        lines += length + (lines[length] == '\n');
    }
}

void log_forgive(Log *log, Status *attempt)
{
    if (!status_ok(attempt)) {
        log_say(log, LOG_WARNING, "%s; the result stands without it", attempt->message);
        *attempt = (Status){0};
    }
}

bool log_flush(Log *log, Status *status)
{
    if (!log->path.text[0] || log->waiting.length == 0) {
        return true;
    }
    const bool written = file_append(log->path.text, "", text_string(&log->waiting), status);
    text_free(&log->waiting);
    return written;
}

bool log_ends_with(const char *path, const char *line)
{
    char last[128] = "";
    const size_t length = strlen(line);
    FILE *file = length < sizeof last ? fopen(path, "rb") : NULL;
    if (!file) {
        return false;
    }
    const bool found = fseek(file, -(long)length - 1, SEEK_END) == 0 &&
                       fread(last, 1, length, file) == length && strcmp(last, line) == 0;
    fclose(file);
    return found;
}
