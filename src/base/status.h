/* How every function of the library fails: it returns false and leaves the reason in a Status. */
#ifndef AMERTA_BASE_STATUS_H
#define AMERTA_BASE_STATUS_H

#include <stdbool.h>
#include <stddef.h>

#define PRINTF_LIKE(format_at, arguments_at)                                                       \
    __attribute__((format(printf, format_at, arguments_at)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* The values are the program's exit statuses. */
typedef enum {
    STATUS_OK = 0,
    STATUS_FAILED = 1,    /* a failure during the run */
    STATUS_BAD_INPUT = 2, /* refused; nothing was written */
    STATUS_STOPPED = 75,  /* stopped early; a restart goes on */
} StatusCode;

enum { STATUS_MESSAGE_BYTES = 8192 };

/* Starts as {0}. The message has one line a fault, and no final newline. */
typedef struct {
    StatusCode code;
    bool stranded; /* other ranks may be stuck in a collective call: only MPI_Abort ends them */
    char message[STATUS_MESSAGE_BYTES];
} Status;

static inline bool status_ok(const Status *status)
{
    return status->code == STATUS_OK;
}

/* Records a failure, unless there is one already: the first cause is the one reported. */
void status_record(Status *status, StatusCode code, const char *format, ...) PRINTF_LIKE(3, 4);

/* status_record as an expression that is false, for `return status_fail(...)`. */
#define status_fail(...) (status_record(__VA_ARGS__), status_false())
static inline bool status_false(void)
{
    return false;
}

/* Zeroed memory for `count` items (0 is allowed), or NULL and a failure. */
void *allocate(size_t count, size_t item_bytes, Status *status);

#endif
