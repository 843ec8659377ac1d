/* The state of a run in progress, and the parts that run.c is made of. Private to run/. Functions
 * are collective unless they say otherwise. */
#ifndef AMERTA_RUN_SESSION_H
#define AMERTA_RUN_SESSION_H

#include "io/results.h"
#include "run/gauges.h"
#include "run/run.h"
#include "run/schedule.h"
#include "run/time_limits.h"

static const char RESULT_SUFFIX[] = ".nc";
static const char PARTIAL_SUFFIX[] = ".partial.nc";
static const char CHECKPOINT_SUFFIX[] = ".checkpoint.nc";

typedef struct {
    const Case *c;
    const Team *team;
    RunOptions options;
    Text identity, description;
    Lock lock;
    Log log;
    Watch watch;
    Solver *solver;

    Schedule schedule;
    unsigned features;
    bool stores_records;
    int64_t records;
    Results results;
    Results archive; /* see restart.c */
    Gauges gauges;

    Baseline baseline;
    Measures latest; /* of the latest record */
    double max_mass_err_pct, max_residual;
    double earlier_seconds[PHASES]; /* of earlier attempts */
} Run;

static inline Path path_of(const Run *run, const char *suffix)
{
    return run_path(run->c, run->options.is_level, suffix);
}

/* recorder.c: records and gauge samples. */
bool recorder_create_file(Run *run, Status *status);
bool recorder_start(Run *run, Status *status);       /* those at t = 0 */
bool recorder_before_step(Run *run, Status *status); /* those that fall within the next step */
bool recorder_after_step(Run *run, Status *status);
bool recorder_sync(Run *run, Status *status);
bool recorder_finish(Run *run, const double seconds[PHASES], Status *status);
Layout recorder_layout(const Run *run, FileFormat format); /* not collective */

/* attributes.c: the global attributes of the result. Those of the outcome are put twice, first to
 * make room for them. */
void attributes_put_case(const Run *run, Status *status);
void attributes_put_outcome(const Run *run, const double seconds[PHASES], Status *status);

/* restart.c */
void restart_identity(const Case *c, bool is_level, Text *identity); /* not collective */
bool restart_save(Run *run, Status *status);
bool restart_load(Run *run, Status *status); /* changes no file */
bool restart_reopen_files(Run *run, Status *status);
bool restart_discard(Run *run, Status *status); /* on rank 0 alone */

/* metrics.c: the closing figures. */
bool metrics_seconds(const Run *run, double seconds[PHASES], Status *status);
bool metrics_write_csv(const Run *run, const double seconds[PHASES], Status *status); /* rank 0 */
void metrics_report(const Run *run, const double seconds[PHASES], Text *report);      /* local */

#endif
