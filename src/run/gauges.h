/* The gauge file. A gauge reads the stage at its own place, and the flow where gauge_place says. */
#ifndef AMERTA_RUN_GAUGES_H
#define AMERTA_RUN_GAUGES_H

#include "analysis/stage.h"
#include "io/files.h"

/* What a gauge reads, in the order of the file's columns. */
enum { GAUGE_H, GAUGE_ETA, GAUGE_U, GAUGE_DISCHARGE, GAUGE_COLUMNS };
static const VariableId GAUGE_VARIABLES[GAUGE_COLUMNS] = {VAR_H, VAR_ETA, VAR_U, VAR_DISCHARGE};

/* Takes a sample on rank 0. It has a row of GAUGE_COLUMNS for each gauge. */
typedef void GaugeTaker(void *context, double time, const double *values);

/* Starts with `path` and `places` set. Without gauges in the case, the calls do nothing. */
typedef struct {
    Path path; /* "" for no file */
    const StagePlace *places;
    GaugeTaker *taker; /* or NULL */
    void *context;
    Text waiting;  /* rows, on rank 0 */
    int64_t bytes; /* in the file, after gauges_flush */
} Gauges;

/* Both collective. */
bool gauges_sample(Gauges *gauges, const Snapshot *snapshot, const Team *team, Status *status);
bool gauges_flush(Gauges *gauges, const Case *c, const Team *team, Status *status);

#endif
