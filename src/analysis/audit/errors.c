/* The two diagnostics that compare with the exact solution which the run stored. */
#include <stdlib.h>

#include "analysis/audit/diagnostics.h"

static const double ERROR_QUANTILES[] = {0.5, 0.75, 0.9, 0.95, 0.99, 0.999};
_Static_assert(METRIC_ERROR_Q50 + COUNT_OF(ERROR_QUANTILES) == METRIC_ERROR_Q999 + 1,
               "a metric for each quantile");

static const struct {
    VariableId series;
    MetricId final;
} NORMS[] = {
    {VAR_L1_H, METRIC_L1_H_FINAL},
    {VAR_L2_H, METRIC_L2_H_FINAL},
    {VAR_L1_Q, METRIC_L1_Q_FINAL},
    {VAR_L1_U_WET, METRIC_L1_U_WET_FINAL},
};

static const char *reason_to_skip(const Trajectory *run, VariableId needed)
{
    if (!trajectory_has(run, needed)) {
        return "the file holds no exact solution";
    }
    return run->records < 2 ? "the file holds only the initial state" : NULL;
}

bool final_error_measure(Trajectory *run, Audit *audit, Status *status)
{
    audit->skipped[DIAGNOSTIC_FINAL_ERROR] = reason_to_skip(run, VAR_H_ERROR);
    if (audit->skipped[DIAGNOSTIC_FINAL_ERROR]) {
        return true;
    }
    double *error = run->scratch;
    if (!trajectory_field(run, VAR_H_ERROR, run->records - 1, error, status)) {
        return false;
    }
    LocatedPeak worst = NO_PEAK;
    for (int64_t i = 0; i < run->part.count; i++) {
        error[i] = fabs(error[i]);
        peak_offer(&worst, error[i], run->time[run->records - 1], run->x[i]);
    }
    Sample sample;
    bool ok = peak_agree(run->team, &worst, status) &&
              sample_open(&sample, run->team, error, run->part.count, status) &&
              sample_mean(&sample, &audit->metric[METRIC_ERROR_MEAN], status);
    for (size_t i = 0; ok && i < COUNT_OF(ERROR_QUANTILES); i++) {
        ok = sample_quantile(&sample, ERROR_QUANTILES[i], &audit->metric[METRIC_ERROR_Q50 + i],
                             status);
    }
    audit->metric[METRIC_ERROR_MAX] = worst.value;
    audit->metric[METRIC_ERROR_MAX_X] = worst.x;
    return ok;
}

/* The final value, the greatest and the mean; without record 0, whose error is zero by design. */
static void summarise(const double *norm, int64_t records, double *metric)
{
    Sum sum = {0};
    double greatest = 0;
    for (int64_t record = 1; record < records; record++) {
        sum_add(&sum, norm[record]);
        greatest = fmax(greatest, norm[record]);
    }
    metric[0] = norm[records - 1];
    metric[1] = greatest;
    metric[2] = sum_value(&sum) / (double)(records - 1);
}

bool norms_measure(Trajectory *run, Audit *audit, Status *status)
{
    audit->skipped[DIAGNOSTIC_NORMS] = reason_to_skip(run, VAR_L1_H);
    if (audit->skipped[DIAGNOSTIC_NORMS]) {
        return true;
    }
    double *norm = allocate((size_t)run->records, sizeof *norm, status);
    bool ok = team_agree(run->team, status);
    for (size_t i = 0; ok && i < COUNT_OF(NORMS); i++) {
        if (trajectory_has(run, NORMS[i].series)) {
            ok = trajectory_series(run, NORMS[i].series, norm, status);
            summarise(norm, run->records, &audit->metric[NORMS[i].final]);
        }
    }
    free(norm);
    return ok;
}
