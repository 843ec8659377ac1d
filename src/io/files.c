#include "io/files.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <time.h>
#include <unistd.h>

enum { NEW_FILE_MODE = 0666, NEW_FOLDER_MODE = 0777 }; /* less the umask */

static bool fail(const char *action, const char *path, Status *status)
{
    return status_fail(status, STATUS_FAILED, "cannot %s %s: %s", action, path, strerror(errno));
}

Path path_in(const char *folder, const char *name, const char *suffix)
{
    const size_t length = strlen(folder);
    const char *slash = length == 0 || folder[length - 1] == '/' ? "" : "/";
    Path path;
    snprintf(path.text, sizeof path.text, "%s%s%s%s", folder, slash, name, suffix);
    return path;
}

/* Shortens a path to its folder. False if it is "." or "/" already. */
static bool to_parent(Path *path)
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

int64_t file_size(const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0 ? facts.st_size : -1;
}

bool file_exists(const char *path)
{
    return file_size(path) >= 0;
}

bool folder_make(const char *path, Status *status)
{
    Path whole = path_in(path, "", "");
    for (char *end = whole.text + 1; *whole.text && (end = strchr(end, '/')); end++) {
        *end = '\0';
        if (!file_exists(whole.text) && mkdir(whole.text, NEW_FOLDER_MODE) != 0 &&
            errno != EEXIST) {
            return fail("create the folder", whole.text, status);
        }
        *end = '/';
    }
    return access(whole.text, W_OK | X_OK) == 0 || fail("write in the folder", path, status);
}

