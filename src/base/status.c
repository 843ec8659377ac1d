#include "base/status.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void status_record(Status *status, StatusCode code, const char *format, ...)
{
    if (!status_ok(status)) {
        return;
    }
    status->code = code;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(status->message, sizeof status->message, format, arguments);
    va_end(arguments);
}

void *allocate(size_t count, size_t item_bytes, Status *status)
{
    void *memory = calloc(count > 0 ? count : 1, item_bytes);
    if (!memory) {
        status_record(status, STATUS_FAILED, "out of memory: %.3g bytes were refused",
                      (double)count * (double)item_bytes);
    }
    return memory;
}
