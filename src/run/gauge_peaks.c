/* The channel kernel keeps these extremes for every cell, and they are read once, at the end. What
 * it does not keep is followed here from step to step: the flow through an end or a structure, and
 * the gauges of a flat bed. The times that depend on a gauge's level are the GaugeWatch's. */
#include "run/gauge_peaks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "analysis/section_water.h"
#include "io/csv.h"
#include "solver/grid/local_grid.h"

static double *row(const GaugePeaks *peaks, GaugeRow id)
{
    return peaks->values + id * peaks->count;
}

static void raise_to(const GaugePeaks *peaks, GaugeRow id, size_t k, double value)
{
    row(peaks, id)[k] = fmax(row(peaks, id)[k], value);
}

static void note_water(GaugePeaks *peaks, size_t k, Water water, double time, const Case *c)
{
    if (water.h > row(peaks, GAUGE_H_MAX)[k]) {
        row(peaks, GAUGE_H_MAX)[k] = water.h;
        row(peaks, GAUGE_PEAK_TIME)[k] = time;
    }
    if (water.h >= row(peaks, GAUGE_FIRST_H)[k] + c->arrival_depth) {
        row(peaks, GAUGE_ARRIVAL)[k] = fmin(row(peaks, GAUGE_ARRIVAL)[k], time);
    }
    raise_to(peaks, GAUGE_U_MAX, k, fabs(water.u));
    raise_to(peaks, GAUGE_DISCHARGE_MAX, k, water.h * fabs(water.u));
    raise_to(peaks, GAUGE_HAZARD_MAX, k, water.h * fabs(water.u));
}

static bool read_row(const GaugePeaks *peaks, GaugeRow into, const Snapshot *snapshot,
                     VariableId id, const Team *team, Status *status)
{
    for (size_t k = 0; k < peaks->count; k++) {
        row(peaks, into)[k] = probe_cell(snapshot, id, peaks->places[k].cell);
    }
    return probes_share(team, row(peaks, into), peaks->count, status);
}

static bool note_start(GaugePeaks *peaks, const Snapshot *first, const Team *team, Status *status)
{
    const GaugeRow u = GAUGE_ROWS;
    if (!read_row(peaks, GAUGE_BED, first, VAR_Z, team, status) ||
        !read_row(peaks, GAUGE_FIRST_H, first, VAR_H, team, status) ||
        !read_row(peaks, u, first, VAR_U, team, status)) {
        return false;
    }
    for (size_t k = 0; k < peaks->count; k++) {
        row(peaks, GAUGE_ARRIVAL)[k] = INFINITY;
        if (peaks->follows_cells) {
            note_water(peaks, k, (Water){row(peaks, GAUGE_FIRST_H)[k], row(peaks, u)[k]}, 0,
                       first->c);
        }
    }
    return true;
}

bool gauge_peaks_open(GaugePeaks *peaks, Solver *solver, IntactFlood *intact, Status *status)
{
    const Case *c = solver->c;
    const Team *team = solver->team;
    if (c->gauge_count == 0) {
        return true;
    }
    Snapshot first;
    solver_snapshot(solver, &first);
    *peaks =
        (GaugePeaks){.count = c->gauge_count,
                     .places = allocate(c->gauge_count, sizeof *peaks->places, status),
                     .values = allocate((GAUGE_ROWS + 1) * c->gauge_count, sizeof(double), status),
                     .follows_cells = kernel_kind(c) != HANCOCK_CHANNEL,
                     .table = allocate(c->gauge_count, sizeof *peaks->table, status)};
    if (!team_agree(team, status) || !peaks->places || !peaks->values) {
        return false;
    }
    for (size_t k = 0; k < peaks->count; k++) {
        peaks->places[k] = gauge_place(c, c->gauges[k]);
        peaks->follows_faces |= !peaks->follows_cells && peaks->places[k].face != NO_FACE;
    }
    solver->keeps_passing |= peaks->follows_faces;
    return note_start(peaks, &first, team, status) &&
           gauge_watch_open(&peaks->watch, solver, intact, status);
}

void gauge_peaks_free(GaugePeaks *peaks)
{
    free(peaks->places);
    free(peaks->values);
    free(peaks->table);
    gauge_watch_free(&peaks->watch);
    *peaks = (GaugePeaks){0};
}

