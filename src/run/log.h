/* What a run has to say. It goes to the log file and to the caller, from rank 0 alone. */
#ifndef AMERTA_RUN_LOG_H
#define AMERTA_RUN_LOG_H

#include "base/text.h"
#include "io/files.h"

typedef enum { LOG_DETAIL, LOG_NOTE, LOG_WARNING } LogLevel; /* details go to the file alone */

/* Either function may be NULL. A message has no final newline. */
typedef struct {
    void (*message)(void *context, LogLevel level, const char *text);
    void (*progress)(void *context, double fraction, double time, int64_t steps);
    void *context;
} Observer;

/* Starts with `observer` and `speaks` set. Lines wait in memory until there is a file. */
typedef struct {
    Observer observer;
    bool speaks; /* this is rank 0 */
    Path path;
    Text waiting;
} Log;

void log_say(Log *log, LogLevel level, const char *format, ...) PRINTF_LIKE(3, 4);

/* Each line of `lines` as a message. */
void log_say_lines(Log *log, LogLevel level, const char *lines);

/* Warns of a failure to write a lesser output, if `attempt` holds one, and clears it. */
void log_forgive(Log *log, Status *attempt);

/* Appends the waiting lines to `log->path`, if that is set. */
bool log_flush(Log *log, Status *status);

/* Whether the file's last line is `line`. */
bool log_ends_with(const char *path, const char *line);

#endif
