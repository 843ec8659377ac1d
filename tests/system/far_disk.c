/* Preloaded into the program, this makes a local disk behave as a cluster's can. FAR_DISK names the
 * fault:
 *
 *   flock   flock succeeds for everyone, as it does for different nodes on GPFS
 *   locks   so do fcntl's locks, as on NFS mounted with local_lock
 *   sizes   rank 0 finds NetCDF files half as long as they are, as from NFS's cache
 *   quota   no space can be set aside, and the disk seems empty, as with a quota on NFS
 *   gap     a result's second megabyte is refused, as if another job then freed some space */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

static bool fault_is(const char *name)
{
    const char *fault = getenv("FAR_DISK");
    return fault && strcmp(fault, name) == 0;
}

static bool ends_with(const char *text, const char *ending)
{
    return strlen(text) >= strlen(ending) &&
           strcmp(text + strlen(text) - strlen(ending), ending) == 0;
}

/* The MPI library has ways of its own to be sure of a size, so only the program is misled. */
static bool is_stale(const char *path, const void *caller)
{
    const char *rank = getenv("OMPI_COMM_WORLD_RANK");
    Dl_info from;
    return fault_is("sizes") && (!rank || strcmp(rank, "0") == 0) && ends_with(path, ".nc") &&
           dladdr(caller, &from) && ends_with(from.dli_fname, "amerta-mpi");
}

static bool find_path(int descriptor, char path[PATH_MAX])
{
    char link[64];
    snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
    return readlink(link, path, PATH_MAX - 1) > 0;
}

static bool is_in_gap(int descriptor, off_t offset)
{
    char path[PATH_MAX] = "";
    const bool refused = fault_is("gap") && offset >> 20 == 1 && find_path(descriptor, path) &&
                         ends_with(path, ".partial.nc");
    errno = refused ? EDQUOT : errno;
    return refused;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's are reserved */
int flock(int descriptor, int operation)
{
    return fault_is("flock") || fault_is("locks") ? 0
                                                  : (int)syscall(SYS_flock, descriptor, operation);
}

int fcntl(int descriptor, int command, ...)
{
    va_list arguments;
    va_start(arguments, command);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    const bool locks = command == F_SETLK || command == F_SETLKW || command == F_OFD_SETLK ||
                       command == F_OFD_SETLKW;
    return locks && fault_is("locks") ? 0 : (int)syscall(SYS_fcntl, descriptor, command, argument);
}

int stat(const char *path, struct stat *facts)
{
    const int result = fstatat(AT_FDCWD, path, facts, 0);
    if (result == 0 && is_stale(path, __builtin_return_address(0))) {
        facts->st_size /= 2;
    }
    return result;
}

off_t lseek(int descriptor, off_t offset, int whence)
{
    const off_t place = syscall(SYS_lseek, descriptor, offset, whence);
    char path[PATH_MAX] = "";
    return place > 0 && whence == SEEK_END && find_path(descriptor, path) &&
                   is_stale(path, __builtin_return_address(0))
               ? place / 2
               : place;
}

int fallocate(int descriptor, int mode, off_t offset, off_t bytes)
{
    errno = EOPNOTSUPP;
    return fault_is("quota") ? -1 : (int)syscall(SYS_fallocate, descriptor, mode, offset, bytes);
}

int statvfs(const char *path, struct statvfs *disk)
{
    const int descriptor = open(path, O_PATH);
    const int result = fstatvfs(descriptor, disk);
    close(descriptor);
    if (result == 0 && fault_is("quota")) {
        disk->f_blocks = disk->f_bavail = 1 << 30;
    }
    return result;
}

ssize_t pwrite(int descriptor, const void *bytes, size_t count, off_t offset)
{
    return is_in_gap(descriptor, offset) ? -1
                                         : syscall(SYS_pwrite64, descriptor, bytes, count, offset);
}

ssize_t pwritev(int descriptor, const struct iovec *parts, int count, off_t offset)
{
    return is_in_gap(descriptor, offset)
               ? -1
               : syscall(SYS_pwritev, descriptor, parts, count, offset, 0);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
