/* From a scenario's title to the NAME of its files. */
#ifndef AMERTA_CASE_NAME_H
#define AMERTA_CASE_NAME_H

#include "base/text.h"

/* Writes into the empty `name` the printable `title` in lower case, with one underscore for each
 * run of spaces, hyphens and characters that file systems reserve. The result is one path component
 * of 1 to MAX_NAME_BYTES bytes, and starts with neither '.' nor '-'. */
void name_for_files(const char *title, Text *name);

#endif
