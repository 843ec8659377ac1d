#include "io/handle.h"

#include <stdlib.h>
#include <unistd.h>

#include "io/disk_space.h"

void handle_check(Dataset *dataset, int result, Status *status)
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

Dataset *handle_free(Dataset *dataset)
{
    if (dataset) {
        alias_close(&dataset->alias);
        free(dataset->file.witnesses);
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

Dataset *handle_new(const Team *team, const char *path, bool writable, Status *status)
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
    return team_agree(team, status) ? dataset : handle_free(dataset);
}

const Backend *backend_of(FileFormat format)
{
    return format == FORMAT_PNETCDF ? &PNETCDF_BACKEND : &NETCDF4_BACKEND;
}

bool handle_secure_space(Dataset *dataset, int64_t records, Status *status)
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
void require_visible(const char *path, const char *start, Status *status)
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

void handle_count_bytes(Dataset *dataset, Shape shape)
{
    const double bytes = sizeof(double) * (shape & ALONG_X ? (double)dataset->nx : 1);
    *(shape & ALONG_TIME ? &dataset->record_bytes : &dataset->fixed_bytes) += bytes;
}

int handle_find(Dataset *dataset, const Variable *variable)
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
