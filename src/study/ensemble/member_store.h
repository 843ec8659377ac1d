/* Where the finished members lie. Those of this attempt, and of attempts that were stopped, are in
 * the journal. Those of a finished ensemble that is now extended stay in its netCDF file, until a
 * new one takes its place. Functions are collective. */
#ifndef AMERTA_STUDY_ENSEMBLE_MEMBER_STORE_H
#define AMERTA_STUDY_ENSEMBLE_MEMBER_STORE_H

#include "io/dataset.h"
#include "io/journal.h"
#include "study/ensemble/ensemble_plan.h"

typedef enum { HELD_NOWHERE, HELD_IN_EARLIER_FILE, HELD_IN_JOURNAL } Holder;

/* Starts as {0}. Its arrays have an entry for each member, and are the same on every rank. */
typedef struct {
    const EnsemblePlan *plan;
    Journal journal;
    Dataset *earlier; /* or NULL */
    int64_t earlier_members;
    unsigned char *holders; /* of Holder */
    MemberFigures *figures;
    int64_t missing; /* the members that are held nowhere */
} MemberStore;

/* Finds the members that need not be run again. The journal of another ensemble is replaced; but
 * with `restart` that is refused, and nothing is changed. Call the next two even if this fails. */
bool store_open(MemberStore *store, EnsemblePlan *plan, bool restart, Log *log, Status *status);
bool store_close_files(MemberStore *store, Status *status); /* may be repeated */
void store_free(MemberStore *store);

/* Takes in the members that have been written to the journal since. */
bool store_refresh(MemberStore *store, Status *status);

/* Some columns of one row of an item. Each rank has its own, which may have no columns. */
typedef struct {
    const RecordItem *item;
    int64_t row, first, columns;
} ItemStrip;

/* The strip as a part of the item's netCDF variable, in so many entries of its first axis. */
Block strip_block(ItemStrip strip, int64_t entries);

/* Reads the strip of every member, one member after another. */
bool store_read(const MemberStore *store, ItemStrip strip, double *values, Status *status);

#endif
