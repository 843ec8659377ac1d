/* The extremes at each gauge, over every step: the content of NAME_peaks.csv. */
#ifndef AMERTA_RUN_GAUGE_PEAKS_H
#define AMERTA_RUN_GAUGE_PEAKS_H

#include "run/gauge_watch.h"
#include "run/late_rise.h"

/* The first two are fixed at t = 0, the next four only rise, and a time is INFINITY for never. */
typedef enum {
    GAUGE_BED,
    GAUGE_FIRST_H,
    GAUGE_H_MAX,
    GAUGE_U_MAX,
    GAUGE_DISCHARGE_MAX,
    GAUGE_HAZARD_MAX,
    GAUGE_PEAK_TIME,
    GAUGE_ARRIVAL,
    GAUGE_ROWS
} GaugeRow;

/* The columns of NAME_peaks.csv after the name and the place, and the name and unit of each. */
typedef enum {
    PEAK_ARRIVAL_TIME,
    PEAK_TIME,
    PEAK_ETA_MAX,
    PEAK_H_MAX,
    PEAK_RISE,
    PEAK_DISCHARGE_MAX,
    PEAK_U_MAX,
    PEAK_HAZARD_MAX,
    PEAK_TOP_WIDTH_MAX, /* from here on, since FLOOD_STUDY_VERSION */
    PEAK_FLOODED_TIME,
    PEAK_FLOOD_DEPTH,
    PEAK_ADDED_RISE,
    PEAK_WARNING_TIME,
    PEAK_STILL_RISING,
    PEAK_THRESHOLD,
    PEAK_COLUMNS
} PeakColumn;

extern const Variable *const PEAK_VARIABLES[PEAK_COLUMNS];

/* Starts as {0}. Each rank holds what it has seen itself, until gauge_peaks_agree. */
typedef struct {
    size_t count;
    GaugePlace *places;
    double *values; /* of the gauges' cells: GAUGE_ROWS rows of `count`, which a checkpoint holds;
                       then a spare one */
    bool follows_cells; /* the kernel keeps no envelope of all these */
    bool follows_faces;
    GaugeWatch watch;
    bool is_of_cells; /* see gauge_peaks_read_cells */
    double (*table)[PEAK_COLUMNS];
} GaugePeaks;

/* Collective. From the solver's initial state. `intact` is as in a GaugeWatch. */
bool gauge_peaks_open(GaugePeaks *peaks, Solver *solver, IntactFlood *intact, Status *status);
void gauge_peaks_free(GaugePeaks *peaks);

/* For a run that began before FLOOD_STUDY_VERSION. Its gauges go on reading the cells that they
 * stand in, and it has only the columns of that time. Not collective. */
void gauge_peaks_read_cells(GaugePeaks *peaks);

/* All collective. The first takes in the step that the solver has just taken. The second makes the
 * values the same on all ranks, as a checkpoint needs them. The third makes the table, from them
 * and from the final snapshot; `rise` is NULL if it was not judged. */
bool gauge_peaks_follow(GaugePeaks *peaks, const Solver *solver, Status *status);
bool gauge_peaks_agree(GaugePeaks *peaks, const Team *team, Status *status);
bool gauge_peaks_finish(GaugePeaks *peaks, const Snapshot *last, const LateRise *rise,
                        const Team *team, Status *status);

/* After gauge_peaks_finish. NAN is never, or a column that does not apply. */
void gauge_peaks_row(const GaugePeaks *peaks, size_t gauge, double numbers[PEAK_COLUMNS]);

void gauge_peaks_csv(const GaugePeaks *peaks, const Case *c, Text *csv);

#endif
