/* What a Dataset is inside, and what the three files dataset*.c share. Private to io/. */
#ifndef AMERTA_IO_HANDLE_H
#define AMERTA_IO_HANDLE_H

#include "base/text.h"
#include "io/alias.h"
#include "io/backend.h"
#include "parallel/team.h"

enum { METADATA_BYTES = 1 << 18 }; /* headers, indices and the chunks of the time series */

typedef struct Dataset Dataset;

struct Dataset {
    const Team *team;
    const Backend *backend;
    BackendFile file;
    Text path;
    Alias alias; /* what the library is given */
    bool broken; /* the library failed on this rank, while writing */
    int version;
    int64_t nx, records;
    int64_t secured_records; /* those for which there is disk space */
    double record_bytes, fixed_bytes;
};

const Backend *backend_of(FileFormat format);

/* Collective. It has no back end yet. */
Dataset *handle_new(const Team *team, const char *path, bool writable, Status *status);
Dataset *handle_free(Dataset *dataset); /* returns NULL */

/* Records the result of a call of the back end, if it is a failure. */
void handle_check(Dataset *dataset, int result, Status *status);

/* The library's number for the variable, or -1. */
int handle_find(Dataset *dataset, const Variable *variable);

/* Counts one more variable of that shape towards the size of the file. */
void handle_count_bytes(Dataset *dataset, Shape shape);

/* Collective. Secures disk space for `records` records in all. */
bool handle_secure_space(Dataset *dataset, int64_t records, Status *status);

/* Fails unless this rank's node sees, within a few seconds, a file that begins with `start`. */
void require_visible(const char *path, const char *start, Status *status);

#endif