void gauge_peaks_read_cells(GaugePeaks *peaks)
{
    peaks->is_of_cells = true;
    for (size_t k = 0; k < peaks->count; k++) {
        const Case *c = peaks->watch.solver->c;
        peaks->watch.places[k] = stage_place_of_cell(c, c->gauges[k]);
    }
}

bool gauge_peaks_follow(GaugePeaks *peaks, const Solver *solver, Status *status)
{
    for (size_t k = 0; k < peaks->count && peaks->follows_cells; k++) {
        Water water;
        double discharge;
        if (solver_step_water(solver, peaks->places[k].cell, &water, &discharge)) {
            note_water(peaks, k, water, solver->clock.time, solver->c);
        }
    }
    for (size_t k = 0; k < peaks->count && peaks->follows_faces; k++) {
        const int64_t face = peaks->places[k].face;
        double discharge;
        if (face != NO_FACE && solver_step_discharge(solver, face, &discharge)) {
            raise_to(peaks, GAUGE_DISCHARGE_MAX, k, fabs(discharge));
        }
    }
    return peaks->is_of_cells || gauge_watch_step(&peaks->watch, status);
}

bool gauge_peaks_agree(GaugePeaks *peaks, const Team *team, Status *status)
{
    if (!gauge_watch_agree(&peaks->watch, status) ||
        (!peaks->follows_cells && !peaks->follows_faces)) {
        return status_ok(status);
    }
    const int count = (int)peaks->count;
    double *own_h_max =
        memcpy(row(peaks, GAUGE_ROWS), row(peaks, GAUGE_H_MAX), peaks->count * sizeof(double));
    if (!team_max(team, row(peaks, GAUGE_H_MAX), (GAUGE_PEAK_TIME - GAUGE_H_MAX) * count, status)) {
        return false;
    }
    for (size_t k = 0; k < peaks->count; k++) {
        if (own_h_max[k] < row(peaks, GAUGE_H_MAX)[k]) {
            row(peaks, GAUGE_PEAK_TIME)[k] = INFINITY;
        }
    }
    return team_reduce(team, row(peaks, GAUGE_PEAK_TIME), (GAUGE_ROWS - GAUGE_PEAK_TIME) * count,
                       MPI_DOUBLE, MPI_MIN, status);
}

static bool read_envelope(GaugePeaks *peaks, const Snapshot *last, const Team *team, Status *status)
{
    const GaugeRow of_cell = GAUGE_ROWS;
    const bool ok = read_row(peaks, GAUGE_H_MAX, last, VAR_H_MAX, team, status) &&
                    read_row(peaks, GAUGE_U_MAX, last, VAR_U_MAX, team, status) &&
                    read_row(peaks, GAUGE_HAZARD_MAX, last, VAR_HAZARD_MAX, team, status) &&
                    read_row(peaks, GAUGE_PEAK_TIME, last, VAR_PEAK_TIME, team, status) &&
                    read_row(peaks, GAUGE_ARRIVAL, last, VAR_ARRIVAL_TIME, team, status) &&
                    read_row(peaks, of_cell, last, VAR_DISCHARGE_MAX, team, status);
    for (size_t k = 0; k < peaks->count; k++) {
        if (peaks->places[k].face == NO_FACE) {
            row(peaks, GAUGE_DISCHARGE_MAX)[k] = row(peaks, of_cell)[k];
        }
    }
    return ok;
}

static void fill_from_cell(const GaugePeaks *peaks, size_t gauge, double numbers[PEAK_COLUMNS])
{
    for (PeakColumn column = 0; column < PEAK_COLUMNS; column++) {
        numbers[column] = NAN;
    }
    const double h_max = row(peaks, GAUGE_H_MAX)[gauge];
    const double arrival = row(peaks, GAUGE_ARRIVAL)[gauge];
    numbers[PEAK_ARRIVAL_TIME] = arrival < FILL_VALUE ? arrival : NAN;
    numbers[PEAK_TIME] = h_max > H_FLOOR ? row(peaks, GAUGE_PEAK_TIME)[gauge] : NAN;
    numbers[PEAK_ETA_MAX] = row(peaks, GAUGE_BED)[gauge] + h_max;
    numbers[PEAK_H_MAX] = h_max;
    numbers[PEAK_RISE] = h_max - row(peaks, GAUGE_FIRST_H)[gauge];
    numbers[PEAK_DISCHARGE_MAX] = row(peaks, GAUGE_DISCHARGE_MAX)[gauge];
    numbers[PEAK_U_MAX] = row(peaks, GAUGE_U_MAX)[gauge];
    numbers[PEAK_HAZARD_MAX] = row(peaks, GAUGE_HAZARD_MAX)[gauge];
}

