#include "solver/solver.h"

#include <stdlib.h>
#include <string.h>

#include "numerics/channel/boundary.h"
#include "numerics/section/section.h"
#include "solver/dam/dam_follow.h"
#include "solver/estimate.h"
#include "solver/grid/setup.h"

const char *const PHASE_NAMES[PHASES] = {"compute",     "halo",   "reduction",
                                         "diagnostics", "output", "layout"};

/* The time step has collapsed once it is this small a part of the run, or once the speed is this
 * many times what the case's data can explain. */
static const double LEAST_STEP_FRACTION = 1e-14;
static const double RUNAWAY_FACTOR = 1e4;

static double cell_speed(const Patch *patch, Cell cell)
{
    const Flow flow = flow_at(&patch->grid, patch->now, cell);
    const double speed = flow.speed;
    return isfinite(speed) && isfinite(patch->now.discharge[cell]) ? speed : INFINITY;
}

/* The patch's cell with the greatest speed, and that speed. */
static double find_fastest(const Patch *patch, Cell *fastest)
{
    double greatest = 0;
    *fastest = 0;
    for (Cell cell = 0; cell < patch->grid.cells; cell++) {
        const double speed = cell_speed(patch, cell);
        *fastest = speed > greatest ? cell : *fastest;
        greatest = speed > greatest ? speed : greatest;
    }
    return greatest;
}

/* Fails on all ranks, with the place where the flow is fastest or first not finite. */
static bool diagnose(Solver *solver, Status *status)
{
    if (!solver_gather(solver, status)) {
        return false;
    }
    const Patch *home = &solver->home;
    Cell cell;
    const double own = find_fastest(home, &cell);
    double greatest = own;
    if (team_max(solver->team, &greatest, 1, status) && own == greatest && home->grid.cells > 0) {
        const Flow flow = flow_at(&home->grid, home->now, cell);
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
            case_x(solver->c, home->grid.first + cell), flow.h, flow.u,
            solver->c->scheme == SCHEME_HANCOCK ? ", or lower cfl" : ", or use scheme = hancock");
        text_free(&what);
    }
    return team_agree(solver->team, status);
}

static void set_clock(Solver *solver, Clock clock)
{
    solver->clock = clock;
    solver->passing_is_current = false;
    solver->dt = forcings_time_step(&solver->forcings, clock.time, clock.speed);
}

void solver_set_clock(Solver *solver, Clock clock)
{
    set_clock(solver, clock);
    if (isnan(solver->effort.skipped)) { /* from a version that skipped nothing */
        solver->effort = (Effort){0};
    }
}

/* The step's one reduction. It shares the speed that sets the next time step, any request, whether
 * a wave has reached the edge of a window, and the flux through the dam. */
static bool agree_on_step(Solver *solver, Clock clock, Request *request, bool at_window_edge,
                          Status *status)
{
    enum { SPEED, REQUEST, AT_WINDOW_EDGE, DAM, SHARED = DAM + DAM_FLUX_ENTRIES };
    const bool has_dam = case_has_dam(solver->c);
    double shared[SHARED] = {
        [SPEED] = clock.speed, [REQUEST] = *request, [AT_WINDOW_EDGE] = at_window_edge};
    for (int k = 0; k < solver->active.patch_count; k++) {
        const Patch *patch = &solver->active.patches[k];
        shared[SPEED] = fmax(shared[SPEED], forcings_end_speed(&solver->forcings, &patch->grid,
                                                               patch->now, clock.time));
    }
    if (has_dam) {
        dam_find_flux(&solver->forcings.structures, &solver->active, &shared[DAM]);
    }
    const double started = MPI_Wtime();
    if (!team_max(solver->team, shared, has_dam ? SHARED : DAM, status)) {
        return false;
    }
    solver->seconds[PHASE_REDUCTION] += MPI_Wtime() - started;
    clock.speed = shared[SPEED];
    *request = (Request)shared[REQUEST];
    if (shared[AT_WINDOW_EDGE] > 0) {
        active_expire(&solver->active);
    }
    if (has_dam && !dam_apply_flux(&solver->forcings.dam, &solver->forcings.structures,
                                   &solver->active, &shared[DAM], clock.time, status)) {
        return false;
    }
    set_clock(solver, clock);
    return true;
}

static bool reach_steady_flow(Solver *solver, Status *status)
{
    SteadyMemory *memory = solver->beginning.memory;
    if (memory && memory->is_known) {
        return steady_recall(memory, &solver->home, &solver->steady, status);
    }
    const bool found = steady_find(solver->team, solver->scheme, &solver->forcings, &solver->home,
                                   solver->beginning.watch, &solver->steady, status);
    if (memory) {
        steady_remember(memory, solver->team, &solver->home, &solver->steady, status);
    }
    return found;
}

