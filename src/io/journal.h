/* A file of numbered records of doubles, which ranks write at any time and in any order. The netCDF
 * libraries cannot do that and survive a kill.
 *
 * Lines of text at its start say what it belongs to. Each record has a place of its own, in whole
 * pages, and a checksum. So a record is either whole or counts as missing. */
#ifndef AMERTA_IO_JOURNAL_H
#define AMERTA_IO_JOURNAL_H

#include "io/files.h"
#include "parallel/team.h"

/* Starts as {0}. */
typedef struct {
    bool is_open;
    int descriptor;
    Path path;
    int64_t length;       /* the doubles of a record */
    int64_t start, pitch; /* bytes: to the first record, and from each to the next */
} Journal;

/* The identity with which the file was made, to free(); or NULL if it is missing or no journal. One
 * of a later format_version is STATUS_BAD_INPUT. Not collective. */
char *journal_identity(const char *path, int *version, Status *status);

/* Collective. Opens the file, which has this identity; or, if `afresh`, replaces it by an empty
 * one. */
bool journal_open(Journal *journal, const Team *team, const char *path, const char *identity,
                  int version, int64_t length, bool afresh, Status *status);

/* Collective. Lets every rank read what all have written. */
bool journal_share(Journal *journal, const Team *team, Status *status);

/* The rest are not collective. */

void journal_close(Journal *journal);

/* The values from `first` on, in one record. */
typedef struct {
    int64_t record, first, count;
} JournalPart;

/* Adds to `checksum`. Once all parts are written, the sum of theirs seals the record. */
bool journal_put(const Journal *journal, JournalPart part, const double *values, uint64_t *checksum,
                 Status *status);
bool journal_seal(const Journal *journal, int64_t record, uint64_t checksum, Status *status);

/* Makes this rank's writes survive the loss of its node. */
bool journal_flush(const Journal *journal, Status *status);

/* Reads all of a record to see whether it is whole. Also false after a failure. */
bool journal_holds(const Journal *journal, int64_t record, Status *status);

bool journal_get(const Journal *journal, JournalPart part, double *values, Status *status);

#endif
