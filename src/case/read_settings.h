/* From files and settings to a Case. Faults in the input are gathered, and reported together by
 * draft_resolve. Given the same bytes, every rank reaches the same result. */
#ifndef AMERTA_CASE_READ_SETTINGS_H
#define AMERTA_CASE_READ_SETTINGS_H

#include "case/case.h"
#include "input/text_file.h"

typedef struct Draft Draft;

/* A draft with every key at its default, or NULL if memory ran out. */
Draft *draft_new(FileSource files);
void draft_free(Draft *draft);

/* Takes the settings of the case file at `path`, or of the built-in "case1" to "case4". */
void draft_load(Draft *draft, const char *path);

/* Sets a key, in place of what a file or an earlier call gave (the calls for a repeatable key add
 * up, and together replace the file's). `origin`, such as "--set", stands for file and line in
 * messages. A path is relative to the working folder. A key whose default is "none" or "auto" goes
 * back to that with the same word. */
void draft_set(Draft *draft, const char *key, const char *value, const char *origin);

/* The case, for case_free; or NULL, with every fault as a line of `status`. The draft is unchanged,
 * and can be set and resolved again. */
Case *draft_resolve(const Draft *draft, Status *status);

#endif