/* Starts the run at t = 0 from the state in the home patch. */
static bool start(Solver *solver, Status *status)
{
    Patch *home = &solver->home;
    memset(solver->ledgers, 0, (size_t)solver->resources.threads * sizeof *solver->ledgers);
    solver->effort = (Effort){0};
    dam_reset(&solver->forcings.dam);
    for (Side side = LEFT; side < SIDES; side++) {
        boundary_note_start(&home->grid, side, home->now);
    }
    if (solver->c->steady_start && !solver->beginning.will_resume &&
        !reach_steady_flow(solver, status)) {
        return false;
    }
    setup_envelope(home, solver->c, solver->resources.threads);
    Cell fastest;
    const Clock clock = {.speed = find_fastest(home, &fastest), .dt_min = INFINITY};
    if (!active_begin(&solver->active, status) ||
        !agree_on_step(solver, clock, &(Request){REQUEST_NONE}, false, status)) {
        return false;
    }
    solver->runaway_speed = RUNAWAY_FACTOR * fmax(solver->clock.speed, speed_ceiling(solver->c));
    return isfinite(solver->clock.speed) || diagnose(solver, status);
}

static void open_parts(Solver *solver, Status *status)
{
    const Case *c = solver->c;
    const int threads = solver->resources.threads;
    Patch *home = &solver->home;
    solver->ledgers = allocate((size_t)threads, sizeof *solver->ledgers, status);
    if (patch_open(home, c, partition_range(solver->partition), threads, status) &&
        forcings_open(&solver->forcings, c, status) &&
        active_open(&solver->active, c, solver->team, &solver->resources, home, status)) {
        patch_connect(home, solver->team, solver->partition.owners, (bool[]){true, true});
        if (!steady_guesses_dry(c)) {
            setup_water(home, c, threads);
        }
    }
}

Solver *solver_create_for_run(const Case *c, const Team *team, Resources resources,
                              Reference reference, Beginning beginning, Status *status)
{
    Solver *solver = allocate(1, sizeof *solver, status);
    if (solver) {
        *solver = (Solver){.c = c,
                           .team = team,
                           .resources = resources,
                           .partition = partition_of(c->nx, team->size, team->rank),
                           .reference = reference,
                           .beginning = beginning,
                           .scheme = resources.vectors->scheme[kernel_kind(c)],
                           .thread_count =
                               thread_count_of(resources.threads, resources.threads_asked == 0)};
        open_parts(solver, status);
    }
    if (!team_agree(team, status) || !solver || !start(solver, status)) {
        solver_free(solver);
        return NULL;
    }
    return solver;
}

Solver *solver_create(const Case *c, const Team *team, Resources resources, Reference reference,
                      Status *status)
{
    return solver_create_for_run(c, team, resources, reference, (Beginning){0}, status);
}

void solver_free(Solver *solver)
{
    if (solver) {
        active_close(&solver->active);
        patch_close(&solver->home);
        forcings_close(&solver->forcings);
        free(solver->ledgers);
        free(solver);
    }
}

bool solver_start_from(Solver *solver, const double *h, const double *u, Status *status)
{
    for (Cell cell = 0; cell < solver->partition.count; cell++) {
        setup_cell(&solver->home, cell, (Water){h[cell], u[cell]});
    }
    solver->reference.exists = false;
    return start(solver, status);
}

double solver_next_time(const Solver *solver)
{
    return fmin(solver->clock.time + solver->dt, solver->c->t_final);
}

/* A real step advances the solution. A side step writes only to `next`, for a record between two
 * steps. A probe step is a side step that also fills `passing`, the discharges through the
 * faces. */
typedef enum { REAL_STEP, SIDE_STEP, PROBE_STEP } StepKind;

static bool advance(Solver *solver, double dt, double end_time, StepKind kind, double *speed,
                    Status *status)
{
    const StepOrder order = {
        .scheme = solver->scheme,
        .step = {.dt = dt,
                 .end_time = end_time,
                 .forcing = forcings_of_step(&solver->forcings, solver->clock.time, end_time, dt)},
        .is_real = kind == REAL_STEP,
        .fills_passing = kind == PROBE_STEP || (kind == REAL_STEP && solver->keeps_passing),
        .ledgers = solver->ledgers,
    };
    StepOutcome outcome;
    if (!stepper_advance(&solver->active, &solver->thread_count, &order, &outcome, status)) {
        return false;
    }
    *speed = outcome.speed;
    if (kind == REAL_STEP) {
        solver->seconds[PHASE_LAYOUT] += outcome.laying_out;
        solver->seconds[PHASE_HALO] += outcome.waited;
    }
    return true;
}

