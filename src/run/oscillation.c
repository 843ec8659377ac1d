#include "run/oscillation.h"

#include "analysis/sawtooth.h"

/* A look costs less than a step. An oscillation has lasted long if it is there at so many looks, or
 * at over half of those of a short run. With fewer, bores that cross would count; with more, an
 * oscillation at the peak of a flood would not. */
enum { STEPS_PER_LOOK = 64, LONG_LOOKS = 8, LEAST_LOOKS = 2 };

static const char ADVICE[] = "Such an oscillation is numerical, so do not trust the results there. "
                             "Check the sections and the "
                             "roughness, and compare a run with another nx or a lower cfl";

typedef void SawtoothSearch(const Snapshot *snapshot, Sawtooth *largest);

/* `arrays` are the two of the home that the search reads. */
static bool look(Solver *solver, SawtoothSearch *search, Field arrays, Sawtooth *largest,
                 Status *status)
{
    Patch *home = &solver->home;
    if (!halo_start(&home->halo, arrays, status) || !halo_finish(&home->halo, arrays, status)) {
        return false;
    }
    Snapshot snapshot;
    solver_snapshot(solver, &snapshot);
    *largest = (Sawtooth){0};
    search(&snapshot, largest);
    return team_max_at(solver->team, &largest->size, &largest->cell, status);
}

bool oscillation_follow(Oscillation *seen, Solver *solver, Status *status)
{
    if (solver->clock.steps % STEPS_PER_LOOK != 0 || kernel_kind(solver->c) != HANCOCK_CHANNEL) {
        return true;
    }
    Sawtooth largest;
    if (!solver_gather(solver, status) ||
        !look(solver, sawtooth_in_flow, solver->home.now, &largest, status)) {
        return false;
    }
    seen->of[OSCILLATION_LOOKS] += largest.size > 0;
    if (largest.size > seen->of[OSCILLATION_SIZE]) {
        seen->of[OSCILLATION_SIZE] = largest.size;
        seen->of[OSCILLATION_X] = case_x(solver->c, largest.cell);
        seen->of[OSCILLATION_TIME] = solver->clock.time;
    }
    return true;
}

bool oscillation_warning(const Oscillation *seen, Solver *solver, Text *lines, Status *status)
{
    if (kernel_kind(solver->c) != HANCOCK_CHANNEL) {
        return true;
    }
    const int64_t looks = (int64_t)seen->of[OSCILLATION_LOOKS];
    if (looks >= LONG_LOOKS ||
        (looks >= LEAST_LOOKS && 2 * looks > solver->clock.steps / STEPS_PER_LOOK)) {
        text_add(lines,
                 "the level or the discharge oscillates from cell to cell; most at x = %.6g m and "
                 "t = %.6g s, by %.0f%%. %s\n",
                 seen->of[OSCILLATION_X], seen->of[OSCILLATION_TIME],
                 100 * seen->of[OSCILLATION_SIZE], ADVICE);
        return true;
    }
    const Envelope *envelope = &solver->home.envelope;
    Sawtooth largest;
    if (!look(solver, sawtooth_in_envelope, (Field){envelope->h_max, envelope->hazard_max},
              &largest, status)) {
        return false;
    }
    if (largest.size > 0) {
        text_add(lines,
                 "the greatest depth or speed oscillates from cell to cell; most at x = %.6g m, by "
                 "%.0f%%. %s\n",
                 case_x(solver->c, largest.cell), 100 * largest.size, ADVICE);
    }
    return true;
}
