/* What a checkpoint holds, and how the records made before it are kept safe.
 *
 * Records already in a CDF-5 file survive a kill at any moment, for later writes only append. A
 * NetCDF-4 file has indices that a kill can tear. So at each checkpoint its new records are copied
 * to a CDF-5 archive, from which a restart builds the NetCDF-4 file again. */
#include <string.h>

#include "io/checkpoint.h"
#include "numerics/simd/sum_vector.h"
#include "run/session.h"

static const char DRAFT_SUFFIX[] = ".checkpoint.tmp";
static const char ARCHIVE_SUFFIX[] = ".checkpoint.records";

enum { LEDGER_PARTS = 40, MOST_ITEMS = 32 }; /* 40 doubles span any exact sum */

/* All but the arrays, as the doubles that the file holds. */
typedef struct {
    Clock clock;
    double steps, records, stores_records, archive_bytes, gauge_bytes;
    double every, record_interval, record_ticks, gauge_ticks;
    double seconds[PHASES];
    double ledger[LEDGER_ENTRIES][LEDGER_PARTS];
} Saved;

void restart_identity(const Case *c, bool is_level, Text *identity)
{
    case_identity(c, identity);
    text_add(identity, "%s", is_level ? "sweep = true\n" : "");
}

static Checkpoint describe(Run *run, Saved *saved, CheckpointItem items[MOST_ITEMS])
{
    const Solver *solver = run->solver;
    enum { ENVELOPE_ITEMS = 3 };
    const CheckpointItem all[] = {
        {"t", &saved->clock.time, 1},
        {"speed", &saved->clock.speed, 1},
        {"dt_min", &saved->clock.dt_min, 1},
        {"dt_max", &saved->clock.dt_max, 1},
        {"cfl_max", &saved->clock.cfl_max, 1},
        {"n_steps", &saved->steps, 1},
        {"records", &saved->records, 1},
        {"stores_records", &saved->stores_records, 1},
        {"archive_bytes", &saved->archive_bytes, 1},
        {"gauge_bytes", &saved->gauge_bytes, 1},
        {"record_every", &saved->every, 1},
        {"record_interval", &saved->record_interval, 1},
        {"record_ticks", &saved->record_ticks, 1},
        {"gauge_ticks", &saved->gauge_ticks, 1},
        {"mass_initial", &run->baseline.mass, 1},
        {"energy_initial", &run->baseline.energy, 1},
        {"max_mass_err_pct", &run->max_mass_err_pct, 1},
        {"max_mass_residual", &run->max_residual, 1},
        {"phase_seconds", saved->seconds, PHASES},
        {"inflow_left", saved->ledger[LEDGER_LEFT], LEDGER_PARTS},
        {"inflow_right", saved->ledger[LEDGER_RIGHT], LEDGER_PARTS},
        {"inflow_sources", saved->ledger[LEDGER_SOURCES], LEDGER_PARTS},
        {"inflow_energy", saved->ledger[LEDGER_ENERGY], LEDGER_PARTS},
        {"area", solver->now.area, 0},
        {"discharge", solver->now.discharge, 0},
        {"h_max", solver->envelope.h_max, 0},
        {"u_max", solver->envelope.u_max, 0},
        {"arrival", solver->envelope.arrival, 0},
    };
    _Static_assert(COUNT_OF(all) <= MOST_ITEMS, "room for the items");
    memcpy(items, all, sizeof all);
    return (Checkpoint){run->team,
                        solver->partition,
                        text_string(&run->identity),
                        text_string(&run->description),
                        items,
                        COUNT_OF(all) - (solver->envelope.h_max ? 0 : ENVELOPE_ITEMS)};
}

static bool needs_archive(const Run *run)
{
    return run->stores_records && run->c->format == FORMAT_NETCDF4;
}

/* The file in which the records up to the checkpoint are safe. */
static Path safe_records(const Run *run)
{
    return path_of(run, needs_archive(run) ? ARCHIVE_SUFFIX : PARTIAL_SUFFIX);
}

static bool init_safe_results(Run *run, Results *results, Status *status)
{
    return results_init(results, run->team, recorder_layout(run, FORMAT_PNETCDF), run->features,
                        status);
}

static bool update_archive(Run *run, Status *status)
{
    Results *archive = &run->archive;
    if (!archive->file && !(init_safe_results(run, archive, status) &&
                            results_create(archive, safe_records(run).text, status) &&
                            dataset_end_definitions(archive->file, status))) {
        return false;
    }
    return results_copy_records(archive, run->results.file, run->records, status) &&
           results_sync(archive, status);
}

