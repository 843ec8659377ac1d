#include "io/dataset.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "io/backend.h"
#include "io/files.h"

enum {
    MOST_CELLS_PER_CALL = 1 << 27, /* MPI-IO counts the bytes of a request in an int */
    METADATA_BYTES = 1 << 18,      /* headers, indices and the chunks of the time series */
};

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

static void check(Dataset *dataset, int result, Status *status)
{
    if (result != 0) {
        const bool writing = dataset->file.writable;
        dataset->broken |= writing;
        status_record(status, writing ? STATUS_FAILED : STATUS_BAD_INPUT, "cannot %s %s: %s%s",
                      writing ? "write" : "read", dataset->path.data,
                      dataset->backend->explain(result),
                      writing ? " (is the disk or quota full?)" : "; the file may be damaged");
    }
}

static Dataset *discard(Dataset *dataset)
{
    if (dataset) {
        alias_close(&dataset->alias);
        text_free(&dataset->path);
        free(dataset);
    }
    return NULL;
}

/* Open MPI's OMPIO, from 4.1, sieves scattered requests: it reads, patches and rewrites the whole
 * span, and so undoes at random what another rank wrote within it. It takes this setting when the
 * process opens its first file. */
static void forbid_data_sieving(void)
{
    setenv("OMPI_MCA_fbtl_posix_write_datasieving", "0", 0);
    setenv("OMPI_MCA_fbtl_posix_read_datasieving", "0", 0);
}

static Dataset *new_dataset(const Team *team, const char *path, bool writable, Status *status)
{
    forbid_data_sieving();
    Dataset *dataset = allocate(1, sizeof *dataset, status);
    if (dataset) {
        *dataset = (Dataset){.team = team,
                             .file = {.writable = writable, .ranks = team->size},
                             .alias = alias_open(path)};
        text_add(&dataset->path, "%s", path);
        text_complete(&dataset->path, status);
    }
    return team_agree(team, status) ? dataset : discard(dataset);
}

static const Backend *backend_of(FileFormat format)
{
    return format == FORMAT_PNETCDF ? &PNETCDF_BACKEND : &NETCDF4_BACKEND;
}

/* Secures disk space for `records` records in all. */
static bool secure_space(Dataset *dataset, int64_t records, Status *status)
{
    const int64_t batch = dataset->file.layout.batch > 0 ? dataset->file.layout.batch : 1;
    const int64_t goal = (records + batch - 1) / batch * batch;
    const double data =
        (double)(goal - dataset->secured_records) * dataset->record_bytes + dataset->fixed_bytes;
    if (team_leads(dataset->team) && status_ok(status)) {
        file_reserve(dataset->path.data, 1.01 * data + METADATA_BYTES, status);
    }
    if (!team_agree(dataset->team, status)) {
        return false;
    }
    dataset->secured_records = goal;
    return true;
}

/* A node may remember for a while that there was no such file. Opening its folder ends that. */
static void require_visible(const char *path, const char *start, Status *status)
{
    enum { TRIES = 30, PAUSE_MICROSECONDS = 100000 };
    for (int tries = 0; tries < TRIES; tries++) {
        if (file_starts_with(path, start)) {
            return;
        }
        usleep(PAUSE_MICROSECONDS);
        folders_refresh(path);
    }
    char node[MPI_MAX_PROCESSOR_NAME] = "";
    MPI_Get_processor_name(node, &(int){0});
    status_record(status, STATUS_FAILED,
                  "the node %s does not see the same %s as rank 0; use a folder on a file system "
                  "that all the nodes share",
                  node, path);
}

/* Makes the file with plain calls, whose errors are clear and leave nothing half open. A signature
 * in it shows that every rank has the same one, and not a namesake on a disk of its own. */
static bool prepare_file(const Team *team, const char *path, Status *status)
{
    Signature signature = signature_new();
    const bool made = team_leads(team) && file_remove(path, status) &&
                      file_append(path, "", signature.text, status);
    if (made) {
        file_reserve(path, METADATA_BYTES, status);
    }
    if (team_agree(team, status) && team_broadcast(team, &signature, sizeof signature, status)) {
        require_visible(path, signature.text, status);
    }
    if (!team_agree(team, status) && made) {
        file_remove(path, status);
    }
    return status_ok(status);
}

Dataset *dataset_create(const Team *team, const char *path, Layout layout, Status *status)
{
    if (!prepare_file(team, path, status)) {
        return NULL;
    }
    Dataset *dataset = new_dataset(team, path, true, status);
    if (!dataset) {
        return NULL;
    }
    dataset->backend = backend_of(layout.format);
    dataset->file.layout = layout;
    dataset->nx = layout.nx;
    check(dataset, dataset->backend->create(&dataset->file, team->comm, dataset->alias.path.text),
          status);
    return team_agree(team, status) ? dataset : discard(dataset);
}

