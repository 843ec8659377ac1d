#include "io/alias.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* Open MPI adds endings to a path, and puts the working folder before it, in buffers of 256 bytes.
 * So long a path leaves room for those, and for a descriptor in place of the folder. */
enum { MOST_LIBRARY_BYTES = 228 };

static bool suits_libraries(const char *path, size_t lead)
{
    return !strpbrk(path, ":\\") && lead + strlen(path) <= MOST_LIBRARY_BYTES;
}

static size_t working_folder_bytes(void)
{
    Path folder;
    return getcwd(folder.text, sizeof folder.text) ? strlen(folder.text) : PATH_MAX;
}

Alias alias_open(const char *path)
{
    Alias alias = {path_in("", path, ""), -1};
    if (!suits_libraries(path, path[0] == '/' ? 0 : working_folder_bytes())) {
        /* Through the folder, if that is enough: a file being created is first removed. */
        const char *name = base_name(path);
        const bool by_folder = suits_libraries(name, 0);
        Path target = alias.path;
        if (by_folder) {
            path_to_parent(&target);
        }
        alias.descriptor = open(target.text, O_RDONLY | O_CLOEXEC);
        snprintf(alias.path.text, sizeof alias.path.text, "/dev/fd/%d%s%s", alias.descriptor,
                 by_folder ? "/" : "", by_folder ? name : "");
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