/* Writes each exact sum as doubles that add up to it. */
static bool split_ledger(const Run *run, Saved *saved, Status *status)
{
    Snapshot snapshot;
    solver_snapshot(run->solver, &snapshot);
    Sum *sums = snapshot.ledger.entry;
    if (!team_sum(run->team, sums, LEDGER_ENTRIES, status)) {
        return false;
    }
    for (int entry = 0; entry < LEDGER_ENTRIES; entry++) {
        for (int part = 0; part < LEDGER_PARTS; part++) {
            saved->ledger[entry][part] = sum_value(&sums[entry]);
            sum_add(&sums[entry], -saved->ledger[entry][part]);
        }
    }
    return true;
}

bool restart_save(Run *run, Status *status)
{
    if (!recorder_sync(run, status) || (needs_archive(run) && !update_archive(run, status))) {
        return false;
    }
    const Schedule *schedule = &run->schedule;
    Saved saved = {
        .clock = run->solver->clock,
        .steps = (double)run->solver->clock.steps,
        .records = (double)run->records,
        .stores_records = run->stores_records,
        .archive_bytes = team_leads(run->team) ? (double)file_size(safe_records(run).text) : -1,
        .gauge_bytes = (double)run->gauges.bytes,
        .every = (double)schedule->every,
        .record_interval = schedule->records.interval,
        .record_ticks = (double)schedule->records.passed,
        .gauge_ticks = (double)schedule->gauges.passed,
    };
    CheckpointItem items[MOST_ITEMS];
    const Checkpoint checkpoint = describe(run, &saved, items);
    return team_max(run->team, &saved.archive_bytes, 1, status) &&
           metrics_seconds(run, saved.seconds, status) && split_ledger(run, &saved, status) &&
           checkpoint_write(&checkpoint, path_of(run, DRAFT_SUFFIX).text,
                            path_of(run, CHECKPOINT_SUFFIX).text, status);
}

static void require_size(const char *path, double bytes, Status *status)
{
    if ((double)file_size(path) < bytes) {
        status_record(status, STATUS_BAD_INPUT,
                      "the checkpoint needs %s, which is missing or cut short. Restore it, or run "
                      "without --restart to start from the beginning",
                      path);
    }
}

bool restart_load(Run *run, Status *status)
{
    Saved saved = {0};
    CheckpointItem items[MOST_ITEMS];
    const Checkpoint checkpoint = describe(run, &saved, items);
    if (!checkpoint_read(&checkpoint, path_of(run, CHECKPOINT_SUFFIX).text, status)) {
        return false;
    }
    saved.clock.steps = (int64_t)saved.steps;
    solver_set_clock(run->solver, saved.clock);
    run->records = (int64_t)saved.records;
    run->stores_records = saved.stores_records != 0;
    run->gauges.bytes = (int64_t)saved.gauge_bytes;
    run->schedule.every = (int64_t)saved.every;
    run->schedule.records.interval = saved.record_interval;
    run->schedule.records.passed = (int64_t)saved.record_ticks;
    run->schedule.gauges.passed = (int64_t)saved.gauge_ticks;
    memcpy(run->earlier_seconds, saved.seconds, sizeof saved.seconds);
    if (team_leads(run->team)) {
        for (int entry = 0; entry < LEDGER_ENTRIES; entry++) {
            sum_add_all(&run->solver->ledgers[0].steps.entry[entry], saved.ledger[entry],
                        LEDGER_PARTS);
        }
        require_size(safe_records(run).text, run->stores_records ? saved.archive_bytes : -1,
                     status);
        require_size(run->gauges.path.text, run->c->gauge_count ? saved.gauge_bytes : -1, status);
    }
    return team_agree(run->team, status);
}

bool restart_reopen_files(Run *run, Status *status)
{
    if (team_leads(run->team) && run->c->gauge_count > 0) {
        file_truncate(run->gauges.path.text, run->gauges.bytes, status);
    }
    if (!team_agree(run->team, status) || !run->stores_records) {
        return status_ok(status);
    }
    /* Any records past the checkpoint are written over, with the same values. */
    Results *safe = needs_archive(run) ? &run->archive : &run->results;
    if (!init_safe_results(run, safe, status) ||
        !results_reopen(safe, safe_records(run).text, run->records, status)) {
        return false;
    }
    return !needs_archive(run) ||
           (recorder_create_file(run, status) &&
            results_copy_records(&run->results, safe->file, run->records, status));
}

bool restart_discard(Run *run, Status *status)
{
    return file_remove(path_of(run, CHECKPOINT_SUFFIX).text, status) &&
           file_remove(path_of(run, DRAFT_SUFFIX).text, status) &&
           file_remove(path_of(run, ARCHIVE_SUFFIX).text, status);
}
