/* The checkpoint file: named numbers and arrays, the case that they belong to, and checksums. It is
 * CDF-5, and does not depend on the partition. Writing and reading are collective. */
#ifndef AMERTA_IO_CHECKPOINT_H
#define AMERTA_IO_CHECKPOINT_H

#include "io/dataset.h"
#include "parallel/partition.h"

/* Numbers that are the same on all ranks, or, if `count` is 0, this rank's cells of an array. */
typedef struct {
    const char *name;
    double *values;
    size_t count;
    /* If this is not 0, the numbers are a list that may grow from release to release, and an older
     * file may hold as few as this. */
    size_t least_count;
    int since_version; /* the first format_version that has it */
    /* The numbers are zeros if the file lacks them. They are left out of the checksum, so that a
     * release that does not know them can read the file; so no result may depend on them. */
    bool is_optional;
} CheckpointItem;

typedef struct {
    const Team *team;
    Partition partition;
    const char *identity;    /* see case_identity */
    const char *description; /* the whole resolved case, for people */
    CheckpointItem *items;
    size_t item_count;
} Checkpoint;

/* Writes `draft`, and puts it in the place of `path` only once it is whole on the disk. */
bool checkpoint_write(const Checkpoint *checkpoint, const char *draft, const char *path,
                      Status *status);

/* Fills the items; with NAN, those that are younger than the file's format_version. If the file
 * holds only the start of a list that may grow, the item's `count` is lowered to match, and the
 * rest of its values stay as they were. A file that is damaged, or from another case, is
 * STATUS_BAD_INPUT. */
bool checkpoint_read(const Checkpoint *checkpoint, const char *path, Status *status);

/* Fails unless a file that the checkpoint relies on has at least `bytes`. Not collective. */
bool checkpoint_require_file(const char *path, int64_t bytes, Status *status);

#endif
