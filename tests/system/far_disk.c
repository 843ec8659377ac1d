/* Preloaded into the program, this makes a local disk behave as a cluster's can. FAR_DISK names the
 * fault:
 *
 *   flock   flock succeeds for everyone, as it does for different nodes on GPFS
 *   locks   so do fcntl's locks, as on NFS mounted with local_lock
 *   sizes   rank 0 finds NetCDF files half as long as they are, as from NFS's cache */
#include <dlfcn.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/syscall.h>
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
    char link[64];
    char path[PATH_MAX] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
    return place > 0 && whence == SEEK_END && readlink(link, path, sizeof path - 1) > 0 &&
                   is_stale(path, __builtin_return_address(0))
               ? place / 2
               : place;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