/* The highest level joins the peaks of the cells, which come at different times. So the level at
 * any one time may have fallen just short of a mark that it passes. */
static double time_of_passing(bool passes, double followed, double peak_time)
{
    return !passes ? NAN : isfinite(followed) ? followed : peak_time;
}

/* The time of the peak is that of the nearer cell, or of the other if that one stayed dry. */
static bool fill_stages(GaugePeaks *peaks, const Snapshot *last, const Team *team, Status *status)
{
    const GaugeWatch *watch = &peaks->watch;
    Stage *stages = allocate(peaks->count, sizeof *stages, status);
    double(*times)[SIDES] = allocate(peaks->count, sizeof *times, status);
    bool ok = team_agree(team, status) && stages && times;
    for (size_t k = 0; ok && k < peaks->count; k++) {
        const Stencil *cells = &watch->places[k].cells;
        const int nearer = cells->count > 1 && cells->share >= 0.5;
        times[k][0] = probe_cell(last, VAR_PEAK_TIME, cells->cell[nearer]);
        times[k][1] = probe_cell(last, VAR_PEAK_TIME, cells->cell[cells->count > 1 && !nearer]);
    }
    ok = ok && probes_share(team, times[0], SIDES * peaks->count, status) &&
         stages_read(last, watch->places, peaks->count, true, team, stages, status);
    for (size_t k = 0; ok && k < peaks->count; k++) {
        double *numbers = peaks->table[k];
        const GaugeTrack *track = &watch->tracks[k];
        const double peak_time = times[k][times[k][0] == FILL_VALUE];
        const bool arrives = stages[k].h >= track->first_h + last->c->arrival_depth;
        numbers[PEAK_ETA_MAX] = stages[k].eta;
        numbers[PEAK_H_MAX] = stages[k].h;
        numbers[PEAK_RISE] = fmax(stages[k].h - track->first_h, 0);
        numbers[PEAK_ARRIVAL_TIME] = time_of_passing(arrives, track->arrived, peak_time);
        numbers[PEAK_TIME] =
            stages[k].h > H_FLOOR ? fmax(peak_time, numbers[PEAK_ARRIVAL_TIME]) : NAN;
    }
    free(stages);
    free(times);
    return ok;
}

static void fill_threshold(const GaugeTrack *track, double numbers[PEAK_COLUMNS])
{
    const double threshold = track->threshold;
    const bool is_flooded = numbers[PEAK_H_MAX] > H_FLOOR && numbers[PEAK_ETA_MAX] > threshold;
    numbers[PEAK_THRESHOLD] = threshold;
    numbers[PEAK_FLOOD_DEPTH] = is_flooded ? numbers[PEAK_ETA_MAX] - threshold : 0;
    numbers[PEAK_FLOODED_TIME] = time_of_passing(is_flooded, track->flooded, numbers[PEAK_TIME]);
}

static void fill_comparison(const GaugeWatch *watch, size_t gauge, double numbers[PEAK_COLUMNS])
{
    const Case *c = watch->solver->c;
    const double start = watch->solver->forcings.dam.state.breach.start;
    const double warned = watch->tracks[gauge].warned;
    numbers[PEAK_ADDED_RISE] = numbers[PEAK_H_MAX] - watch->intact->gauge_h_max[gauge];
    const bool exceeds = isfinite(warned) || numbers[PEAK_ADDED_RISE] >= c->arrival_depth;
    numbers[PEAK_WARNING_TIME] = time_of_passing(exceeds, warned, numbers[PEAK_TIME]) - start;
}

