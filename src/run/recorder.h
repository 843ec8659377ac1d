/* Takes the records and the gauge samples of a run when they fall due, and writes them. Functions
 * are collective unless they say otherwise. */
#ifndef AMERTA_RUN_RECORDER_H
#define AMERTA_RUN_RECORDER_H

#include "analysis/observed.h"
#include "analysis/section_water.h"
#include "io/checkpoint.h"
#include "io/results.h"
#include "run/gauge_peaks.h"
#include "run/gauges.h"
#include "run/level_jumps.h"
#include "run/log.h"
#include "run/oscillation.h"
#include "run/preflight.h"
#include "run/run_spec.h"
#include "run/tally.h"
#include "solver/solver.h"

/* What a run is to other runs. All may be zero. */
typedef struct {
    bool is_member;      /* of an ensemble */
    int version;         /* of that ensemble's format; 0 for the present one */
    IntactFlood *intact; /* as in a GaugeWatch */
} RunRole;

/* Others may read it; only the functions below change it. */
typedef struct {
    const RunSpec *spec;
    Solver *solver;
    Log *log;
    Schedule schedule;
    int version; /* of the result: that of the release that began it; 0 until it starts or resumes
                  */
    unsigned features;
    bool stores_records; /* in a file; if not, they are only measured */
    Tally tally;
    Results results;
    Gauges gauges;
    GaugePeaks peaks;
    Observed observed;
    SectionWater *sections; /* at t_final; NULL before that, and without a survey */
    LevelJumps jumps;       /* likewise, for the map */
    Oscillation oscillation;
    LateRise rise; /* judged at t_final if it has `depths` */
    RunRole role;
    struct {
        double version, records, stores_records, gauge_bytes, every, record_ticks, gauge_ticks,
            observed_taken;
    } stored; /* the counts, as the doubles that a checkpoint holds */
} Recorder;

/* Borrows the spec, the solver and the log. Touches no file. */
bool recorder_init(Recorder *recorder, const RunSpec *spec, const Plan *plan, Solver *solver,
                   Log *log, bool stores_records, RunRole role, Status *status);

/* Gives each gauge sample to `taker` as well; or instead, if it is not to go `to_file`. Call it
 * before recorder_start. Not collective. */
void recorder_share_samples(Recorder *recorder, GaugeTaker *taker, void *context, bool to_file);

/* Also after a failure, and on a recorder that is still {0}. What was recorded stays readable. */
void recorder_free(Recorder *recorder, Status *status);

bool recorder_start(Recorder *recorder, Status *status); /* new files, with t = 0 in them */

/* Whether a record or a sample falls before the end of the next step. Not collective. */
bool recorder_is_due(const Recorder *recorder);
bool recorder_take_due(Recorder *recorder,
                       Status *status); /* all that is due at the first such time */

bool recorder_before_step(Recorder *recorder, Status *status);
bool recorder_after_step(Recorder *recorder, Status *status);
bool recorder_sync(Recorder *recorder, Status *status);

/* Completes and closes the files, at t_final or at a stop. They keep their partial names. At
 * t_final it also completes the peaks and the observations, and gives the closing warnings. */
bool recorder_finish(Recorder *recorder, const double seconds[PHASES], Status *status);

/* As solver_snapshot, with what only the recorder knows. Not collective. */
void recorder_snapshot(const Recorder *recorder, Snapshot *snapshot);

/* Lists what a checkpoint must hold of the recorder, to be written or read, and returns how many
 * items that is. Not collective. */
enum { RECORDER_MOST_ITEMS = 32 };
size_t recorder_stored_state(Recorder *recorder, CheckpointItem items[RECORDER_MOST_ITEMS]);

/* Takes up those items once they are read, and checks that the gauge file is whole. Changes no
 * file. */
bool recorder_restore(Recorder *recorder, Status *status);

/* In place of recorder_start, after recorder_restore. The records so far are copied from `archive`
 * to a new file; without one, the partial result is opened again. */
bool recorder_resume(Recorder *recorder, Dataset *archive, Status *status);

FileLayout recorder_layout(const Recorder *recorder, FileFormat format); /* not collective */

#endif
