/* Records are samples, and a flood's peak may pass between two of them. Where the run kept the
 * extremes of every step, those are the ones reported. */
#include <stdlib.h>

#include "analysis/audit/diagnostics.h"

/* The greatest value of a profile, and the global index of the first cell that has it. */
static bool find_peak(Trajectory *run, VariableId id, LocatedPeak *peak, int64_t *cell,
                      Status *status)
{
    if (!trajectory_field(run, id, 0, run->scratch, status)) {
        return false;
    }
    *peak = NO_PEAK;
    for (int64_t i = 0; i < run->part.count; i++) {
        /* The index stands in for a time: ties go to the earliest. */
        peak_offer(peak, run->scratch[i], (double)(run->part.first + i), run->x[i]);
    }
    const bool agreed = peak_agree(run->team, peak, status);
    *cell = agreed ? (int64_t)peak->t : 0;
    return agreed;
}

/* The time of the first record in which a variable is greatest in size at one cell. */
static bool find_nearest_record(Trajectory *run, VariableId id, int64_t cell, double *time,
                                Status *status)
{
    double *values = allocate((size_t)run->records, sizeof *values, status);
    if (team_agree(run->team, status) && values &&
        trajectory_at_cell(run, id, cell, values, status)) {
        LocatedPeak peak = NO_PEAK;
        for (int64_t record = 0; record < run->records; record++) {
            peak_offer(&peak, fabs(values[record]), run->time[record], NAN);
        }
        *time = peak.t;
    }
    free(values);
    return status_ok(status);
}

/* Sets the metric `id` and its place, and its time if it has one. */
static bool report_peak(Trajectory *run, VariableId profile, MetricId id, Audit *audit,
                        Status *status)
{
    LocatedPeak peak;
    int64_t cell;
    if (!trajectory_has(run, profile) || !find_peak(run, profile, &peak, &cell, status) ||
        peak.value == audit->metric[id]) { /* a record caught it, and tells its time */
        return status_ok(status);
    }
    double *metric = &audit->metric[id];
    metric[0] = peak.value;
    metric[1] = peak.x;
    if (profile == VAR_H_MAX && peak.value > H_FLOOR && trajectory_has(run, VAR_PEAK_TIME)) {
        return trajectory_at_cell(run, VAR_PEAK_TIME, cell, &metric[2], status);
    }
    return (profile != VAR_H_MAX && profile != VAR_U_MAX) ||
           find_nearest_record(run, profile == VAR_H_MAX ? VAR_H : VAR_U, cell, &metric[2], status);
}

bool peaks_measure(Trajectory *run, Audit *audit, Status *status)
{
    /* The profiles are written last, so those of an unfinished run may be out of date. */
    return !run->is_finished ||
           (report_peak(run, VAR_H_MAX, METRIC_H_MAX, audit, status) &&
            report_peak(run, VAR_U_MAX, METRIC_SPEED_MAX, audit, status) &&
            report_peak(run, VAR_DISCHARGE_MAX, METRIC_DISCHARGE_MAX, audit, status) &&
            report_peak(run, VAR_HAZARD_MAX, METRIC_HAZARD_MAX, audit, status));
}
