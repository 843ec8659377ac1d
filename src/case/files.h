/* Reading a file as text. */
#ifndef AMERTA_CASE_FILES_H
#define AMERTA_CASE_FILES_H

#include "case/decode.h"
#include "case/draft.h"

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
