#include "parallel/shared_files.h"

#include <errno.h>
#include <stdlib.h>

static int read_for_all(void *context, const char *path, size_t limit, char **bytes, size_t *count)
{
    const Team *team = context;
    struct {
        size_t count;
        int error;
    } found = {0};
    char *content = NULL;
    if (team_leads(team)) {
        const FileSource local = local_files();
        found.error = local.read(local.context, path, limit, &content, &found.count);
    }
    Status status = {0};
    if (team_broadcast(team, &found, sizeof found, &status) && found.error != 0) {
        return found.error;
    }
    if (!team_leads(team)) {
        content = allocate(found.count + 1, 1, &status);
    }
    if (!team_agree(team, &status) || !team_broadcast(team, content, found.count, &status)) {
        free(content);
        return status.stranded ? EIO : ENOMEM;
    }
    *bytes = content;
    *count = found.count;
    return 0;
}

FileSource shared_files(const Team *team)
{
    return (FileSource){read_for_all, (void *)team};
}
