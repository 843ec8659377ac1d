/* Room for a file to grow, so that a full disk or quota is met before a library writes. From one
 * rank. */
#ifndef AMERTA_IO_DISK_SPACE_H
#define AMERTA_IO_DISK_SPACE_H

#include "io/files.h"

/* Sets disk space aside for the file to grow by `bytes`, without changing its size; on a file
 * system that cannot, tries whether there is room. */
bool file_reserve(const char *path, double bytes, Status *status);

/* Gives back what was not used, once the file is closed and is known to end at `bytes`. */
void file_release_reserve(const char *path, int64_t bytes);

#endif