static void fill_study(GaugePeaks *peaks, size_t gauge, const LateRise *rise, Status *status)
{
    const GaugeWatch *watch = &peaks->watch;
    const Case *c = watch->solver->c;
    const StagePlace *place = &watch->places[gauge];
    double *numbers = peaks->table[gauge];
    if (!flooded_width_at(c, place->site, numbers[PEAK_H_MAX], &numbers[PEAK_TOP_WIDTH_MAX])) {
        status_record(status, STATUS_FAILED, "out of memory for the flooded widths");
    }
    if (!isnan(case_threshold(c, gauge))) {
        fill_threshold(&watch->tracks[gauge], numbers);
    }
    if (c->without_failure) {
        fill_comparison(watch, gauge, numbers);
    }
    if (rise) {
        const double first = (double)place->cells.cell[0];
        const double last = (double)place->cells.cell[place->cells.count - 1];
        numbers[PEAK_STILL_RISING] =
            late_rise_reaches(rise, (Extent){fmin(first, last), fmax(first, last)});
    }
}

bool gauge_peaks_finish(GaugePeaks *peaks, const Snapshot *last, const LateRise *rise,
                        const Team *team, Status *status)
{
    if (!gauge_peaks_agree(peaks, team, status) || peaks->count == 0 ||
        (!peaks->follows_cells && !read_envelope(peaks, last, team, status))) {
        return status_ok(status);
    }
    for (size_t k = 0; k < peaks->count; k++) {
        fill_from_cell(peaks, k, peaks->table[k]);
    }
    if (peaks->is_of_cells ||
        (case_has_channel(last->c) && !fill_stages(peaks, last, team, status))) {
        return status_ok(status);
    }
    for (size_t k = 0; k < peaks->count; k++) {
        fill_study(peaks, k, rise, status);
    }
    return team_agree(team, status);
}

#define COLUMN(name, meaning, unit)                                                                \
    (&(const Variable){name, .long_name = (meaning), .units = (unit)})

const Variable *const PEAK_VARIABLES[PEAK_COLUMNS] = {
    [PEAK_ARRIVAL_TIME] = &VARIABLES[VAR_ARRIVAL_TIME],
    [PEAK_TIME] = &VARIABLES[VAR_PEAK_TIME],
    [PEAK_ETA_MAX] = &VARIABLES[VAR_ETA_MAX],
    [PEAK_H_MAX] = &VARIABLES[VAR_H_MAX],
    [PEAK_RISE] = COLUMN("rise", "greatest rise of the water", "m"),
    [PEAK_DISCHARGE_MAX] = &VARIABLES[VAR_DISCHARGE_MAX],
    [PEAK_U_MAX] = &VARIABLES[VAR_U_MAX],
    [PEAK_HAZARD_MAX] = &VARIABLES[VAR_HAZARD_MAX],
    [PEAK_TOP_WIDTH_MAX] = COLUMN("top_width_max", "greatest flooded width", "m"),
    [PEAK_FLOODED_TIME] = COLUMN("flooded_time", "time at which the threshold is passed", "s"),
    [PEAK_FLOOD_DEPTH] = COLUMN("flood_depth", "greatest depth over the threshold", "m"),
    [PEAK_ADDED_RISE] = COLUMN("added_rise", "highest level less that without failure", "m"),
    [PEAK_WARNING_TIME] = COLUMN("warning_time", "time from the breach's start to its wave", "s"),
    [PEAK_STILL_RISING] = COLUMN("still_rising", "1 if the peak may be still to come", "1"),
    [PEAK_THRESHOLD] = COLUMN("threshold", "level at which the place is flooded", "m")};

void gauge_peaks_row(const GaugePeaks *peaks, size_t gauge, double numbers[PEAK_COLUMNS])
{
    memcpy(numbers, peaks->table[gauge], sizeof *peaks->table);
}

void gauge_peaks_csv(const GaugePeaks *peaks, const Case *c, Text *csv)
{
    const size_t columns = peaks->is_of_cells ? PEAK_TOP_WIDTH_MAX : PEAK_COLUMNS;
    text_add(csv, "name,x");
    for (size_t column = 0; column < columns; column++) {
        csv_text(csv, PEAK_VARIABLES[column]->name);
    }
    csv_end_row(csv);
    for (size_t k = 0; k < peaks->count; k++) {
        csv_text(csv, c->gauge_names ? c->gauge_names[k] : "");
        text_add(csv, ",%s", number_word(c->gauges[k]).text); /* the name may be empty */
        csv_numbers(csv, peaks->table[k], columns);
        csv_end_row(csv);
    }
}
