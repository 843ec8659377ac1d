#include "run/stale_files.h"

#include <stdlib.h>

/* How each table has begun in every release, and the figure that is drawn from it. */
static const struct {
    const char *start, *figure;
} TRACES[TABLES] = {
    [TABLE_METRICS] = {"scenario,case_type,nx,cfl_target,", NULL},
    [TABLE_GAUGES] = {"time,x,h,eta,u,discharge", "_gauges.png"},
    [TABLE_PEAKS] = {"name,x,arrival_time,peak_time,", NULL},
    [TABLE_OBSERVED] = {"x,quantity,count,bias,", NULL},
    [TABLE_POINTS] = {"time,x,quantity,observed,computed", "_observed.png"},
    [TABLE_SECTIONS] = {"river,reach,station,x,z,eta,discharge,", NULL},
    [TABLE_MAP] = {RUN_MAP_START, NULL},
};

static bool earlier_result_stays(const RunSpec *spec)
{
    return !spec->c->save_netcdf && file_exists(run_file(spec, RESULT_SUFFIX).text);
}

void stale_table_remove(const RunSpec *spec, TableId id, Log *log)
{
    const Path path = run_file(spec, TABLE_SUFFIX[id]);
    if (!file_starts_with(path.text, TRACES[id].start) || case_reads_file(spec->c, path.text) ||
        earlier_result_stays(spec)) {
        return;
    }
    Status attempt = {0};
    if (file_remove(path.text, &attempt) &&
        (!TRACES[id].figure || file_remove(run_file(spec, TRACES[id].figure).text, &attempt))) {
        log_say(log, LOG_NOTE, "Removed %s, which was an earlier run's.", path.text);
    } else {
        log_say(log, LOG_WARNING, "%s; it is an earlier run's, so remove it yourself",
                attempt.message);
    }
}

void ensemble_map_move_aside(const RunSpec *spec, Log *log)
{
    const Path from = run_file(spec, MAP_SUFFIX), to = run_file(spec, SECOND_MAP_SUFFIX);
    if (!file_starts_with(from.text, ENSEMBLE_MAP_START)) {
        return;
    }
    Status attempt = {0};
    if (file_commit(from.text, to.text, &attempt)) {
        log_say(log, LOG_NOTE, "The ensemble's map is now %s.", to.text);
    } else {
        log_say(log, LOG_WARNING, "%s; run the ensemble again for its map", attempt.message);
    }
}

static void warn_of_intact_result(const RunSpec *spec, Log *log)
{
    Case *intact = case_without_failure(spec->c, &(Status){0});
    const Path path = intact ? run_path(intact, spec->is_level, RESULT_SUFFIX) : (Path){0};
    if (intact && file_exists(path.text)) {
        log_say(log, LOG_WARNING,
                "%s and the files of its name are an earlier run's, as without_failure is false; "
                "remove them, or move them away",
                path.text);
    }
    free(intact);
}

void stale_result_warn(const RunSpec *spec, Log *log)
{
    if (!spec->c->without_failure) {
        warn_of_intact_result(spec, log);
    }
    if (earlier_result_stays(spec)) {
        log_say(log, LOG_WARNING,
                "%s is an earlier run's, as save_netcdf is false, but some files beside it are now "
                "this run's; remove it, or move it away",
                run_file(spec, RESULT_SUFFIX).text);
    }
}