double folder_free_bytes(const char *path)
{
    Path nearest = path_in("", path, "");
    struct statvfs disk;
    while (statvfs(nearest.text, &disk) != 0) {
        if (!to_parent(&nearest)) {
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
        fail("write", path, status);
    }
    return (close(descriptor) == 0 || fail("write", path, status)) && written;
}

bool file_replace(const char *path, const char *content, Status *status)
{
    char suffix[32];
    snprintf(suffix, sizeof suffix, ".%lx.tmp", (unsigned long)getpid());
    const Path draft = path_in("", path, suffix);
    const int descriptor = open(draft.text, O_WRONLY | O_CREAT | O_TRUNC, NEW_FILE_MODE);
    if (descriptor < 0) {
        return fail("create", path, status);
    }
    if (close_written(descriptor, write_all(descriptor, content), path, status) &&
        (rename(draft.text, path) == 0 || fail("replace", path, status))) {
        return true;
    }
    unlink(draft.text);
    return false;
}

bool file_append(const char *path, const char *header, const char *rows, Status *status)
{
    const int descriptor = open(path, O_RDWR | O_CREAT | O_APPEND, NEW_FILE_MODE);
    if (descriptor < 0) {
        return fail("write", path, status);
    }
    /* Where the file system has no locks, O_APPEND is the only guard. */
    while (flock(descriptor, LOCK_EX) != 0 && errno == EINTR) {
    }
    const off_t size = lseek(descriptor, 0, SEEK_END);
    char last = '\n';
    const bool unended = size > 0 && pread(descriptor, &last, 1, size - 1) == 1 && last != '\n';
    const char *lead = size == 0 ? header : unended ? "\n" : "";
    const bool written = write_all(descriptor, lead) && write_all(descriptor, rows);
    if (!written) {
        fail("write", path, status);
        if (size >= 0 && ftruncate(descriptor, size) != 0) {
            fail("restore", path, status);
        }
    }
    return close_written(descriptor, written, path, status);
}

bool file_flush(const char *path, Status *status)
{
    const int descriptor = open(path, O_RDONLY);
    if (descriptor < 0) {
        return fail("open", path, status);
    }
    return close_written(descriptor, fsync(descriptor) == 0 || errno == EINVAL, path, status);
}

bool file_commit(const char *from, const char *to, Status *status)
{
    return file_flush(from, status) && (rename(from, to) == 0 || fail("replace", to, status));
}

bool file_truncate(const char *path, int64_t bytes, Status *status)
{
    return truncate(path, bytes) == 0 || fail("shorten", path, status);
}

bool file_remove(const char *path, Status *status)
{
    return unlink(path) == 0 || errno == ENOENT || fail("remove", path, status);
}

/* Returns 0 or an errno value. */
static int allocate_beyond_end(int descriptor, double bytes)
{
#ifdef FALLOC_FL_KEEP_SIZE
    const off_t end = lseek(descriptor, 0, SEEK_END);
    int result;
    do {
        result = fallocate(descriptor, FALLOC_FL_KEEP_SIZE, end, (off_t)bytes);
    } while (result != 0 && errno == EINTR);
    return result == 0 ? 0 : errno;
#else
    return descriptor >= 0 && bytes >= 0 ? EOPNOTSUPP : EINVAL;
#endif
}

/* ulimit -f, which space that is only set aside does not count towards. */
static bool passes_size_limit(const char *path, double bytes)
{
    struct rlimit limit;
    return getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY &&
           (double)file_size(path) + bytes > (double)limit.rlim_cur;
}

bool file_reserve(const char *path, double bytes, Status *status)
{
    const int descriptor = open(path, O_WRONLY);
    if (descriptor < 0) {
        return fail("write", path, status);
    }
    int error = passes_size_limit(path, bytes) ? EFBIG : allocate_beyond_end(descriptor, bytes);
    if (error != 0 && error != ENOSPC && error != EDQUOT && error != EFBIG) {
        error = folder_free_bytes(path) < bytes ? ENOSPC : 0;
    }
    errno = error;
    return close_written(descriptor, error == 0, path, status);
}

void file_release_reserve(const char *path)
{
    Status harmless = {0}; /* at worst the space stays set aside until the file is removed */
    file_truncate(path, file_size(path), &harmless);
}

Alias alias_open(const char *path)
{
    static const char MARKS[] = ":\\";
    Alias alias = {path_in("", path, ""), -1};
    if (strpbrk(path, MARKS)) {
        /* Through the folder, if that is enough: a file being created is first removed. */
        const char *name = strrchr(path, '/');
        const bool by_folder = name && !strpbrk(name, MARKS);
        Path target = alias.path;
        if (by_folder) {
            to_parent(&target);
        }
        alias.descriptor = open(target.text, O_RDONLY | O_CLOEXEC);
        snprintf(alias.path.text, sizeof alias.path.text, "/dev/fd/%d%s", alias.descriptor,
                 by_folder ? name : "");
    }
    return alias;
}

void alias_close(Alias *alias)
{
    if (alias->descriptor >= 0) {
        close(alias->descriptor);
        alias->descriptor = -1;
    }
}

static LockResult try_lock(Lock *lock, Status *status)
{
    lock->descriptor = open(lock->path.text, O_RDWR | O_CREAT | O_CLOEXEC, NEW_FILE_MODE);
    if (lock->descriptor < 0) {
        fail("create", lock->path.text, status);
        return LOCK_FAILED;
    }
    LockResult result = LOCK_TAKEN;
    struct stat locked;
    struct stat named;
    if (flock(lock->descriptor, LOCK_EX | LOCK_NB) != 0) {
        result = errno == EWOULDBLOCK ? LOCK_BUSY : LOCK_UNSUPPORTED;
    } else if (fstat(lock->descriptor, &locked) != 0 || stat(lock->path.text, &named) != 0 ||
               locked.st_ino != named.st_ino) {
        result = LOCK_BUSY; /* the last holder removed the file between our open and our lock */
    }
    lock->held = result != LOCK_BUSY;
    if (!lock->held) {
        close(lock->descriptor);
    }
    return result;
}

LockResult lock_take(Lock *lock, const char *path, double patience, Status *status)
{
    enum { TRIES_PER_SECOND = 20 };
    lock->path = path_in("", path, "");
    LockResult result = try_lock(lock, status);
    for (int tries = 0; result == LOCK_BUSY && tries < patience * TRIES_PER_SECOND; tries++) {
        nanosleep(&(struct timespec){.tv_nsec = 1000000000 / TRIES_PER_SECOND}, NULL);
        result = try_lock(lock, status);
    }
    return result;
}

void lock_release(Lock *lock)
{
    if (lock->held) {
        unlink(lock->path.text);
        close(lock->descriptor);
        lock->held = false;
    }
}
