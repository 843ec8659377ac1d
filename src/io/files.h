/* Plain files and folders, from one rank. Nothing here is collective. */
#ifndef AMERTA_IO_FILES_H
#define AMERTA_IO_FILES_H

#include <limits.h>
#include <stdint.h>

#include "base/status.h"

/* A path that did not fit is too long for the system too, which then says so. */
typedef struct {
    char text[PATH_MAX + 1];
} Path;

/* FOLDER/NAMESUFFIX */
Path path_in(const char *folder, const char *name, const char *suffix);

bool file_exists(const char *path);
int64_t file_size(const char *path); /* -1 if there is no such file */

/* Creates the folder and its parents, if need be. */
bool folder_make(const char *path, Status *status);

/* Bytes free for this user where `path` is or would be; INFINITY if unknown. */
double folder_free_bytes(const char *path);

/* Writes beside the file and renames, so that a failure leaves the old content. */
bool file_replace(const char *path, const char *content, Status *status);

/* Appends `rows`, after `header` if the file is new or empty. Safe among concurrent programs, and
 * a failure leaves no part of a row. */
bool file_append(const char *path, const char *header, const char *rows, Status *status);

/* Makes `from` durable, then puts it in the place of `to` in one step. */
bool file_commit(const char *from, const char *to, Status *status);

bool file_flush(const char *path, Status *status); /* to the disk itself */
bool file_truncate(const char *path, int64_t bytes, Status *status);
bool file_remove(const char *path, Status *status); /* fine if there is none */

/* Sets disk space aside for the file to grow by `bytes`, without changing its size; on a file
 * system that cannot, checks that so much is free. What is not used is given back by the second. */
bool file_reserve(const char *path, double bytes, Status *status);
void file_release_reserve(const char *path);

/* A name for a file that the netCDF libraries take for nothing but a path. They read what precedes
 * a colon as a driver or a protocol, and a backslash as a slash; so a path with such marks is
 * reached through a descriptor, which stays open until alias_close. */
typedef struct {
    Path path;
    int descriptor; /* -1 for none */
} Alias;

Alias alias_open(const char *path);
void alias_close(Alias *alias);

/* A claim on a name that ends with the process, however that ends. Starts as {0}. */
typedef struct {
    bool held;
    int descriptor;
    Path path;
} Lock;

typedef enum { LOCK_TAKEN, LOCK_BUSY, LOCK_UNSUPPORTED, LOCK_FAILED } LockResult;

/* Waits up to `patience` seconds. Only LOCK_FAILED sets the status. */
LockResult lock_take(Lock *lock, const char *path, double patience, Status *status);
void lock_release(Lock *lock);

#endif