static void put(Dataset *dataset, int variable, const char *name, AttributeType type, size_t count,
                const void *values, Status *status)
{
    if (status_ok(status)) {
        check(dataset,
              dataset->backend->put_attribute(&dataset->file, variable, name, type, count, values),
              status);
    }
}

static void put_text(Dataset *dataset, int variable, const char *name, const char *text,
                     Status *status)
{
    if (text) {
        put(dataset, variable, name, ATTRIBUTE_TEXT, strlen(text), text, status);
    }
}

static void count_bytes(Dataset *dataset, Shape shape)
{
    const double bytes = sizeof(double) * (shape & ALONG_X ? (double)dataset->nx : 1);
    *(shape & ALONG_TIME ? &dataset->record_bytes : &dataset->fixed_bytes) += bytes;
}

/* The library's number for the variable, or -1. */
static int find(Dataset *dataset, const Variable *variable)
{
    BackendFile *file = &dataset->file;
    int id = -1;
    int count = 0;
    int axes[MOST_AXES] = {0};
    if (dataset->backend->find_variable(file, variable->name, &id, &count, axes) != 0 ||
        count != (variable->shape == ALONG_BOTH ? 2 : 1)) {
        return -1;
    }
    const bool time_first = !(variable->shape & ALONG_TIME) || axes[0] == file->time_axis;
    const bool x_last = !(variable->shape & ALONG_X) || axes[count - 1] == file->x_axis;
    return time_first && x_last ? id : -1;
}

static void describe(Dataset *dataset, int id, const Variable *variable, unsigned features,
                     Status *status)
{
    put_text(dataset, id, "long_name", variable->long_name, status);
    put_text(dataset, id, "units", variable_units(variable, features), status);
    put_text(dataset, id, "standard_name", variable->standard_name, status);
    put_text(dataset, id, "axis", variable->axis, status);
    if (variable->has_gaps) {
        put(dataset, id, "_FillValue", ATTRIBUTE_REAL, 1, &FILL_VALUE, status);
    }
}

void dataset_define(Dataset *dataset, const Variable *variable, unsigned features, Status *status)
{
    int id = 0;
    if (status_ok(status)) {
        check(dataset,
              dataset->backend->define(&dataset->file, variable->name, variable->shape, &id),
              status);
    }
    describe(dataset, id, variable, features, status);
    count_bytes(dataset, variable->shape);
}

void dataset_define_list(Dataset *dataset, const Variable *variable, int64_t length, Status *status)
{
    int id = 0;
    if (status_ok(status)) {
        check(dataset,
              dataset->backend->define_list(&dataset->file, variable->name, variable->dimension,
                                            length, &id),
              status);
    }
    describe(dataset, id, variable, 0, status);
    dataset->fixed_bytes += sizeof(double) * (double)length;
}

void dataset_put_variable_text(Dataset *dataset, const Variable *variable, const char *name,
                               const char *text, Status *status)
{
    const int id = find(dataset, variable);
    if (id < 0) {
        status_record(status, STATUS_FAILED, "%s lacks the variable %s", dataset->path.data,
                      variable->name);
    }
    put_text(dataset, id, name, text, status);
}

bool dataset_end_definitions(Dataset *dataset, Status *status)
{
    if (!secure_space(dataset, 0, status)) {
        return false;
    }
    check(dataset, dataset->backend->end_definitions(&dataset->file), status);
    return team_agree(dataset->team, status);
}

void dataset_put_text(Dataset *dataset, const char *name, const char *text, Status *status)
{
    put_text(dataset, GLOBAL, name, text, status);
}

void dataset_put_reals(Dataset *dataset, const char *name, const double *values, size_t count,
                       Status *status)
{
    put(dataset, GLOBAL, name, ATTRIBUTE_REAL, count, values, status);
}

void dataset_put_real(Dataset *dataset, const char *name, double value, Status *status)
{
    dataset_put_reals(dataset, name, &value, 1, status);
}

void dataset_put_int(Dataset *dataset, const char *name, int value, Status *status)
{
    put(dataset, GLOBAL, name, ATTRIBUTE_INT, 1, &(double){value}, status);
}

