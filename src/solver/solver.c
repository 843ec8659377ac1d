#include "solver/solver.h"

#include <stdlib.h>
#include <string.h>

#include "numerics/channel/boundary.h"
#include "numerics/channel/section.h"
#include "solver/estimate.h"
#include "solver/setup.h"
#include "solver/stepper.h"

const char *const PHASE_NAMES[PHASES] = {"compute", "halo", "reduction", "diagnostics", "output"};

/* The time step has collapsed once it is this small a part of the run, or once the speed is this
 * many times what the case's data can explain. */
static const double LEAST_STEP_FRACTION = 1e-14;
static const double RUNAWAY_FACTOR = 1e4;

static double cell_speed(const Solver *solver, Cell cell)
{
    const Flow flow = flow_at(&solver->reach, solver->now, cell);
    const double speed = fabs(flow.u) + flow.c;
    return isfinite(speed) && isfinite(solver->now.discharge[cell]) ? speed : INFINITY;
}

/* The local cell with the greatest speed, and that speed. */
static double find_fastest(const Solver *solver, Cell *fastest)
{
    double greatest = 0;
    *fastest = 0;
    for (Cell cell = 0; cell < solver->reach.cells; cell++) {
        const double speed = cell_speed(solver, cell);
        *fastest = speed > greatest ? cell : *fastest;
        greatest = speed > greatest ? speed : greatest;
    }
    return greatest;
}

/* Fails on all ranks, with the place where the flow is fastest or first not finite. */
static bool diagnose(const Solver *solver, Status *status)
{
    Cell cell;
    const double own = find_fastest(solver, &cell);
    double greatest = own;
    if (team_max(solver->team, &greatest, 1, status) && own == greatest &&
        solver->reach.cells > 0) {
        const Flow flow = flow_at(&solver->reach, solver->now, cell);
        Text what = {0};
        if (isfinite(solver->clock.speed)) {
            text_add(&what, "the time step collapsed to %.3g s", solver->dt);
        } else {
            text_add(&what, "the solution is not finite");
        }
        status_record(
            status, STATUS_FAILED,
            "%s at t = %.9g s (step %lld), x = %.9g m, where h = %.6g m and u = %.6g m/s. "
            "Check the size and units of the input%s",
            text_string(&what), solver->clock.time, (long long)solver->clock.steps,
            case_x(solver->c, solver->reach.first + cell), flow.h, flow.u,
            solver->c->scheme == SCHEME_HANCOCK ? ", or lower cfl" : ", or use scheme = hancock");
        text_free(&what);
    }
    return team_agree(solver->team, status);
}

void solver_set_clock(Solver *solver, Clock clock)
{
    solver->clock = clock;
    solver->passing_is_current = false;
    solver->dt = forcings_time_step(&solver->forcings, clock.time, clock.speed);
}

/* The step's one reduction: the speed that sets the next time step, and any request. */
static bool agree_on_step(Solver *solver, Clock clock, Request *request, Status *status)
{
    const double at_ends =
        forcings_end_speed(&solver->forcings, &solver->reach, solver->now, clock.time);
    double shared[] = {fmax(clock.speed, at_ends), *request};
    const double started = MPI_Wtime();
    if (!team_max(solver->team, shared, COUNT_OF(shared), status)) {
        return false;
    }
    solver->seconds[PHASE_REDUCTION] += MPI_Wtime() - started;
    clock.speed = shared[0];
    *request = (Request)shared[1];
    solver_set_clock(solver, clock);
    return true;
}

static bool start(Solver *solver, Status *status)
{
    memset(solver->ledgers, 0, (size_t)solver->resources.threads * sizeof *solver->ledgers);
    setup_envelope(solver);
    for (Side side = LEFT; side < SIDES; side++) {
        boundary_note_start(&solver->reach, side, solver->now);
    }
    Cell fastest;
    const Clock clock = {.speed = find_fastest(solver, &fastest), .dt_min = INFINITY};
    if (!agree_on_step(solver, clock, &(Request){REQUEST_NONE}, status)) {
        return false;
    }
    solver->runaway_speed = RUNAWAY_FACTOR * fmax(solver->clock.speed, speed_ceiling(solver->c));
    return isfinite(solver->clock.speed) || diagnose(solver, status);
}

Solver *solver_create(const Case *c, const Team *team, Resources resources, Reference reference,
                      Status *status)
{
    Solver *solver = allocate(1, sizeof *solver, status);
    if (solver) {
        *solver = (Solver){.c = c,
                           .team = team,
                           .resources = resources,
                           .partition = partition_of(c->nx, team->size, team->rank),
                           .reference = reference,
                           .scheme = resources.vectors->scheme[kernel_kind(c)]};
        solver->ledgers = allocate((size_t)resources.threads, sizeof *solver->ledgers, status);
        if (setup_arrays(solver, status) && forcings_open(&solver->forcings, c, status)) {
            halo_open(&solver->halo, team, solver->partition,
                      c->end[LEFT].kind == BOUNDARY_PERIODIC, status);
        }
    }
    if (!team_agree(team, status) || !solver || !start(solver, status)) {
        solver_free(solver);
        return NULL;
    }
    return solver;
}

