#include "input/text_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHUNK_BYTES = 1 << 16, BYTES_PER_MIB = 1 << 20 };

/* Reads to the end rather than trusting the size, which a pipe does not have. */
static int read_all(int descriptor, size_t limit, Text *content)
{
    struct stat facts;
    if (fstat(descriptor, &facts) != 0) {
        return errno;
    }
    if (S_ISREG(facts.st_mode) && (uintmax_t)facts.st_size > limit) {
        return EFBIG;
    }
    for (;;) {
        char chunk[CHUNK_BYTES];
        const ssize_t count = read(descriptor, chunk, sizeof chunk);
        if (count < 0) {
            if (errno == EINTR) {
                continue;
            }
            return errno;
        }
        if ((size_t)count > limit - content->length) {
            return EFBIG;
        }
        text_add_bytes(content, chunk, (size_t)count);
        if (content->failed || count == 0) {
            return content->failed ? ENOMEM : 0;
        }
    }
}

static int read_local(void *context, const char *path, size_t limit, char **bytes, size_t *count)
{
    (void)context;
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return errno;
    }
    Text content = {0};
    const int error = read_all(descriptor, limit, &content);
    close(descriptor);
    if (error) {
        text_free(&content);
    }
    *bytes = content.data;
    *count = content.length;
    return error;
}

FileSource local_files(void)
{
    return (FileSource){read_local, NULL};
}

TextFile files_read_text(FileSource files, const char *path, size_t limit, Faults *faults)
{
    char *bytes = NULL;
    size_t count = 0;
    TextFile file = {.error = files.read(files.context, path, limit, &bytes, &count)};
    faults->out_of_memory |= file.error == ENOMEM;
    if (!file.error) {
        const Span content = count > 0 ? (Span){bytes, bytes + count} : span_of("");
        file.encoding = decode_detect(content);
        file.decoded = decode_text(content, file.encoding, path, &file.text, faults);
        free(bytes);
    }
    return file;
}

FileProblem files_problem(int error, size_t limit)
{
    FileProblem problem;
    if (error == EFBIG) {
        snprintf(problem.text, sizeof problem.text,
                 "it is over the limit of %zu MiB; check that it is the right file",
                 limit / BYTES_PER_MIB);
    } else {
        snprintf(problem.text, sizeof problem.text, "%s; check the %s", strerror(error),
                 error == EACCES ? "permissions" : "path");
    }
    return problem;
}
