#include "run/leftovers.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "io/results.h"
#include "run/log.h"
#include "run/output_tables.h"
#include "run/stored_peaks.h"

typedef enum { NO_CASE, THIS_CASE, ANOTHER_CASE } Owner;

typedef struct {
    Owner owner;
    int version;
    bool is_finished; /* as a result */
} Found;

/* Examines a result or a checkpoint. A file that cannot be opened belongs to no run. */
static Found examine(const RunSpec *spec, const char *path, Status *status)
{
    Status attempt = {0};
    Found found = {NO_CASE, 0, false};
    Dataset *file = dataset_open(spec->team, path, &attempt);
    if (file) {
        char *stored = dataset_get_text(file, "case_identity");
        if (stored) {
            found.owner =
                strcmp(stored, text_string(&spec->identity)) == 0 ? THIS_CASE : ANOTHER_CASE;
        }
        free(stored);
        found.version = dataset_version(file);
        found.is_finished = results_are_finished(file, &attempt);
    }
    dataset_close(file, &attempt);
    if (attempt.stranded) {
        *status = attempt;
    }
    return status_ok(&attempt) ? found : (Found){NO_CASE, 0, false};
}

bool leftovers_hold_result(const RunSpec *spec, const char *path, Status *status)
{
    const Found found = examine(spec, path, status);
    return found.owner == THIS_CASE && found.is_finished;
}

Word finished_line(const RunSpec *spec)
{
    Word line;
    snprintf(line.text, sizeof line.text, "finished case %016" PRIx64,
             hash_string(text_string(&spec->identity)));
    return line;
}

bool log_says_finished(const RunSpec *spec)
{
    return log_ends_with(run_file(spec, LOG_SUFFIX).text, finished_line(spec).text);
}

/* A sweep always restarts, so it has to replace what it cannot use. A level that went on from
 * version 1 would be half of each channel scheme, and its error would belong to neither. */
static const char *level_objection(const RunSpec *spec, const char *checkpoint, Status *status)
{
    const Found found = examine(spec, checkpoint, status);
    if (found.owner == ANOTHER_CASE) {
        return "another case had left";
    }
    return found.owner == THIS_CASE && scheme_has_changed(spec->c, found.version)
               ? "an earlier channel scheme had computed"
               : NULL;
}

/* The thresholds are no part of a case's identity, but its peaks state them. */
static bool thresholds_have_changed(const RunSpec *spec)
{
    const Case *c = spec->c;
    const StoredPeaks table = stored_peaks_read(run_file(spec, TABLE_SUFFIX[TABLE_PEAKS]).text);
    double *stored = calloc(c->gauge_count + 1, sizeof *stored);
    bool changed = false;
    if (stored && stored_peaks_column(table, c, "threshold", stored)) {
        for (size_t k = 0; k < c->gauge_count; k++) {
            changed |= !case_threshold_is(c, k, stored[k]);
        }
    }
    free(stored);
    free(table.bytes);
    return changed;
}

bool leftovers_find(const RunSpec *spec, bool restart, Leftovers *leftovers, Status *status)
{
    const Case *c = spec->c;
    const Path checkpoint = run_file(spec, CHECKPOINT_SUFFIX);
    const bool has_result = restart && c->save_netcdf &&
                            leftovers_hold_result(spec, run_file(spec, RESULT_SUFFIX).text, status);
    const char *objection = !restart         ? "--restart would have gone on from"
                            : spec->is_level ? level_objection(spec, checkpoint.text, status)
                                             : NULL;
    *leftovers = (Leftovers){FROM_BEGINNING, NULL};
    if (team_leads(spec->team)) {
        const bool has_checkpoint = file_exists(checkpoint.text);
        const bool can_resume = has_checkpoint && !objection;
        const bool under_way = can_resume && file_exists(run_file(spec, PARTIAL_SUFFIX).text);
        const bool finished =
            c->save_netcdf ? has_result && !under_way : restart && log_says_finished(spec);
        leftovers->start = finished && !thresholds_have_changed(spec) ? ALREADY_FINISHED
                           : can_resume                               ? FROM_CHECKPOINT
                                                                      : FROM_BEGINNING;
        leftovers->passed_over = has_checkpoint ? objection : NULL;
    }
    return status_ok(status) &&
           team_broadcast(spec->team, &leftovers->start, sizeof leftovers->start, status);
}
