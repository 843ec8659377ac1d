#include "io/checkpoint.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "io/files.h"

static Variable variable_of(const CheckpointItem *item)
{
    return (Variable){.name = item->name, .shape = ALONG_X};
}

static Slab slab_of(const Checkpoint *checkpoint)
{
    return (Slab){.cell = checkpoint->partition.first, .cells = checkpoint->partition.count};
}

static Word hexadecimal(uint64_t value)
{
    Word word;
    snprintf(word.text, sizeof word.text, "%016" PRIx64, value);
    return word;
}

static bool find_checksum(const Checkpoint *checkpoint, int version, Word *checksum, Status *status)
{
    const Partition own = checkpoint->partition;
    uint64_t sum = 0;
    for (size_t k = 0; k < checkpoint->item_count; k++) {
        const CheckpointItem *item = &checkpoint->items[k];
        const uint64_t place = hash_string(item->name);
        if (item->since_version > version || item->is_optional) {
            continue;
        }
        if (item->count == 0) {
            sum += hash_doubles(item->values, (size_t)own.count, place + (uint64_t)own.first);
        } else if (team_leads(checkpoint->team)) {
            sum += hash_doubles(item->values, item->count, place);
        }
    }
    const bool summed = team_reduce(checkpoint->team, &sum, 1, MPI_UINT64_T, MPI_SUM, status);
    *checksum = hexadecimal(sum);
    return summed;
}

static void write_items(const Checkpoint *checkpoint, Dataset *file, Status *status)
{
    Word checksum;
    if (!find_checksum(checkpoint, FORMAT_VERSION, &checksum, status)) {
        return;
    }
    dataset_put_int(file, "format_version", FORMAT_VERSION, status);
    dataset_put_text(file, "amerta_version", AMERTA_VERSION, status);
    dataset_put_text(file, "case", checkpoint->description, status);
    dataset_put_text(file, "case_identity", checkpoint->identity, status);
    dataset_put_text(file, "case_checksum", hexadecimal(hash_string(checkpoint->identity)).text,
                     status);
    dataset_put_text(file, "checksum", checksum.text, status);
    for (size_t k = 0; k < checkpoint->item_count; k++) {
        const CheckpointItem *item = &checkpoint->items[k];
        const Variable variable = variable_of(item);
        if (item->count == 0) {
            dataset_define(file, &variable, 0, status);
        } else {
            dataset_put_reals(file, item->name, item->values, item->count, status);
        }
    }
    dataset_end_definitions(file, status);
    for (size_t k = 0; k < checkpoint->item_count && status_ok(status); k++) {
        const CheckpointItem *item = &checkpoint->items[k];
        const Variable variable = variable_of(item);
        if (item->count == 0) {
            dataset_write(file, &variable, slab_of(checkpoint), item->values, status);
        }
    }
    if (status_ok(status)) {
        dataset_sync(file, status);
    }
}

bool checkpoint_write(const Checkpoint *checkpoint, const char *draft, const char *path,
                      Status *status)
{
    const FileLayout layout = {.format = FORMAT_PNETCDF, .nx = checkpoint->partition.nx};
    Dataset *file = dataset_create(checkpoint->team, draft, layout, status);
    if (file) {
        write_items(checkpoint, file, status);
    }
    dataset_close(file, status);
    if (team_leads(checkpoint->team) && !(status_ok(status) && file_commit(draft, path, status))) {
        file_remove(draft, status);
    }
    return team_agree(checkpoint->team, status);
}

static bool damaged(const char *path, Status *status)
{
    return status_fail(status, STATUS_BAD_INPUT,
                       "%s is damaged: it does not match its checksum. Restore it, or remove it to "
                       "start from the beginning",
                       path);
}

static bool attribute_is(Dataset *file, const char *name, const char *expected)
{
    char *stored = dataset_get_text(file, name);
    const bool same = stored && strcmp(stored, expected) == 0;
    free(stored);
    return same;
}

static bool check_case(const Checkpoint *checkpoint, Dataset *file, const char *path,
                       Status *status)
{
    char *identity = dataset_get_text(file, "case_identity");
    Text differences = {0};
    if (!identity ||
        !attribute_is(file, "case_checksum", hexadecimal(hash_string(identity)).text)) {
        damaged(path, status);
    } else if (!case_identities_match(identity, checkpoint->identity, &differences)) {
        status_record(
            status, STATUS_BAD_INPUT,
            "%s is from another case:\n%sRestore those settings, or run without --restart "
            "to start from the beginning",
            path, text_string(&differences));
    }
    free(identity);
    text_free(&differences);
    return team_agree(checkpoint->team, status);
}

static bool read_item(const Checkpoint *checkpoint, CheckpointItem *item, Dataset *file,
                      Status *status)
{
    if (item->is_optional) {
        memset(item->values, 0, item->count * sizeof *item->values);
        dataset_get_reals(file, item->name, item->values, item->count);
        return true;
    }
    if (item->since_version > dataset_version(file)) {
        const size_t count = item->count > 0 ? item->count : (size_t)checkpoint->partition.count;
        for (size_t i = 0; i < count; i++) {
            item->values[i] = NAN;
        }
        return true;
    }
    if (item->count == 0) {
        const Variable variable = variable_of(item);
        return dataset_read(file, &variable, slab_of(checkpoint), item->values, status);
    }
    const size_t least = item->least_count > 0 ? item->least_count : item->count;
    const size_t stored = dataset_get_reals(file, item->name, item->values, item->count);
    if (stored < least) {
        return false;
    }
    item->count = stored; /* the checksum covers only these */
    return true;
}

static bool read_items(const Checkpoint *checkpoint, Dataset *file, const char *path,
                       Status *status)
{
    const int version = dataset_version(file);
    bool whole = version > 0 && dataset_nx(file) == checkpoint->partition.nx;
    for (size_t k = 0; k < checkpoint->item_count && whole; k++) {
        whole = read_item(checkpoint, &checkpoint->items[k], file, status);
    }
    Word checksum;
    return (whole && find_checksum(checkpoint, version, &checksum, status) &&
            attribute_is(file, "checksum", checksum.text)) ||
           damaged(path, status);
}

bool checkpoint_read(const Checkpoint *checkpoint, const char *path, Status *status)
{
    Dataset *file = dataset_open(checkpoint->team, path, status);
    if (file && check_case(checkpoint, file, path, status)) {
        read_items(checkpoint, file, path, status);
    }
    return dataset_close(file, status);
}

bool checkpoint_require_file(const char *path, int64_t bytes, Status *status)
{
    return file_size(path) >= bytes ||
           status_fail(status, STATUS_BAD_INPUT,
                       "the checkpoint needs %s, which is missing or cut short. Restore it, or run "
                       "without --restart to start from the beginning",
                       path);
}
