/* What earlier runs of the same name have left in the output folder, and where this one is to start
 * because of it. Functions are collective unless they say otherwise, and change no file. */
#ifndef AMERTA_RUN_LEFTOVERS_H
#define AMERTA_RUN_LEFTOVERS_H

#include "run/run_spec.h"

typedef enum { FROM_BEGINNING, FROM_CHECKPOINT, ALREADY_FINISHED } Start;

typedef struct {
    Start start;
    const char *passed_over; /* why a checkpoint is not used, to go before its path; or NULL */
} Leftovers;

/* `passed_over` is set on rank 0 alone. */
bool leftovers_find(const RunSpec *spec, bool restart, Leftovers *leftovers, Status *status);

/* Whether `path` is a result of this very case, and a finished one. */
bool leftovers_hold_result(const RunSpec *spec, const char *path, Status *status);

/* The line that a run puts last in its log when its files are complete. Every run writes to the log
 * before it touches another file. So, while the log ends in that line, the working files are this
 * case's. It is also the only trace of a run that saves no NetCDF file. Neither is collective. */
Word finished_line(const RunSpec *spec);
bool log_says_finished(const RunSpec *spec);

#endif
