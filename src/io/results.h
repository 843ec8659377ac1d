/* The result file, streamed as the run goes. Every call is collective. */
#ifndef AMERTA_IO_RESULTS_H
#define AMERTA_IO_RESULTS_H

#include "io/dataset.h"
#include "parallel/partition.h"

/* Fills in this rank's cells of a variable along x. */
typedef struct {
    void (*fill)(const void *context, VariableId id, double *values);
    const void *context;
} CellValues;

/* Starts as {0}. Small records are gathered, and written a batch at a time. */
typedef struct {
    const Team *team;
    Partition partition;
    FileLayout layout;
    unsigned features;
    Dataset *file;
    int64_t records; /* added so far */
    int64_t waiting; /* of those, not yet written */
    double *cells;   /* a batch of each (time, x) variable; one record of one, if batch is 1 */
    double *series;  /* a batch of each time series */
} Results;

/* How many records of a grid make a write of a worthwhile size. */
int64_t results_batch(int64_t nx, double likely_records);

/* Prepares for results_create or results_reopen. */
bool results_init(Results *results, const Team *team, FileLayout layout, unsigned features,
                  Status *status);

/* Creates the file and defines its variables. The caller adds attributes to results->file, and then
 * ends the definitions. */
bool results_create(Results *results, const char *path, Status *status);

/* Opens a CDF-5 file to go on after its first `records` records. */
bool results_reopen(Results *results, const char *path, int64_t records, Status *status);

/* `series` is indexed by VariableId. */
bool results_add_record(Results *results, CellValues cells, const double *series, Status *status);

/* Writes every variable along x alone. */
bool results_put_profiles(Results *results, CellValues cells, Status *status);

/* Appends those of the first `records` records of another file that this one does not have yet. */
bool results_copy_records(Results *results, Dataset *from, int64_t records, Status *status);

bool results_sync(Results *results, Status *status);

/* Writes what is waiting, unless the status has failed, and frees everything. */
bool results_close(Results *results, Status *status);

/* Whether the run that wrote a file reached t_final and completed it, whatever the file is named.
 */
bool results_are_finished(Dataset *file, Status *status);

#endif
