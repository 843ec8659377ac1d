#include "io/journal.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/hash.h"
#include "io/handle.h"

/* Nodes that write within one page of a file on NFS may undo each other's work. */
enum { PAGE_BYTES = 4096 };

/* The first line ends with a signature, which tells the file from a namesake on another disk. The
 * identity follows the second line, and zeros follow that. */
static const char TITLE[] = "amerta-mpi journal ";
static const char VERSION[] = "format_version = ";
enum { FIRST_LINE_BYTES = sizeof TITLE - 1 + sizeof(Signature) };

static int64_t whole_pages(int64_t bytes)
{
    return (bytes + PAGE_BYTES - 1) / PAGE_BYTES * PAGE_BYTES;
}

/* All the text at the start of the file, to free(); or NULL. */
static char *read_heading(const char *path)
{
    FILE *file = file_starts_with(path, TITLE) ? fopen(path, "rb") : NULL;
    if (!file) {
        return NULL;
    }
    char *heading = NULL;
    size_t room = 0;
    const ssize_t length = getdelim(&heading, &room, '\0', file);
    fclose(file);
    if (length <= FIRST_LINE_BYTES ||
        strncmp(heading + FIRST_LINE_BYTES, VERSION, strlen(VERSION)) != 0) {
        free(heading);
        return NULL;
    }
    return heading;
}

char *journal_identity(const char *path, int *version, Status *status)
{
    char *heading = read_heading(path);
    if (!heading) {
        return NULL;
    }
    char *rest;
    const long stated = strtol(heading + FIRST_LINE_BYTES + strlen(VERSION), &rest, 10);
    *version = stated > 0 && stated <= FORMAT_VERSION ? (int)stated : 0;
    if (stated > FORMAT_VERSION) {
        status_record(status, STATUS_BAD_INPUT,
                      "%s has format_version %ld and this release reads up to %d; use a later one",
                      path, stated, FORMAT_VERSION);
    }
    rest += *rest == '\n';
    return memmove(heading, rest, strlen(rest) + 1);
}

static bool create(const char *path, const char *identity, int version, Status *status)
{
    Text heading = {0};
    text_add(&heading, "%s%s\n%s%d\n%s", TITLE, signature_new().text, VERSION, version, identity);
    const bool made = text_complete(&heading, status) && file_replace(path, heading.data, status) &&
                      file_flush(path, status);
    text_free(&heading);
    return made;
}

static bool open_descriptor(Journal *journal, Status *status)
{
    journal->descriptor = open(journal->path.text, O_RDWR | O_CLOEXEC);
    journal->is_open = journal->descriptor >= 0;
    return journal->is_open || file_fail("open", journal->path.text, status);
}

bool journal_open(Journal *journal, const Team *team, const char *path, const char *identity,
                  int version, int64_t length, bool afresh, Status *status)
{
    struct {
        char first_line[FIRST_LINE_BYTES + 1];
        int64_t bytes;
    } found = {0};
    if (team_leads(team) && (!afresh || create(path, identity, version, status))) {
        char *heading = read_heading(path);
        if (heading) {
            memcpy(found.first_line, heading, FIRST_LINE_BYTES);
            found.bytes = (int64_t)strlen(heading) + 1;
        } else {
            file_fail("read", path, status);
        }
        free(heading);
    }
    if (!team_agree(team, status) || !team_broadcast(team, &found, sizeof found, status)) {
        return false;
    }
    *journal = (Journal){.path = path_in("", path, ""),
                         .length = length,
                         .start = whole_pages(found.bytes),
                         .pitch = whole_pages((1 + length) * (int64_t)sizeof(double))};
    require_visible(path, found.first_line, status);
    if (status_ok(status)) {
        open_descriptor(journal, status);
    }
    return team_agree(team, status);
}

void journal_close(Journal *journal)
{
    if (journal->is_open) {
        close(journal->descriptor);
        journal->is_open = false;
    }
}

bool journal_flush(const Journal *journal, Status *status)
{
    return fdatasync(journal->descriptor) == 0 || errno == EINVAL ||
           file_fail("write", journal->path.text, status);
}

/* A node looks for others' writes when it opens a file. */
bool journal_share(Journal *journal, const Team *team, Status *status)
{
    journal_flush(journal, status);
    journal_close(journal);
    if (team_agree_patiently(team, status)) {
        open_descriptor(journal, status);
    }
    return team_agree(team, status);
}

enum { SEAL = -1 }; /* the checksum stands before a record's first value */

static off_t place_of(const Journal *journal, int64_t record, int64_t first)
{
    return journal->start + record * journal->pitch + (first - SEAL) * (int64_t)sizeof(double);
}

static bool write_at(const Journal *journal, off_t place, const void *bytes, size_t count,
                     Status *status)
{
    for (size_t done = 0; done < count;) {
        const ssize_t written = pwrite(journal->descriptor, (const char *)bytes + done,
                                       count - done, place + (off_t)done);
        if (written < 0 && errno != EINTR) {
            return file_fail("write", journal->path.text, status);
        }
        done += written > 0 ? (size_t)written : 0;
    }
    return true;
}

/* False without a failure if the file ends too soon. */
static bool read_at(const Journal *journal, off_t place, void *bytes, size_t count, Status *status)
{
    for (size_t done = 0; done < count;) {
        const ssize_t got =
            pread(journal->descriptor, (char *)bytes + done, count - done, place + (off_t)done);
        if (got == 0 || (got < 0 && errno != EINTR)) {
            return got < 0 && file_fail("read", journal->path.text, status);
        }
        done += got > 0 ? (size_t)got : 0;
    }
    return true;
}

static uint64_t checksum_of(const Journal *journal, JournalPart part, const double *values)
{
    return hash_doubles(values, (size_t)part.count,
                        (uint64_t)(part.record * journal->length + part.first));
}

bool journal_put(const Journal *journal, JournalPart part, const double *values, uint64_t *checksum,
                 Status *status)
{
    *checksum += checksum_of(journal, part, values);
    return write_at(journal, place_of(journal, part.record, part.first), values,
                    (size_t)part.count * sizeof *values, status);
}

bool journal_seal(const Journal *journal, int64_t record, uint64_t checksum, Status *status)
{
    return write_at(journal, place_of(journal, record, SEAL), &checksum, sizeof checksum, status);
}

bool journal_holds(const Journal *journal, int64_t record, Status *status)
{
    enum { AT_ONCE = 8192 };
    double values[AT_ONCE];
    uint64_t rest = 0;
    if (!read_at(journal, place_of(journal, record, SEAL), &rest, sizeof rest, status) ||
        rest == 0) {
        return false;
    }
    for (int64_t first = 0; first < journal->length; first += AT_ONCE) {
        const int64_t left = journal->length - first;
        const JournalPart part = {record, first, left < AT_ONCE ? left : AT_ONCE};
        if (!read_at(journal, place_of(journal, record, first), values,
                     (size_t)part.count * sizeof *values, status)) {
            return false;
        }
        rest -= checksum_of(journal, part, values);
    }
    return rest == 0;
}

bool journal_get(const Journal *journal, JournalPart part, double *values, Status *status)
{
    return read_at(journal, place_of(journal, part.record, part.first), values,
                   (size_t)part.count * sizeof *values, status) ||
           status_fail(status, STATUS_FAILED, "%s has been cut short", journal->path.text);
}
