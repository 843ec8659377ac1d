#include "io/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* Runs of release 1.0.0 hold a flock, which a local disk keeps apart from fcntl's locks. NFS makes
 * the two one, so this one is only tried, and not kept. */
static bool has_flock(int descriptor)
{
    const bool busy = flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    flock(descriptor, LOCK_UN);
    return busy;
}

static LockResult lock_descriptor(int descriptor)
{
    if (has_flock(descriptor)) {
        return LOCK_BUSY;
    }
    if (descriptor_lock(descriptor, false)) {
        return LOCK_TAKEN;
    }
    return errno == EAGAIN || errno == EACCES ? LOCK_BUSY : LOCK_UNSUPPORTED;
}

static LockResult try_lock(Lock *lock, Status *status)
{
    lock->descriptor = open(lock->path.text, O_RDWR | O_CREAT | O_CLOEXEC, NEW_FILE_MODE);
    if (lock->descriptor < 0) {
        file_fail("create", lock->path.text, status);
        return LOCK_FAILED;
    }
    LockResult result = lock_descriptor(lock->descriptor);
    struct stat locked;
    struct stat named;
    if (result == LOCK_TAKEN &&
        (fstat(lock->descriptor, &locked) != 0 || stat(lock->path.text, &named) != 0 ||
         locked.st_ino != named.st_ino)) {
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

bool lock_sign(Lock *lock, Status *status)
{
    const Signature signature = signature_new();
    const size_t length = strlen(signature.text);
    if (pwrite(lock->descriptor, signature.text, length, 0) != (ssize_t)length) {
        return file_fail("write", lock->path.text, status);
    }
    lock->signature = signature;
    return fsync(lock->descriptor) == 0 || errno == EINVAL ||
           file_fail("write", lock->path.text, status);
}

bool lock_is_lost(const Lock *lock)
{
    if (!lock->signature.text[0]) {
        return false;
    }
    /* A passing fault of the file system is no sign of a rival. */
    errno = 0;
    return !file_starts_with(lock->path.text, lock->signature.text) &&
           (errno == 0 || errno == ENOENT);
}

void lock_release(Lock *lock)
{
    if (lock->held) {
        if (lock->signature.text[0] ? !lock_is_lost(lock) : file_size(lock->path.text) == 0) {
            unlink(lock->path.text);
        }
        close(lock->descriptor);
        lock->held = false;
    }
}