static bool take_step(Solver *solver, Request *request, Status *status)
{
    Clock clock = solver->clock;
    const double end_time = solver_next_time(solver);
    const double dt = end_time < solver->c->t_final ? solver->dt : end_time - clock.time;
    clock.cfl_max = fmax(clock.cfl_max, clock.speed * dt / solver->home.grid.dx);
    clock.dt_min = fmin(clock.dt_min, dt);
    clock.dt_max = fmax(clock.dt_max, dt);
    clock.time = end_time;
    clock.steps++;
    if (!advance(solver, dt, end_time, REAL_STEP, &clock.speed, status)) {
        return false;
    }
    solver->effort.skipped += solver->active.effort.skipped;
    solver->effort.idle += solver->active.effort.idle;
    if (!agree_on_step(solver, clock, request, active_finish_step(&solver->active), status)) {
        return false;
    }
    const bool sound = solver->clock.speed <= solver->runaway_speed &&
                       isfinite(solver->clock.speed) &&
                       (solver_is_done(solver) || solver->clock.speed * LEAST_STEP_FRACTION <
                                                      solver->home.grid.dx / solver->c->t_final);
    return sound || diagnose(solver, status);
}

/* All of a step that no other phase has booked is computing, the choice of the next step too. */
bool solver_step(Solver *solver, Request *request, Status *status)
{
    const double booked = solve_seconds(solver->seconds);
    const double started = MPI_Wtime();
    const bool taken = take_step(solver, request, status);
    const double seconds = MPI_Wtime() - started;
    solver->seconds[PHASE_COMPUTE] += seconds - (solve_seconds(solver->seconds) - booked);
    return taken;
}

static void add_ledger(Ledger *total, const Ledger *part)
{
    for (int entry = 0; entry < LEDGER_ENTRIES; entry++) {
        sum_merge(&total->entry[entry], &part->entry[entry]);
    }
}

bool solver_step_water(const Solver *solver, int64_t cell, Water *water, double *discharge)
{
    const Patch *patch = active_patch_of(&solver->active, cell);
    if (patch) {
        const Flow flow = flow_at(&patch->grid, patch->now, cell - patch->grid.first);
        *water = (Water){flow.h, flow.u};
        *discharge = patch->now.discharge[cell - patch->grid.first];
    }
    return patch;
}

bool solver_step_discharge(const Solver *solver, int64_t face, double *discharge)
{
    const Patch *patch = active_patch_of(&solver->active, face < solver->c->nx ? face : face - 1);
    if (patch) {
        *discharge = patch->passing[face - patch->grid.first];
    }
    return patch;
}

bool solver_gather(Solver *solver, Status *status)
{
    return active_gather(&solver->active, CARGO_STATE, status);
}

bool solver_find_discharges(Solver *solver, Status *status)
{
    double *passing = solver->home.passing;
    if (!passing || solver->passing_is_current) {
        return solver_gather(solver, status);
    }
    solver->passing_is_current = true;
    const Cell faces = solver->partition.count + 1;
    memset(passing, 0, (size_t)faces * sizeof *passing); /* nothing passes between skipped cells */
    if (!advance(solver, solver->dt, solver->clock.time + solver->dt, PROBE_STEP, &(double){0},
                 status) ||
        !active_gather(&solver->active, CARGO_PASSING, status) ||
        (case_has_dam(solver->c) &&
         !dam_take_probe(&solver->forcings.dam, &solver->forcings.structures, &solver->active,
                         status))) {
        return false;
    }
    for (Cell face = 0; face < faces; face++) {
        passing[face] += 0.0; /* had the face been skipped, a -0 would be 0 */
    }
    return solver_gather(solver, status);
}

/* A snapshot uses as many threads as a step, because only steps measure whether threads pay. On a
 * grid so large that a lost time slice does not matter, it uses all that are allowed at present. */
static int snapshot_threads(const Solver *solver)
{
    enum { MANY_CELLS = 1 << 18 };
    return solver->partition.count >= MANY_CELLS
               ? solver->thread_count.size
               : stepper_threads(&solver->active, &solver->thread_count);
}

void solver_snapshot(const Solver *solver, Snapshot *snapshot)
{
    *snapshot = (Snapshot){.c = solver->c,
                           .reference = &solver->reference,
                           .grid = &solver->home.grid,
                           .field = solver->home.now,
                           .envelope = solver->home.envelope,
                           .passing = solver->home.passing,
                           .dam = dam_reading(&solver->forcings.dam, solver->clock.time),
                           .time = solver->clock.time,
                           .dt = solver->dt,
                           .steps = solver->clock.steps,
                           .threads = snapshot_threads(solver)};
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
    if (!advance(solver, time - solver->clock.time, time, SIDE_STEP, &speed, status) ||
        !active_gather(&solver->active, CARGO_NEXT, status) || !solver_gather(solver, status)) {
        return false;
    }
    solver_snapshot(solver, snapshot);
    snapshot->field = solver->home.next;
    snapshot->time = time;
    for (int thread = 0; thread < solver->resources.threads; thread++) {
        add_ledger(&snapshot->ledger, &solver->ledgers[thread].side_step);
    }
    return !case_has_dam(solver->c) ||
           dam_read_ahead(&solver->forcings.dam, &solver->forcings.structures, &solver->active,
                          time, &snapshot->dam, status);
}
