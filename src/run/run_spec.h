/* What a run is, and what its files are called. Read-only once made, and nothing is collective. */
#ifndef AMERTA_RUN_RUN_SPEC_H
#define AMERTA_RUN_RUN_SPEC_H

#include "base/text.h"
#include "case/case.h"
#include "io/files.h"
#include "parallel/team.h"

static const char RESULT_SUFFIX[] = ".nc";
static const char PARTIAL_SUFFIX[] = ".partial.nc";
static const char GAUGES_PARTIAL_SUFFIX[] = "_gauges.partial.csv";
static const char LOG_SUFFIX[] = ".log";
static const char CHECKPOINT_SUFFIX[] = ".checkpoint.nc";

typedef struct {
    const Case *c;
    const Team *team;
    bool is_level;    /* of a sweep */
    Text identity;    /* what a checkpoint or a result must share with the run to be its own */
    Text description; /* the whole resolved case, for people */
} RunSpec;

/* Borrows the case and the team. Needs run_spec_free even if it fails. */
bool run_spec_init(RunSpec *spec, const Case *c, const Team *team, bool is_level, Status *status);
void run_spec_free(RunSpec *spec);

/* NAME and a suffix in the output folder. A level's NAME has its grid size. */
Path run_path(const Case *c, bool is_level, const char *suffix);

static inline Path run_file(const RunSpec *spec, const char *suffix)
{
    return run_path(spec->c, spec->is_level, suffix);
}

/* Whether the release that stored files of that format_version solved this case by another scheme.
 */
bool scheme_has_changed(const Case *c, int version);

#endif