void dataset_put_int64(Dataset *dataset, const char *name, int64_t value, Status *status)
{
    put(dataset, GLOBAL, name, ATTRIBUTE_INT64, 1, &(double){(double)value}, status);
}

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
            count_bytes(dataset, VARIABLES[id].shape);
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
    Dataset *dataset = new_dataset(team, path, writable, status);
    if (!dataset || !team_broadcast(team, &format, sizeof format, status)) {
        return discard(dataset);
    }
    dataset->backend = backend_of(format);
    check(dataset, dataset->backend->open(&dataset->file, team->comm, dataset->alias.path.text),
          status);
    if (!team_agree(team, status)) {
        return discard(dataset);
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

int dataset_version(const Dataset *dataset)
{
    return dataset->version;
}

int64_t dataset_nx(const Dataset *dataset)
{
    return dataset->nx;
}

int64_t dataset_records(const Dataset *dataset)
{
    return dataset->records;
}

bool dataset_has(Dataset *dataset, const Variable *variable)
{
    return find(dataset, variable) >= 0;
}

size_t dataset_get_reals(Dataset *dataset, const char *name, double *values, size_t room)
{
    size_t count = 0;
    const bool found =
        dataset->backend->attribute_length(&dataset->file, name, &count) == 0 && count <= room &&
        dataset->backend->get_attribute(&dataset->file, name, ATTRIBUTE_REAL, values) == 0;
    return found ? count : 0;
}

char *dataset_get_text(Dataset *dataset, const char *name)
{
    size_t count = 0;
    if (dataset->backend->attribute_length(&dataset->file, name, &count) != 0) {
        return NULL;
    }
    char *text = calloc(count + 1, 1);
    if (text && dataset->backend->get_attribute(&dataset->file, name, ATTRIBUTE_TEXT, text) != 0) {
        free(text);
        return NULL;
    }
    return text;
}

/* An empty part starts at 0, for the libraries check its start all the same. */
static Block block_of(Shape shape, Slab slab)
{
    const int64_t cell = slab.cells > 0 ? slab.cell : 0;
    if (!(shape & ALONG_TIME)) {
        return (Block){1, {cell}, {slab.cells}};
    }
    return (Block){shape == ALONG_BOTH ? 2 : 1, {slab.record, cell}, {slab.records, slab.cells}};
}

/* Writes `from` or reads `into`. A slab too large for one request has a single record. */
static bool transfer(Dataset *dataset, const Variable *variable, Slab slab, const double *from,
                     double *into, Status *status)
{
    const int id = find(dataset, variable);
    if (id < 0) {
        return status_fail(status, STATUS_BAD_INPUT, "%s lacks the variable %s", dataset->path.data,
                           variable->name);
    }
    double most_cells = 1;
    if (dataset->nx > MOST_CELLS_PER_CALL && (variable->shape & ALONG_X)) {
        most_cells = (double)slab.cells;
        team_max(dataset->team, &most_cells, 1, status);
    }
    for (int64_t done = 0; done < (int64_t)most_cells && status_ok(status);
         done += MOST_CELLS_PER_CALL) {
        const int64_t skipped = done < slab.cells ? done : slab.cells;
        Slab part = {slab.record, slab.records, slab.cell + skipped, slab.cells - skipped};
        part.cells = part.cells < MOST_CELLS_PER_CALL ? part.cells : MOST_CELLS_PER_CALL;
        const Block block = block_of(variable->shape, part);
        check(dataset,
              from ? dataset->backend->write(&dataset->file, id, &block, from + skipped)
                   : dataset->backend->read(&dataset->file, id, &block, into + skipped),
              status);
        team_agree(dataset->team, status);
    }
    return status_ok(status);
}

bool dataset_write(Dataset *dataset, const Variable *variable, Slab slab, const double *values,
                   Status *status)
{
    const int64_t records = variable->shape & ALONG_TIME ? slab.record + slab.records : 0;
    if (records > dataset->secured_records && !secure_space(dataset, records, status)) {
        return false;
    }
    dataset->records = records > dataset->records ? records : dataset->records;
    if (variable->shape == ALONG_TIME && !team_leads(dataset->team)) {
        slab.records = 0; /* all ranks have the same values */
    }
    return transfer(dataset, variable, slab, values, NULL, status);
}

bool dataset_read(Dataset *dataset, const Variable *variable, Slab slab, double *values,
                  Status *status)
{
    return transfer(dataset, variable, slab, NULL, values, status);
}

bool dataset_sync(Dataset *dataset, Status *status)
{
    check(dataset, dataset->backend->sync(&dataset->file), status);
    return team_agree(dataset->team, status);
}

int64_t dataset_bytes(const Dataset *dataset, Status *status)
{
    int64_t bytes = file_size(dataset->path.data);
    return team_reduce(dataset->team, &bytes, 1, MPI_INT64_T, MPI_MAX, status) ? bytes : -1;
}

bool dataset_close(Dataset *dataset, Status *status)
{
    if (!dataset) {
        return status_ok(status);
    }
    int broken = dataset->broken;
    if (!status->stranded && team_reduce(dataset->team, &broken, 1, MPI_INT, MPI_MAX, status)) {
        if (broken) {
            status->stranded = true;
        } else {
            check(dataset, dataset->backend->close(&dataset->file), status);
            team_agree(dataset->team, status);
        }
    }
    if (dataset->file.writable && status_ok(status) && !status->stranded) {
        const int64_t bytes = dataset_bytes(dataset, status);
        if (team_leads(dataset->team)) {
            file_release_reserve(dataset->path.data, bytes);
        }
    }
    discard(dataset);
    return status_ok(status);
}
