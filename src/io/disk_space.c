#include "io/disk_space.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

/* A trial writes no more than this, because one rank does it while all the others wait. */
static const double MOST_TRIAL_BYTES = 16 << 20;

static bool means_full(int error)
{
    return error == ENOSPC || error == EDQUOT || error == EFBIG;
}

/* Returns 0 or an errno value, as do the next two. */
static int allocate_space(int descriptor, bool keep_size, double bytes)
{
#ifdef FALLOC_FL_KEEP_SIZE
    const off_t end = lseek(descriptor, 0, SEEK_END);
    int result;
    do {
        result = fallocate(descriptor, keep_size ? FALLOC_FL_KEEP_SIZE : 0, end, (off_t)bytes);
    } while (result != 0 && errno == EINTR);
    return result == 0 ? 0 : errno;
#else
    (void)descriptor, (void)keep_size, (void)bytes;
    return EOPNOTSUPP;
#endif
}

/* A server may refuse the data only when they are flushed. */
static int write_filler(int descriptor, double bytes)
{
    static const char FILLER[1 << 16];
    for (int64_t left = (int64_t)(bytes < MOST_TRIAL_BYTES ? bytes : MOST_TRIAL_BYTES); left > 0;) {
        const ssize_t written = write(descriptor, FILLER, sizeof FILLER);
        if (written < 0 && errno != EINTR) {
            return errno;
        }
        left -= written > 0 ? written : 0;
    }
    return fsync(descriptor) == 0 ? 0 : errno;
}

/* The free space that a server reports says nothing of the user's quota. So a file of that size is
 * made beside `path`, with no name, and is gone when it is closed. */
static int try_space(const char *path, double bytes)
{
    Path folder = path_in("", path, "");
    path_to_parent(&folder);
    const Path trial = path_in(folder.text, signature_new().text, ".tmp");
    const int descriptor = open(trial.text, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, NEW_FILE_MODE);
    if (descriptor < 0) {
        return errno;
    }
    unlink(trial.text);
    int error = allocate_space(descriptor, false, bytes);
    if (error != 0 && !means_full(error)) {
        error = write_filler(descriptor, bytes);
    }
    close(descriptor);
    return error;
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
        return file_fail("write", path, status);
    }
    int error = passes_size_limit(path, bytes) ? EFBIG : allocate_space(descriptor, true, bytes);
    if (close(descriptor) != 0) { /* a network file system may report a failed write only now */
        return file_fail("write", path, status);
    }
    if (error != 0 && !means_full(error)) {
        error = folder_free_bytes(path) < bytes ? ENOSPC : try_space(path, bytes);
    }
    errno = error;
    return !means_full(error) || file_fail("write", path, status);
}

void file_release_reserve(const char *path, int64_t bytes)
{
    /* Whatever fails here, at worst the space stays set aside until the file is removed. */
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor >= 0) {
        char beyond;
        if (bytes > 0 && pread(descriptor, &beyond, 1, bytes) == 0) {
            file_truncate(path, bytes, &(Status){0});
        }
        close(descriptor);
    }
}
