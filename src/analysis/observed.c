#include "analysis/observed.h"

#include <math.h>
#include <stdlib.h>

#include "analysis/stage.h"
#include "io/csv.h"

static int by_time(const void *one, const void *other)
{
    const Observation *a = *(const Observation *const *)one;
    const Observation *b = *(const Observation *const *)other;
    return a->time != b->time ? (a->time > b->time) - (a->time < b->time) : (a > b) - (a < b);
}

bool observed_open(Observed *observed, const Case *c, Status *status)
{
    const size_t count = c->observation_count;
    *observed = (Observed){.points = c->observations,
                           .count = count,
                           .computed = allocate(count, sizeof(double), status),
                           .schedule = allocate(count, sizeof(const Observation *), status)};
    if (!observed->schedule || !observed->computed) {
        return false;
    }
    for (size_t k = 0; k < count; k++) {
        observed->computed[k] = NAN;
        if (!isnan(c->observations[k].time)) {
            observed->schedule[observed->timed++] = &c->observations[k];
        }
    }
    qsort(observed->schedule, observed->timed, sizeof(const Observation *), by_time);
    return true;
}

void observed_free(Observed *observed)
{
    free(observed->computed);
    free(observed->schedule);
    *observed = (Observed){0};
}

double observed_next_time(const Observed *observed)
{
    return observed->taken < observed->timed ? observed->schedule[observed->taken]->time : INFINITY;
}

VariableId observed_variable(const Observation *point)
{
    static const VariableId COMPARED[OBSERVED_QUANTITIES][2] = {
        [OBSERVED_H] = {VAR_H, VAR_H_MAX},
        [OBSERVED_ETA] = {VAR_ETA, VAR_ETA_MAX},
        [OBSERVED_DISCHARGE] = {VAR_DISCHARGE, VAR_DISCHARGE_MAX}};
    return COMPARED[point->quantity][isnan(point->time) ? 1 : 0];
}

static bool compute(Observed *observed, const Observation *point, const Snapshot *snapshot,
                    const Team *team, Status *status)
{
    const VariableId id = observed_variable(point);
    if (point->quantity != OBSERVED_DISCHARGE && case_has_channel(snapshot->c)) {
        const StagePlace place = stage_place(snapshot->c, point->x);
        Stage stage = {0};
        const bool read =
            stages_read(snapshot, &place, 1, isnan(point->time), team, &stage, status);
        observed->computed[point - observed->points] =
            point->quantity == OBSERVED_H ? stage.h : stage.eta;
        return read;
    }
    const bool at_faces = id == VAR_DISCHARGE && snapshot->passing;
    const Bracket bracket = (at_faces ? bracket_of_faces : bracket_of_cells)(snapshot->c, point->x);
    double values[SIDES];
    for (Side side = LEFT; side < SIDES; side++) {
        const int64_t index = bracket.index[side];
        values[side] = at_faces ? probe_face(snapshot, index) : probe_cell(snapshot, id, index);
    }
    const bool shared = probes_share(team, values, SIDES, status);
    observed->computed[point - observed->points] = bracket_value(bracket, values);
    return shared;
}

bool observed_take(Observed *observed, const Snapshot *snapshot, const Team *team, Status *status)
{
    while (observed_next_time(observed) <= snapshot->time &&
           compute(observed, observed->schedule[observed->taken], snapshot, team, status)) {
        observed->taken++;
    }
    return status_ok(status);
}

bool observed_take_marks(Observed *observed, const Snapshot *last, const Team *team, Status *status)
{
    for (size_t k = 0; k < observed->count && status_ok(status); k++) {
        if (isnan(observed->points[k].time)) {
            compute(observed, &observed->points[k], last, team, status);
        }
    }
    return status_ok(status);
}

/* The running sums of a Fit. The variance is by Welford's update, which loses nothing to a level
 * that lies far above its datum. */
typedef struct {
    double count, errors, squares, mean, spread;
} Misfit;

static void misfit_add(Misfit *misfit, double observed, double computed)
{
    const double deviation = observed - misfit->mean;
    misfit->count++;
    misfit->mean += deviation / misfit->count;
    misfit->spread += deviation * (observed - misfit->mean);
    misfit->errors += computed - observed;
    misfit->squares += (computed - observed) * (computed - observed);
}

/* The efficiency is that of Nash and Sutcliffe (1970). */
static Fit fit_of(Misfit misfit)
{
    return (Fit){misfit.count, misfit.errors / misfit.count, sqrt(misfit.squares / misfit.count),
                 misfit.spread > 0 ? 1 - misfit.squares / misfit.spread : NAN};
}

Fit observed_fit(const Observed *observed, VariableId id)
{
    Misfit misfit = {0};
    for (size_t k = 0; k < observed->count; k++) {
        if (observed_variable(&observed->points[k]) == id) {
            misfit_add(&misfit, observed->points[k].value, observed->computed[k]);
        }
    }
    return fit_of(misfit);
}

void observed_fits_csv(const Observed *observed, Text *csv)
{
    text_add(csv, "x,quantity,count,bias,rmse,nse\n");
    Misfit misfit = {0};
    for (size_t k = 0; k < observed->count; k++) {
        const Observation *point = &observed->points[k];
        const VariableId id = observed_variable(point);
        misfit_add(&misfit, point->value, observed->computed[k]);
        if (k + 1 == observed->count || point[1].x != point->x ||
            observed_variable(point + 1) != id) {
            const Fit fit = fit_of(misfit);
            const double numbers[] = {fit.count, fit.bias, fit.rmse, fit.nse};
            csv_number(csv, point->x);
            csv_text(csv, VARIABLES[id].name);
            csv_numbers(csv, numbers, COUNT_OF(numbers));
            csv_end_row(csv);
            misfit = (Misfit){0};
        }
    }
}

void observed_points_csv(const Observed *observed, Text *csv)
{
    text_add(csv, "time,x,quantity,observed,computed\n");
    for (size_t k = 0; k < observed->count; k++) {
        const Observation *point = &observed->points[k];
        text_add(csv, "%s,%s", isnan(point->time) ? "" : number_word(point->time).text,
                 number_word(point->x).text);
        csv_text(csv, VARIABLES[observed_variable(point)].name);
        csv_number(csv, point->value);
        csv_number(csv, observed->computed[k]);
        csv_end_row(csv);
    }
}
