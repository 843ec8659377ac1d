/* A claim on a name, which ends with the process however that ends. Nothing here is collective.
 *
 * Some file systems have no locks, or locks that other nodes do not see. So a holder that goes on
 * to write also signs the lock file, and looks for its signature before it touches a file by name.
 * Of two that both believe that they hold the lock, the later one keeps it. */
#ifndef AMERTA_IO_LOCK_H
#define AMERTA_IO_LOCK_H

#include "io/files.h"

/* Starts as {0}. */
typedef struct {
    bool held;
    int descriptor;
    Path path;
    Signature signature; /* empty until it is in the file */
} Lock;

typedef enum { LOCK_TAKEN, LOCK_BUSY, LOCK_UNSUPPORTED, LOCK_FAILED } LockResult;

/* Waits up to `patience` seconds. Only LOCK_FAILED sets the status. */
LockResult lock_take(Lock *lock, const char *path, double patience, Status *status);

bool lock_sign(Lock *lock, Status *status);

/* Whether the file has been signed by another, or removed, since lock_sign. */
bool lock_is_lost(const Lock *lock);

void lock_release(Lock *lock);

#endif
