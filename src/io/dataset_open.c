/* Opening a Dataset, and checking that the file is one of ours and whole. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "io/dataset.h"
#include "io/handle.h"

static FileFormat detect_format(const char *path, Status *status)
{
    char magic[4] = {0};
    FILE *file = fopen(path, "rb");
    if (!file || (fread(magic, sizeof magic, 1, file) != 1 && ferror(file))) {
        status_record(status, STATUS_BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
    } else if (memcmp(magic, "CDF", 3) != 0 && memcmp(magic, "\211HDF", 4) != 0) {
        status_record(status, STATUS_BAD_INPUT, "%s is not a NetCDF file", path);
    }
    if (file) {
        fclose(file);
    }
    return magic[0] == 'C' ? FORMAT_PNETCDF : FORMAT_NETCDF4;
}

/* Past the end of a CDF-5 file the library reads zeros. A killed run may lack its last record. */
static void check_length(const Dataset *dataset, Status *status)
{
    const double least =
        dataset->fixed_bytes + (double)(dataset->records - 1) * dataset->record_bytes;
    if (dataset->backend == &PNETCDF_BACKEND && !dataset->file.writable && dataset->records > 0 &&
        (double)file_size(dataset->path.data) < least) {
        status_record(status, STATUS_BAD_INPUT, "%s is damaged: it has been cut short",
                      dataset->path.data);
    }
}

static void inspect(Dataset *dataset, Status *status)
{
    BackendFile *file = &dataset->file;
    const char *path = dataset->path.data;
    double version = 0;
    if (dataset->backend->find_axis(file, "time", &file->time_axis, &dataset->records) != 0 ||
        dataset->backend->find_axis(file, "x", &file->x_axis, &dataset->nx) != 0) {
        status_record(status, STATUS_BAD_INPUT,
                      "%s was not written by amerta: it lacks the dimensions time and x", path);
    } else if (dataset_get_reals(dataset, "format_version", &version, 1) &&
               version > FORMAT_VERSION) {
        status_record(status, STATUS_BAD_INPUT,
                      "%s has format_version %g and this release reads up to %d; use a later one",
                      path, version, FORMAT_VERSION);
    }
    dataset->version = version >= 1 && version <= FORMAT_VERSION ? (int)version : 0;
    for (VariableId id = 0; id < VARIABLE_COUNT && status_ok(status); id++) {
        if (VARIABLES[id].shape != ALONG_LIST && dataset_has(dataset, &VARIABLES[id])) {
            handle_count_bytes(dataset, VARIABLES[id].shape);
        }
    }
    check_length(dataset, status);
}

static Dataset *open_dataset(const Team *team, const char *path, bool writable, Status *status)
{
    FileFormat format = team_leads(team) ? detect_format(path, status) : FORMAT_NETCDF4;
    if (team_agree(team, status)) {
        require_visible(path, "", status);
    }
    Dataset *dataset = handle_new(team, path, writable, status);
    if (!dataset || !team_broadcast(team, &format, sizeof format, status)) {
        return handle_free(dataset);
    }
    dataset->backend = backend_of(format);
    handle_check(dataset,
                 dataset->backend->open(&dataset->file, team->comm, dataset->alias.path.text),
                 status);
    if (!team_agree(team, status)) {
        return handle_free(dataset);
    }
    inspect(dataset, status);
    if (!team_agree(team, status)) {
        dataset_close(dataset, status);
        return NULL;
    }
    return dataset;
}

Dataset *dataset_open(const Team *team, const char *path, Status *status)
{
    return open_dataset(team, path, false, status);
}

Dataset *dataset_reopen(const Team *team, const char *path, int64_t records, Status *status)
{
    if (team_leads(team)) {
        pnetcdf_keep_records(path, records, status);
    }
    Dataset *dataset = open_dataset(team, path, true, status);
    if (dataset) {
        dataset->secured_records = dataset->records;
    }
    return dataset;
}
