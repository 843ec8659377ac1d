/* Reading a file as text. */
#ifndef AMERTA_INPUT_TEXT_FILE_H
#define AMERTA_INPUT_TEXT_FILE_H

#include "input/decode.h"

/* Supplies a file's bytes, so that one rank can read for all. `read` returns 0 and memory to
 * free(), or an errno value: EFBIG if the file has more than `limit` bytes. */
typedef struct {
    int (*read)(void *context, const char *path, size_t limit, char **bytes, size_t *count);
    void *context;
} FileSource;

FileSource local_files(void);

typedef struct {
    int error;    /* the errno value if the file could not be read; the caller reports that */
    bool decoded; /* if it was read but is not text, there is a fault */
    Encoding encoding;
    Text text;
} TextFile;

/* The caller frees `text`, whatever the result. */
TextFile files_read_text(FileSource files, const char *path, size_t limit, Faults *faults);

/* Why a file could not be read, and the mend. */
typedef struct {
    char text[160];
} FileProblem;

FileProblem files_problem(int error, size_t limit);

#endif
