#include "io/results.h"

#include <math.h>
#include <stdlib.h>

enum { BATCH_CELLS = 1 << 16, MOST_BATCH = 512 };

int64_t results_batch(int64_t nx, double likely_records)
{
    return (int64_t)fmax(1, fmin(fmin(MOST_BATCH, likely_records), BATCH_CELLS / (double)nx));
}

bool results_init(Results *results, const Team *team, FileLayout layout, unsigned features,
                  Status *status)
{
    *results = (Results){.team = team,
                         .partition = partition_of(layout.nx, team->size, team->rank),
                         .layout = layout,
                         .features = features};
    const int64_t rows = layout.batch > 1 ? layout.batch * schema_count(ALONG_BOTH, ~0U) : 1;
    results->cells = allocate((size_t)(rows * results->partition.count), sizeof(double), status);
    results->series = allocate((size_t)layout.batch * VARIABLE_COUNT, sizeof(double), status);
    return team_agree(team, status);
}

static bool stores(const Results *results, VariableId id, Shape shape)
{
    return VARIABLES[id].shape == shape && variable_is_stored(id, results->features);
}

bool results_create(Results *results, const char *path, Status *status)
{
    results->file = dataset_create(results->team, path, results->layout, status);
    if (!results->file) {
        return false;
    }
    /* In CDF-5 the order of definition is the order on disk, so `time` ends each record. */
    for (VariableId id = 0; id < VARIABLE_COUNT; id++) {
        if (VARIABLES[id].shape != ALONG_LIST && variable_is_stored(id, results->features)) {
            dataset_define(results->file, &VARIABLES[id], results->features, status);
        }
    }
    dataset_put_int(results->file, "format_version", FORMAT_VERSION, status);
    return true;
}

bool results_reopen(Results *results, const char *path, int64_t records, Status *status)
{
    results->file = dataset_reopen(results->team, path, records, status);
    results->records = records;
    return results->file;
}

static Slab own_slab(const Results *results, int64_t record, int64_t records)
{
    return (Slab){record, records, results->partition.first, results->partition.count};
}

/* The (time, x) variables come first in VariableId, so their ids number their batches. */
static double *batch_of(const Results *results, VariableId id)
{
    const int64_t batch = results->layout.batch;
    if (VARIABLES[id].shape == ALONG_TIME) {
        return results->series + id * batch;
    }
    return results->cells + (batch > 1 ? id * batch * results->partition.count : 0);
}

static bool write_waiting(Results *results, Status *status)
{
    const Slab slab = own_slab(results, results->records - results->waiting, results->waiting);
    for (VariableId id = 0; id < VARIABLE_COUNT && slab.records > 0; id++) {
        const bool waits = stores(results, id, ALONG_TIME) ||
                           (stores(results, id, ALONG_BOTH) && results->layout.batch > 1);
        if (waits &&
            !dataset_write(results->file, &VARIABLES[id], slab, batch_of(results, id), status)) {
            return false;
        }
    }
    results->waiting = 0;
    return true;
}

bool results_add_record(Results *results, CellValues cells, const double *series, Status *status)
{
    for (VariableId id = 0; id < VARIABLE_COUNT; id++) {
        if (stores(results, id, ALONG_TIME)) {
            batch_of(results, id)[results->waiting] = series[id];
        } else if (stores(results, id, ALONG_BOTH)) {
            double *row = batch_of(results, id) + results->waiting * results->partition.count;
            cells.fill(cells.context, id, row);
            if (results->layout.batch == 1 &&
                !dataset_write(results->file, &VARIABLES[id],
                               own_slab(results, results->records, 1), row, status)) {
                return false;
            }
        }
    }
    results->records++;
    results->waiting++;
    return results->records % results->layout.batch != 0 || write_waiting(results, status);
}

bool results_put_profiles(Results *results, CellValues cells, Status *status)
{
    write_waiting(results, status);
    for (VariableId id = 0; id < VARIABLE_COUNT && status_ok(status); id++) {
        if (stores(results, id, ALONG_X)) {
            cells.fill(cells.context, id, results->cells);
            dataset_write(results->file, &VARIABLES[id], own_slab(results, 0, 0), results->cells,
                          status);
        }
    }
    return status_ok(status);
}

bool results_copy_records(Results *results, Dataset *from, int64_t records, Status *status)
{
    while (results->records < records) {
        const int64_t left = records - results->records;
        const Slab slab = own_slab(results, results->records,
                                   left < results->layout.batch ? left : results->layout.batch);
        for (VariableId id = 0; id < VARIABLE_COUNT; id++) {
            if (!stores(results, id, ALONG_TIME) && !stores(results, id, ALONG_BOTH)) {
                continue;
            }
            double *values = batch_of(results, id);
            if (!dataset_read(from, &VARIABLES[id], slab, values, status) ||
                !dataset_write(results->file, &VARIABLES[id], slab, values, status)) {
                return false;
            }
        }
        results->records += slab.records;
    }
    return true;
}

bool results_sync(Results *results, Status *status)
{
    return write_waiting(results, status) && dataset_sync(results->file, status);
}

bool results_close(Results *results, Status *status)
{
    if (results->file && status_ok(status)) {
        write_waiting(results, status);
    }
    dataset_close(results->file, status);
    free(results->cells);
    free(results->series);
    *results = (Results){0};
    return status_ok(status);
}

/* The attribute n_steps is put after the last record and the closing profiles. */
bool results_are_finished(Dataset *file, Status *status)
{
    const Slab last = {.record = dataset_records(file) - 1, .records = 1};
    double t_final;
    double steps;
    double last_time;
    double last_step;
    return last.record >= 0 && dataset_get_reals(file, "t_final", &t_final, 1) &&
           dataset_get_reals(file, "n_steps", &steps, 1) &&
           dataset_read(file, &VARIABLES[VAR_TIME], last, &last_time, status) &&
           dataset_read(file, &VARIABLES[VAR_STEP], last, &last_step, status) &&
           last_time == t_final && last_step == steps;
}
