/* Plain files and folders, from one rank. Nothing here is collective. docs/shared-file-systems.md
 * states what may be assumed of a file that another node has written. */
#ifndef AMERTA_IO_FILES_H
#define AMERTA_IO_FILES_H

#include <limits.h>
#include <stdint.h>

#include "base/status.h"

enum { NEW_FILE_MODE = 0666, NEW_FOLDER_MODE = 0777 }; /* less the umask */

/* A path that did not fit is too long for the system too, which then says so. */
typedef struct {
    char text[PATH_MAX + 1];
} Path;

/* FOLDER/NAMESUFFIX */
Path path_in(const char *folder, const char *name, const char *suffix);

/* The part of a path after its last slash. */
const char *base_name(const char *path);

/* Shortens a path to its folder. False if it is "." or "/" already. */
bool path_to_parent(Path *path);

/* Hexadecimal digits that no other call, in any process on any node, is likely to give. */
typedef struct {
    char text[17];
} Signature;

Signature signature_new(void);

bool file_exists(const char *path);
bool files_are_one(const char *path, const char *other); /* under any two names */
bool file_starts_with(const char *path, const char *text);

/* As this node sees it: what other nodes have written may be missing. -1 if there is no such file.
 */
int64_t file_size(const char *path);

/* Records "cannot ACTION PATH" with the reason in errno, and returns false. */
bool file_fail(const char *action, const char *path, Status *status);

/* Creates the folder and its parents, if need be. */
bool folder_make(const char *path, Status *status);

/* Has this node look again at the folders above `path`, whose contents it may have cached. */
void folders_refresh(const char *path);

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

/* Takes the lock of a whole file, which goes when the descriptor is closed. It is fcntl's kind, for
 * GPFS and others keep a flock to one node. On a failure, errno says why. */
bool descriptor_lock(int descriptor, bool wait);

#endif
