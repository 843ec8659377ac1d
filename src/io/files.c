#include "io/files.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <time.h>
#include <unistd.h>

#include "base/hash.h"

bool file_fail(const char *action, const char *path, Status *status)
{
    return status_fail(status, STATUS_FAILED, "cannot %s %s: %s", action, path, strerror(errno));
}

Path path_in(const char *folder, const char *name, const char *suffix)
{
    const size_t length = strlen(folder);
    const char *slash = length == 0 || folder[length - 1] == '/' ? "" : "/";
    Path path;
    return snprintf(path.text, sizeof path.text, "%s%s%s%s", folder, slash, name, suffix) < 0
               ? (Path){0}
               : path;
}

const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool path_to_parent(Path *path)
{
    if (strcmp(path->text, ".") == 0 || strcmp(path->text, "/") == 0) {
        return false;
    }
    char *slash = strrchr(path->text, '/');
    if (slash) {
        slash[slash == path->text] = '\0';
    } else {
        *path = path_in("", ".", "");
    }
    return true;
}

Signature signature_new(void)
{
    char host[HOST_NAME_MAX + 1] = "";
    gethostname(host, HOST_NAME_MAX);
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    const double facts[] = {getpid(), (double)now.tv_sec, (double)now.tv_nsec};
    Signature signature;
    snprintf(signature.text, sizeof signature.text, "%016" PRIx64,
             hash_doubles(facts, COUNT_OF(facts), hash_string(host)));
    return signature;
}

bool files_are_one(const char *path, const char *other)
{
    struct stat first, second;
    return stat(path, &first) == 0 && stat(other, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

bool file_exists(const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0;
}

bool file_starts_with(const char *path, const char *text)
{
    FILE *file = fopen(path, "rbe");
    if (!file) {
        return false;
    }
    while (*text && getc(file) == (unsigned char)*text) {
        text++;
    }
    fclose(file);
    return !*text;
}

/* NFS answers stat from its cache for up to a minute, but asks the server when a file is opened. */
int64_t file_size(const char *path)
{
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0) {
        return -1;
    }
    const off_t size = lseek(descriptor, 0, SEEK_END);
    close(descriptor);
    return size;
}

bool folder_make(const char *path, Status *status)
{
    Path whole = path_in(path, "", "");
    for (char *end = whole.text + 1; *whole.text && (end = strchr(end, '/')); end++) {
        *end = '\0';
        if (!file_exists(whole.text) && mkdir(whole.text, NEW_FOLDER_MODE) != 0 &&
            errno != EEXIST) {
            return file_fail("create the folder", whole.text, status);
        }
        *end = '/';
    }
    return access(whole.text, W_OK | X_OK) == 0 || file_fail("write in the folder", path, status);
}

void folders_refresh(const char *path)
{
    for (Path folder = path_in("", path, ""); path_to_parent(&folder);) {
        const int descriptor = open(folder.text, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
        if (descriptor >= 0) {
            close(descriptor);
        }
    }
}

double folder_free_bytes(const char *path)
{
    Path nearest = path_in("", path, "");
    struct statvfs disk;
    while (statvfs(nearest.text, &disk) != 0) {
        if (!path_to_parent(&nearest)) {
            return INFINITY;
        }
    }
    return disk.f_blocks > 0 ? (double)disk.f_bavail * (double)disk.f_frsize : INFINITY;
}

static bool write_all(int descriptor, const char *text)
{
    for (size_t left = strlen(text); left > 0;) {
        const ssize_t written = write(descriptor, text, left);
        if (written < 0 && errno != EINTR) {
            return false;
        }
        text += written > 0 ? written : 0;
        left -= written > 0 ? (size_t)written : 0;
    }
    return true;
}

/* Network file systems may report a failed write only now. */
static bool close_written(int descriptor, bool written, const char *path, Status *status)
{
    if (!written) {
        file_fail("write", path, status);
    }
    return (close(descriptor) == 0 || file_fail("write", path, status)) && written;
}

bool file_replace(const char *path, const char *content, Status *status)
{
    Path folder = path_in("", path, "");
    path_to_parent(&folder); /* the file's own name may leave no room for an ending */
    const Path draft = path_in(folder.text, signature_new().text, ".tmp");
    const int descriptor = open(draft.text, O_WRONLY | O_CREAT | O_EXCL, NEW_FILE_MODE);
    if (descriptor < 0) {
        return file_fail("create", path, status);
    }
    if (close_written(descriptor, write_all(descriptor, content), path, status) &&
        (rename(draft.text, path) == 0 || file_fail("replace", path, status))) {
        return true;
    }
    unlink(draft.text);
    return false;
}

bool file_append(const char *path, const char *header, const char *rows, Status *status)
{
    const int descriptor = open(path, O_RDWR | O_CREAT | O_APPEND, NEW_FILE_MODE);
    if (descriptor < 0) {
        return file_fail("write", path, status);
    }
    /* Without the lock O_APPEND is the only guard, and the size may be out of date at once. */
    const bool locked = descriptor_lock(descriptor, true);
    const off_t size = lseek(descriptor, 0, SEEK_END);
    char last = '\n';
    const bool unended = size > 0 && pread(descriptor, &last, 1, size - 1) == 1 && last != '\n';
    const char *lead = size == 0 ? header : unended ? "\n" : "";
    const bool written = write_all(descriptor, lead) && write_all(descriptor, rows);
    if (!written) {
        file_fail("write", path, status);
        if (locked && size >= 0 && ftruncate(descriptor, size) != 0) {
            file_fail("restore", path, status);
        }
    }
    return close_written(descriptor, written, path, status);
}

bool file_flush(const char *path, Status *status)
{
    const int descriptor = open(path, O_RDONLY);
    if (descriptor < 0) {
        return file_fail("open", path, status);
    }
    return close_written(descriptor, fsync(descriptor) == 0 || errno == EINVAL, path, status);
}

bool file_commit(const char *from, const char *to, Status *status)
{
    return file_flush(from, status) && (rename(from, to) == 0 || file_fail("replace", to, status));
}

bool file_truncate(const char *path, int64_t bytes, Status *status)
{
    return truncate(path, bytes) == 0 || file_fail("shorten", path, status);
}

bool file_remove(const char *path, Status *status)
{
    return unlink(path) == 0 || errno == ENOENT || file_fail("remove", path, status);
}

bool descriptor_lock(int descriptor, bool wait)
{
    /* Unlike a process's lock, this one outlasts the closing of another descriptor of the file. */
    struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    int result;
    do {
        result = fcntl(descriptor, wait ? F_OFD_SETLKW : F_OFD_SETLK, &whole);
    } while (result != 0 && errno == EINTR);
    return result == 0;
}
