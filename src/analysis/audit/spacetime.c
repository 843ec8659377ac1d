#include "analysis/audit/diagnostics.h"
#include "numerics/simd/sum_vector.h"

void spacetime_start(SpaceTime *field)
{
    *field = (SpaceTime){.shallowest = NO_PEAK, .deepest = NO_PEAK, .fastest = NO_PEAK};
}

void spacetime_add(SpaceTime *field, const Trajectory *run, const StoredSnapshot *now)
{
    for (int64_t i = 0; i < run->part.count; i++) {
        peak_offer(&field->shallowest, -now->h[i], now->t, run->x[i]);
        peak_offer(&field->deepest, now->h[i], now->t, run->x[i]);
        peak_offer(&field->fastest, fabs(now->u[i]), now->t, run->x[i]);
    }
    sum_add_all(&field->depth, now->h, (size_t)run->part.count);
}

static void report(Audit *audit, MetricId id, double value, LocatedPeak where)
{
    audit->metric[id] = value;
    audit->metric[id + 1] = where.x;
    audit->metric[id + 2] = where.t;
}

bool spacetime_finish(SpaceTime *field, const Trajectory *run, Audit *audit, Status *status)
{
    if (!peak_agree(run->team, &field->shallowest, status) ||
        !peak_agree(run->team, &field->deepest, status) ||
        !peak_agree(run->team, &field->fastest, status) ||
        !team_sum(run->team, &field->depth, 1, status)) {
        return false;
    }
    double *metric = audit->metric;
    metric[METRIC_NX] = (double)run->part.nx;
    metric[METRIC_N_STEPS] = run->n_steps;
    metric[METRIC_RECORDS] = (double)run->records;
    metric[METRIC_T_LAST] = run->time[run->records - 1];
    metric[METRIC_H_MEAN] = sum_value(&field->depth) / (metric[METRIC_NX] * metric[METRIC_RECORDS]);
    report(audit, METRIC_H_MIN, 0 - field->shallowest.value, field->shallowest); /* never -0 */
    report(audit, METRIC_H_MAX, field->deepest.value, field->deepest);
    report(audit, METRIC_SPEED_MAX, field->fastest.value, field->fastest);
    return true;
}
