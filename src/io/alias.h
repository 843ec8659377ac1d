/* A name for a file that the netCDF libraries take for nothing but a path. They read what precedes
 * a colon as a driver or a protocol, and a backslash as a slash; and Open MPI overruns a buffer on
 * a long path. So such a path is reached through a descriptor, which stays open until alias_close.
 */
#ifndef AMERTA_IO_ALIAS_H
#define AMERTA_IO_ALIAS_H

#include "io/files.h"

typedef struct {
    Path path;
    int descriptor; /* -1 for none */
} Alias;

Alias alias_open(const char *path);
void alias_close(Alias *alias);

#endif
