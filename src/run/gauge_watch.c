#include "run/gauge_watch.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_NOTES = 1 << 14 }; /* with many gauges, fewer steps are shared at once */
enum { NOTE_NUMBERS = sizeof(StencilWater) / sizeof(double) };

static bool is_tracing(const GaugeWatch *watch)
{
    return watch->intact && !watch->solver->c->without_failure;
}

static bool is_awaited(const GaugeWatch *watch, size_t gauge)
{
    const Case *c = watch->solver->c;
    const GaugeTrack *track = &watch->tracks[gauge];
    return (case_has_channel(c) && isinf(track->arrived)) ||
           (!isnan(track->threshold) && isinf(track->flooded)) ||
           (watch->intact && isinf(track->warned));
}

static void track_to(GaugeWatch *watch, size_t gauge, double time)
{
    const Case *c = watch->solver->c;
    GaugeTrack *track = &watch->tracks[gauge];
    const Stage stage = stage_of(c, &watch->places[gauge], &track->water);
    const DepthAt now = {time, stage.h};
    if (stage.h >= track->first_h + c->arrival_depth) {
        track->arrived = fmin(track->arrived, time);
    }
    if (stage.h > H_FLOOR && stage.eta > track->threshold) {
        track->flooded = fmin(track->flooded, time);
    }
    if (is_tracing(watch)) {
        intact_flood_trace(watch->intact, gauge, track->latest, now);
    } else if (watch->intact && time > watch->solver->forcings.dam.state.breach.start &&
               stage.h >= intact_flood_ceiling(watch->intact, gauge, time) + c->arrival_depth) {
        track->warned = fmin(track->warned, time);
    }
    track->latest = now;
}

static bool start_tracks(GaugeWatch *watch, Status *status)
{
    const Solver *solver = watch->solver;
    Snapshot first;
    solver_snapshot(solver, &first);
    for (size_t k = 0; k < watch->count; k++) {
        watch->places[k] = stage_place(solver->c, solver->c->gauges[k]);
        watch->notes[k] = stencil_water_now(&first, &watch->places[k].cells);
    }
    if (!probes_share(solver->team, (double *)watch->notes, watch->count * NOTE_NUMBERS, status)) {
        return false;
    }
    for (size_t k = 0; k < watch->count; k++) {
        const double h = stage_of(solver->c, &watch->places[k], &watch->notes[k]).h;
        watch->tracks[k] = (GaugeTrack){
            case_threshold(solver->c, k), h, INFINITY, INFINITY, INFINITY, {0, h}, watch->notes[k]};
        track_to(watch, k, 0);
    }
    return true;
}

bool gauge_watch_open(GaugeWatch *watch, const Solver *solver, IntactFlood *intact, Status *status)
{
    const size_t count = solver->c->gauge_count;
    const size_t steps = (size_t)fmin(ceil(MOST_NOTES / (double)count), MOST_NOTED_STEPS);
    *watch = (GaugeWatch){.solver = solver,
                          .count = count,
                          .places = allocate(count, sizeof *watch->places, status),
                          .tracks = allocate(count, sizeof *watch->tracks, status),
                          .intact = intact,
                          .notes = allocate(steps * count, sizeof *watch->notes, status),
                          .most_steps = steps};
    return team_agree(solver->team, status) && watch->places && watch->tracks && watch->notes &&
           start_tracks(watch, status);
}

bool gauge_watch_check(const GaugeWatch *watch, Status *status)
{
    for (size_t k = 0; k < watch->count; k++) {
        const Case *c = watch->solver->c;
        if (!case_threshold_is(c, k, watch->tracks[k].threshold)) {
            return status_fail(status, STATUS_BAD_INPUT,
                               "the gauge at x = %s had another threshold at the checkpoint. "
                               "Restore it, or run without --restart to start from the beginning",
                               number_word(c->gauges[k]).text);
        }
    }
    return true;
}

void gauge_watch_free(GaugeWatch *watch)
{
    free(watch->places);
    free(watch->tracks);
    free(watch->notes);
    *watch = (GaugeWatch){0};
}

bool gauge_watch_step(GaugeWatch *watch, Status *status)
{
    bool is_noted = false;
    for (size_t gauge = 0; gauge < watch->count; gauge++) {
        const Stencil *cells = &watch->places[gauge].cells;
        StencilWater *note = &watch->notes[watch->steps * watch->count + gauge];
        *note = (StencilWater){{-1, -1, -1}, {0}};
        for (int k = 0; k < cells->count && is_awaited(watch, gauge); k++) {
            Water water;
            double discharge;
            if (solver_step_water(watch->solver, cells->cell[k], &water, &discharge)) {
                note->h[k] = water.h;
                note->discharge[k] = fabs(discharge);
            }
            is_noted = true;
        }
    }
    if (is_noted) {
        watch->times[watch->steps++] = watch->solver->clock.time;
    }
    return !is_noted || watch->steps < watch->most_steps || gauge_watch_agree(watch, status);
}

/* A cell that no rank has seen was skipped, and so has not changed. */
static void take_note(GaugeTrack *track, const StencilWater *note)
{
    for (int k = 0; k < MOST_STENCIL_CELLS; k++) {
        if (note->h[k] >= 0) {
            track->water.h[k] = note->h[k];
            track->water.discharge[k] = note->discharge[k];
        }
    }
}

bool gauge_watch_agree(GaugeWatch *watch, Status *status)
{
    const size_t steps = watch->steps;
    watch->steps = 0;
    if (steps == 0) {
        return true;
    }
    if (!team_max(watch->solver->team, (double *)watch->notes,
                  (int)(steps * watch->count * NOTE_NUMBERS), status)) {
        return false;
    }
    for (size_t gauge = 0; gauge < watch->count; gauge++) {
        for (size_t step = 0; step < steps && is_awaited(watch, gauge); step++) {
            take_note(&watch->tracks[gauge], &watch->notes[step * watch->count + gauge]);
            track_to(watch, gauge, watch->times[step]);
        }
    }
    return true;
}
