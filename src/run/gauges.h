/* The gauge file. gauge_place says where a gauge reads. */
#ifndef AMERTA_RUN_GAUGES_H
#define AMERTA_RUN_GAUGES_H

#include "analysis/snapshot.h"
#include "io/files.h"

/* Starts with `path` set. Without gauges in the case, the calls do nothing. */
typedef struct {
    Path path;
    Text waiting;  /* rows, on rank 0 */
    int64_t bytes; /* in the file, after gauges_flush */
} Gauges;

/* Both collective. */
bool gauges_sample(Gauges *gauges, const Snapshot *snapshot, const Team *team, Status *status);
bool gauges_flush(Gauges *gauges, const Case *c, const Team *team, Status *status);

#endif
