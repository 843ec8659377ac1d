/* How the peaks at the gauges change from level to level of a sweep. They are read from each
 * level's NAME_nxN_peaks.csv, so it does not matter which job ran the level. Nothing here is
 * collective. */
#ifndef AMERTA_STUDY_SWEEP_GAUGES_H
#define AMERTA_STUDY_SWEEP_GAUGES_H

#include "case/case.h"

typedef enum {
    COMPARED_LEVEL,
    COMPARED_DISCHARGE,
    COMPARED_ARRIVAL,
    COMPARED_PEAK_TIME,
    COMPARED_PEAKS
} ComparedPeak;

/* One gauge on one level. NAN stands where there is no value. */
typedef struct {
    double value[COMPARED_PEAKS];
    /* The next finer level's value less this one: in m or s, or in per cent of the greater
     * discharge. */
    double change[COMPARED_PEAKS];
    bool is_still_rising;
} GaugeOnLevel;

/* Starts as {0}, which has no gauges. */
typedef struct {
    Case *const *cases; /* borrowed; from coarse to fine */
    size_t levels, count;
    GaugeOnLevel *rows; /* for free(); all the levels of the first gauge, and so on */
} SweepGauges;

static inline GaugeOnLevel *gauge_on_level(const SweepGauges *gauges, size_t gauge, size_t level)
{
    return &gauges->rows[gauge * gauges->levels + level];
}

/* A level whose table cannot be read has no values, and adds a line to `warnings`. */
bool sweep_gauges_read(SweepGauges *gauges, Case *const *cases, size_t levels, Text *warnings,
                       Status *status);

/* Leaves out the changes from this level to the next. */
void sweep_gauges_set_apart(SweepGauges *gauges, size_t level);

/* Writes the table, or with no gauges removes that of an earlier sweep. */
bool sweep_gauges_write(const SweepGauges *gauges, const char *path, Status *status);

/* Adds the gauge's name, or its place if it has none. */
void sweep_gauges_label(const SweepGauges *gauges, size_t gauge, Text *text);

/* Adds sentences, each after a space, on the greatest changes between the last two levels. */
void sweep_gauges_sum_up(const SweepGauges *gauges, Text *verdict);

#endif