void solver_free(Solver *solver)
{
    if (solver) {
        halo_close(&solver->halo);
        forcings_close(&solver->forcings);
        reach_close(&solver->reach);
        free(solver->ledgers);
        free(solver->memory);
        free(solver->middle_memory);
        free(solver);
    }
}

bool solver_start_from(Solver *solver, const double *h, const double *u, Status *status)
{
    for (Cell cell = 0; cell < solver->reach.cells; cell++) {
        setup_cell(solver, cell, (Water){h[cell], u[cell]});
    }
    solver->reference.exists = false;
    return start(solver, status);
}

double solver_next_time(const Solver *solver)
{
    return fmin(solver->clock.time + solver->dt, solver->c->t_final);
}

bool solver_step(Solver *solver, Request *request, Status *status)
{
    Clock clock = solver->clock;
    const double end_time = solver_next_time(solver);
    const double dt = end_time < solver->c->t_final ? solver->dt : end_time - clock.time;
    clock.cfl_max = fmax(clock.cfl_max, clock.speed * dt / solver->reach.dx);
    clock.dt_min = fmin(clock.dt_min, dt);
    clock.dt_max = fmax(clock.dt_max, dt);
    clock.time = end_time;
    clock.steps++;
    if (!stepper_advance(solver, dt, end_time, REAL_STEP, &clock.speed, status)) {
        return false;
    }
    const Field old = solver->now;
    solver->now = solver->next;
    solver->next = old;
    if (!agree_on_step(solver, clock, request, status)) {
        return false;
    }
    const bool sound = solver->clock.speed <= solver->runaway_speed &&
                       isfinite(solver->clock.speed) &&
                       (solver_is_done(solver) || solver->clock.speed * LEAST_STEP_FRACTION <
                                                      solver->reach.dx / solver->c->t_final);
    return sound || diagnose(solver, status);
}

static void add_ledger(Ledger *total, const Ledger *part)
{
    for (int entry = 0; entry < LEDGER_ENTRIES; entry++) {
        sum_merge(&total->entry[entry], &part->entry[entry]);
    }
}

bool solver_gather(Solver *solver, Status *status)
{
    (void)solver; /* every rank computes the cells that it owns */
    return status_ok(status);
}

bool solver_find_discharges(Solver *solver, Status *status)
{
    if (!solver->passing || solver->passing_is_current) {
        return true;
    }
    solver->passing_is_current = true;
    return stepper_advance(solver, solver->dt, solver->clock.time + solver->dt, PROBE_STEP,
                           &(double){0}, status);
}

size_t solver_stored_state(Solver *solver, StoredState parts[MOST_STORED])
{
    const Envelope *envelope = &solver->envelope;
    const StoredState all[] = {
        {"area", solver->now.area, 0, 1},
        {"discharge", solver->now.discharge, 0, 1},
        {"h_max", envelope->h_max, 0, 1},
        {"u_max", envelope->u_max, 0, 1},
        {"arrival", envelope->arrival, 0, 1},
        {"discharge_max", envelope->discharge_max, 0, 2},
        {"peak_time", envelope->peak_time, 0, 2},
        {"hazard_max", envelope->hazard_max, 0, 2},
        {"skipped_cell_steps", &solver->effort.skipped, 1, 2},
        {"idle_cell_steps", &solver->effort.idle, 1, 2},
    };
    _Static_assert(COUNT_OF(all) <= MOST_STORED, "room for the parts");
    size_t count = 0;
    for (size_t k = 0; k < COUNT_OF(all); k++) {
        if (all[k].values) {
            parts[count++] = all[k];
        }
    }
    return count;
}

void solver_snapshot(const Solver *solver, Snapshot *snapshot)
{
    *snapshot = (Snapshot){.c = solver->c,
                           .reference = &solver->reference,
                           .reach = &solver->reach,
                           .field = solver->now,
                           .envelope = solver->envelope,
                           .passing = solver->passing,
                           .time = solver->clock.time,
                           .dt = solver->dt,
                           .steps = solver->clock.steps,
                           .threads = solver->resources.threads};
    for (int thread = 0; thread < solver->resources.threads; thread++) {
        add_ledger(&snapshot->ledger, &solver->ledgers[thread].steps);
    }
}

bool solver_look_ahead(Solver *solver, double time, Snapshot *snapshot, Status *status)
{
    for (int thread = 0; thread < solver->resources.threads; thread++) {
        solver->ledgers[thread].side_step = (Ledger){0};
    }
    double speed;
    if (!stepper_advance(solver, time - solver->clock.time, time, SIDE_STEP, &speed, status)) {
        return false;
    }
    solver_snapshot(solver, snapshot);
    snapshot->field = solver->next;
    snapshot->time = time;
    for (int thread = 0; thread < solver->resources.threads; thread++) {
        add_ledger(&snapshot->ledger, &solver->ledgers[thread].side_step);
    }
    return true;
}
