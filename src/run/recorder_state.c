/* The part of the recorder that a checkpoint holds. */
#include <math.h>

#include "run/recorder.h"

size_t recorder_stored_state(Recorder *recorder, CheckpointItem items[RECORDER_MOST_ITEMS])
{
    Schedule *schedule = &recorder->schedule;
    Tally *tally = &recorder->tally;
    recorder->stored.version = recorder->version;
    recorder->stored.records = (double)tally->records;
    recorder->stored.stores_records = recorder->stores_records;
    recorder->stored.gauge_bytes = (double)recorder->gauges.bytes;
    recorder->stored.every = (double)schedule->every;
    recorder->stored.record_ticks = (double)schedule->records.passed;
    recorder->stored.gauge_ticks = (double)schedule->gauges.passed;
    recorder->stored.observed_taken = (double)recorder->observed.taken;
    const GaugeWatch *watch = &recorder->peaks.watch;
    /* The members of an ensemble write no checkpoint, and their runner keeps this flood. */
    const IntactFlood none = {0};
    const IntactFlood *intact =
        recorder->role.intact && !recorder->role.is_member ? recorder->role.intact : &none;
    const CheckpointItem all[] = {
        {"records", &recorder->stored.records, 1, .since_version = 1},
        {"stores_records", &recorder->stored.stores_records, 1, .since_version = 1},
        {"gauge_bytes", &recorder->stored.gauge_bytes, 1, .since_version = 1},
        {"record_every", &recorder->stored.every, 1, .since_version = 1},
        {"record_interval", &schedule->records.interval, 1, .since_version = 1},
        {"record_ticks", &recorder->stored.record_ticks, 1, .since_version = 1},
        {"gauge_ticks", &recorder->stored.gauge_ticks, 1, .since_version = 1},
        {"mass_initial", &tally->baseline.mass, 1, .since_version = 1},
        {"energy_initial", &tally->baseline.energy, 1, .since_version = 1},
        {"max_mass_err_pct", &tally->max_mass_err_pct, 1, .since_version = 1},
        {"max_mass_residual", &tally->max_residual, 1, .since_version = 1},
        {"result_version", &recorder->stored.version, 1, .since_version = 2},
        {"excess_speed", &tally->excess_speed, 1, .since_version = 2},
        {"observed_taken", &recorder->stored.observed_taken, 1, .since_version = 2},
        {"observed_computed", recorder->observed.computed, recorder->observed.count,
         .since_version = 2},
        {"gauge_peaks", recorder->peaks.values, GAUGE_ROWS * recorder->peaks.count,
         .since_version = 2},
        {"oscillation", recorder->oscillation.of, OSCILLATION_NUMBERS, .since_version = 3},
        {"gauge_tracks", (double *)watch->tracks,
         watch->count * sizeof(GaugeTrack) / sizeof(double), .since_version = 4},
        {"late_rise", recorder->rise.then, LATE_RISE_NUMBERS, .since_version = 4},
        {"late_depth", recorder->rise.depths, recorder->rise.count, .since_version = 4},
        {"intact_flood", intact->numbers, intact->count, .since_version = 4},
    };
    _Static_assert(COUNT_OF(all) + 1 <= RECORDER_MOST_ITEMS, "room for the items");
    size_t count = 0;
    for (size_t k = 0; k < COUNT_OF(all); k++) {
        if (all[k].count > 0) {
            items[count++] = all[k];
        }
    }
    if (intact->h_max) {
        items[count++] = (CheckpointItem){"intact_h_max", intact->h_max, 0, .since_version = 4};
    }
    return count;
}

bool recorder_restore(Recorder *recorder, Status *status)
{
    const RunSpec *spec = recorder->spec;
    recorder->version = recorder->stored.version > 1 ? (int)recorder->stored.version : 1;
    if (recorder->version == 1) {
        recorder->features = features_of_version_1(recorder->features);
        /* Replace the NANs of the missing item. These peaks are never reported, but later
         * checkpoints list them. */
        for (size_t k = 0; k < GAUGE_ROWS * recorder->peaks.count; k++) {
            recorder->peaks.values[k] = 0;
        }
        recorder->tally.excess_speed = fmax(recorder->tally.excess_speed, 0);
        log_say(
            recorder->log, LOG_NOTE,
            "This run began with format_version 1, and keeps its files and variables. Run it "
            "without --restart for the discharge through the faces, its peaks and the peaks file.");
    } else {
        recorder->observed.taken = (size_t)recorder->stored.observed_taken;
        if (recorder->version < FLOOD_STUDY_VERSION && recorder->peaks.count > 0) {
            log_say(recorder->log, LOG_NOTE,
                    "This run began with format_version %d, so its gauges read their cells, and "
                    "its peaks keep their columns. For today's, run it without --restart.",
                    recorder->version);
        }
    }
    if (recorder->version < FLOOD_STUDY_VERSION) {
        gauge_peaks_read_cells(&recorder->peaks);
    } else {
        gauge_watch_check(&recorder->peaks.watch, status);
    }
    if (isnan(recorder->oscillation.of[OSCILLATION_LOOKS])) { /* stored before format 3 */
        recorder->oscillation = (Oscillation){0};
    }
    recorder->tally.records = (int64_t)recorder->stored.records;
    recorder->stores_records = recorder->stored.stores_records != 0;
    recorder->gauges.bytes = (int64_t)recorder->stored.gauge_bytes;
    recorder->schedule.every = (int64_t)recorder->stored.every;
    recorder->schedule.records.passed = (int64_t)recorder->stored.record_ticks;
    recorder->schedule.gauges.passed = (int64_t)recorder->stored.gauge_ticks;
    if (team_leads(spec->team) && spec->c->gauge_count > 0 && recorder->gauges.path.text[0]) {
        checkpoint_require_file(recorder->gauges.path.text, recorder->gauges.bytes, status);
    }
    return team_agree(spec->team, status);
}
