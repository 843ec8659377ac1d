/* In the plane of (h, u) the exact solution lies on its two wave curves. This measures how far
 * the last record's cells lie from them. */
#include "analysis/audit/diagnostics.h"

/* m. Where a curve that runs out on a dry bed begins. */
static const double H_CURVE_DRY = 1e-4;

static void sample_curve(const Riemann *problem, Side side, WaveCurve *curve)
{
    const double to = problem->side[side].h;
    const double from = problem->star.h > 0 ? problem->star.h : fmin(H_CURVE_DRY, to);
    curve->count = to > 0 ? CURVE_POINTS : 0;
    for (int i = 0; i < curve->count; i++) {
        const double h = i + 1 < CURVE_POINTS ? from + i * ((to - from) / (CURVE_POINTS - 1)) : to;
        curve->point[i] = (Water){h, riemann_wave_curve(problem, side, h)};
    }
}

static double squared_distance(Water one, Water other)
{
    return (one.h - other.h) * (one.h - other.h) + (one.u - other.u) * (one.u - other.u);
}

/* Lowers `best`, a squared distance, over the points beyond `start` in one direction. Their depths
 * lead away from the cell's, so the search ends once the depth alone is too far. */
static double search(const WaveCurve *curve, Water cell, int start, int direction, double best)
{
    for (int i = start + direction; i >= 0 && i < curve->count; i += direction) {
        const double dh = curve->point[i].h - cell.h;
        if (dh * dh >= best) {
            break;
        }
        const double squared = squared_distance(curve->point[i], cell);
        best = squared < best ? squared : best;
    }
    return best;
}

/* The point whose depth is nearest to h. Any will do on a curve of no length, where this is 0/0. */
static int point_at_depth(const WaveCurve *curve, double h)
{
    const int last = CURVE_POINTS - 1;
    const double from = curve->point[0].h;
    const double place = (h - from) / (curve->point[last].h - from) * last + 0.5;
    return place < 0 ? 0 : place < last ? (int)place : last;
}

static double distance(const WaveCurve curves[SIDES], Water cell)
{
    int start[SIDES] = {0};
    double best = INFINITY;
    for (Side side = LEFT; side < SIDES; side++) {
        if (curves[side].count > 0) {
            start[side] = point_at_depth(&curves[side], cell.h);
            best = fmin(best, squared_distance(curves[side].point[start[side]], cell));
        }
    }
    for (Side side = LEFT; side < SIDES; side++) {
        best = search(&curves[side], cell, start[side], -1, best);
        best = search(&curves[side], cell, start[side], 1, best);
    }
    return sqrt(best);
}

static bool measure_distances(Trajectory *run, Audit *audit, Status *status)
{
    StoredSnapshot last;
    if (!trajectory_snapshot(run, run->records - 1, &last, status)) {
        return false;
    }
    int64_t wet = 0;
    for (int64_t i = 0; i < run->part.count; i++) {
        if (last.h[i] > H_PHASE) {
            run->scratch[wet++] = distance(audit->curve, (Water){last.h[i], last.u[i]});
        }
    }
    Sample sample;
    double *metric = audit->metric;
    const bool ok = sample_open(&sample, run->team, run->scratch, wet, status) &&
                    sample_mean(&sample, &metric[METRIC_PHASE_MEAN], status) &&
                    sample_quantile(&sample, 0.5, &metric[METRIC_PHASE_MEDIAN], status) &&
                    sample_quantile(&sample, 0.95, &metric[METRIC_PHASE_Q95], status) &&
                    sample_quantile(&sample, 1, &metric[METRIC_PHASE_MAX], status);
    metric[METRIC_PHASE_CELLS] = (double)sample.total;
    return ok;
}

bool phase_measure(Trajectory *run, Audit *audit, Status *status)
{
    const Riemann *problem = &run->compared;
    if (!run->is_riemann || (problem->side[LEFT].h == 0 && problem->side[RIGHT].h == 0)) {
        audit->skipped[DIAGNOSTIC_PHASE] = run->is_riemann ? "there is no water" : NOT_RIEMANN;
        return true;
    }
    for (Side side = LEFT; side < SIDES; side++) {
        sample_curve(problem, side, &audit->curve[side]);
    }
    if (problem->star.h > 0) {
        audit->metric[METRIC_H_STAR] = problem->star.h;
        audit->metric[METRIC_U_STAR] = problem->star.u;
    }
    return measure_distances(run, audit, status);
}
