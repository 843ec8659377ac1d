/* The public interface: checks the caller's arguments, and turns a Status into a code. */
#include "amerta/amerta.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "case/read_settings.h"
#include "run/preflight.h"
#include "run/run.h"

struct amerta_case {
    Draft *draft;
};

struct amerta_solver {
    Team team;
    Case *c;
    Solver *solver;
    unsigned features;
    Baseline baseline;
};

static _Thread_local Status latest;

static Status *begin_call(void)
{
    latest.code = STATUS_OK;
    latest.stranded = false;
    latest.message[0] = '\0';
    return &latest;
}

static amerta_status outcome(void)
{
    return latest.stranded ? AMERTA_MUST_ABORT : (amerta_status)latest.code;
}

static bool require(bool condition, const char *otherwise)
{
    return condition || status_fail(&latest, STATUS_BAD_INPUT, "%s", otherwise);
}

static bool given(bool all_there)
{
    return require(all_there, "an argument is NULL");
}

const char *amerta_version(void)
{
    return AMERTA_VERSION;
}

const char *amerta_last_error(void)
{
    return latest.message;
}

amerta_status amerta_case_create(const char *path, amerta_case **created)
{
    Status *status = begin_call();
    if (!given(created)) {
        return outcome();
    }
    amerta_case *c = allocate(1, sizeof *c, status);
    if (c) {
        c->draft = draft_new(local_files());
        if (!c->draft) {
            status_record(status, STATUS_FAILED, "out of memory");
        } else if (path) {
            draft_load(c->draft, path);
            amerta_case_check(c);
        }
    }
    if (!status_ok(status)) {
        amerta_case_free(c);
        c = NULL;
    }
    *created = c;
    return outcome();
}

amerta_status amerta_case_set(amerta_case *c, const char *key, const char *value)
{
    begin_call();
    if (given(c && key && value)) {
        draft_set(c->draft, key, value, "amerta_case_set");
    }
    return outcome();
}

amerta_status amerta_case_check(const amerta_case *c)
{
    Status *status = begin_call();
    if (given(c)) {
        case_free(draft_resolve(c->draft, status));
    }
    return outcome();
}

void amerta_case_free(amerta_case *c)
{
    if (c) {
        draft_free(c->draft);
        free(c);
    }
}

/* Opens the team, which is then to be closed whatever the result, and resolves the case on it. */
static Case *gather(const amerta_case *c, MPI_Comm comm, Team *team, Status *status)
{
    *team = (Team){.comm = MPI_COMM_NULL, .status_comm = MPI_COMM_NULL};
    int started = 0;
    int ended = 0;
    const bool running = MPI_Initialized(&started) == MPI_SUCCESS && started &&
                         MPI_Finalized(&ended) == MPI_SUCCESS && !ended;
    if (!require(running, "MPI is not running: call MPI_Init_thread first") ||
        !require(comm != MPI_COMM_NULL, "the communicator is MPI_COMM_NULL") ||
        !team_open(team, comm, status)) {
        return NULL;
    }
    Case *resolved = given(c) ? draft_resolve(c->draft, status) : NULL;
    if (!team_agree_patiently(team, status)) {
        case_free(resolved);
        return NULL;
    }
    return resolved;
}

amerta_status amerta_run(const amerta_case *c, MPI_Comm comm, int restart)
{
    Status *status = begin_call();
    Team team;
    Case *resolved = gather(c, comm, &team, status);
    if (resolved) {
        RunSummary summary;
        run_case(resolved, &team, &(RunOptions){.restart = restart != 0}, &summary, status);
        text_free(&summary.report);
        case_free(resolved);
    }
    team_close(&team);
    return outcome();
}

static bool measure(const amerta_solver *solver, const Baseline *baseline, Measures *measures)
{
    Snapshot snapshot;
    solver_snapshot(solver->solver, &snapshot);
    return snapshot_measure(&snapshot, baseline, &solver->team, measures, &latest);
}

/* Reading is local, so each collective call that changes the state leaves the discharges ready. */
static void take_baseline(amerta_solver *solver)
{
    Measures measures;
    if (solver_find_discharges(solver->solver, &latest) && measure(solver, NULL, &measures)) {
        solver->baseline = (Baseline){measures.of[VAR_MASS], measures.of[VAR_ENERGY]};
    }
}

amerta_status amerta_solver_create(const amerta_case *c, MPI_Comm comm, amerta_solver **created)
{
    Status *status = begin_call();
    if (given(created)) {
        *created = NULL;
    }
    Team team;
    Case *resolved = gather(c, comm, &team, status);
    amerta_solver *solver = resolved ? allocate(1, sizeof *solver, status) : NULL;
    if (!resolved || !team_agree(&team, status) || !solver || !created) {
        free(solver);
        case_free(resolved);
        team_close(&team);
        return outcome();
    }
    *solver = (amerta_solver){.team = team, .c = resolved};
    Plan plan;
    if (plan_run(resolved, &team, false, &plan, status) &&
        resources_suffice(resolved, &plan.resources, status)) {
        solver->features = plan.features;
        solver->solver =
            solver_create(resolved, &solver->team, plan.resources, plan.reference, status);
    }
    if (solver->solver) {
        take_baseline(solver);
    }
    if (status_ok(status)) {
        *created = solver;
    } else {
        amerta_solver_free(solver);
    }
    return outcome();
}

void amerta_solver_free(amerta_solver *solver)
{
    if (solver) {
        solver_free(solver->solver);
        case_free(solver->c);
        team_close(&solver->team);
        free(solver);
    }
}

void amerta_solver_cells(const amerta_solver *solver, int64_t *first, size_t *count)
{
    *first = solver->solver->partition.first;
    *count = (size_t)solver->solver->partition.count;
}

amerta_status amerta_solver_set_state(amerta_solver *solver, const double *h, const double *u)
{
    Status *status = begin_call();
    if (!given(solver)) {
        return outcome();
    }
    const Partition own = solver->solver->partition;
    for (int64_t i = 0; i < own.count && status_ok(status) && given(h && u); i++) {
        if (!(h[i] >= 0) || !isfinite(h[i]) || !isfinite(u[i])) {
            status_record(
                status, STATUS_BAD_INPUT,
                "cell %lld has h = %g and u = %g; both must be finite, and h not negative",
                (long long)own.first + i, h[i], u[i]);
        }
    }
    if (team_agree_patiently(&solver->team, status) &&
        solver_start_from(solver->solver, h, u, status)) {
        solver->features &= ~(unsigned)HAS_EXACT;
        take_baseline(solver);
    }
    return outcome();
}

amerta_status amerta_solver_step(amerta_solver *solver, int64_t steps)
{
    Status *status = begin_call();
    if (given(solver)) {
        while (steps-- > 0 && !solver_is_done(solver->solver) &&
               solver_step(solver->solver, &(Request){REQUEST_NONE}, status)) {
        }
        if (status_ok(status) && solver_gather(solver->solver, status)) {
            solver_find_discharges(solver->solver, status);
        }
    }
    return outcome();
}

int amerta_solver_done(const amerta_solver *solver)
{
    return solver_is_done(solver->solver);
}

static bool find_variable(const amerta_solver *solver, const char *name, bool along_x,
                          VariableId *id)
{
    for (*id = 0; *id < VARIABLE_COUNT; ++*id) {
        const Variable *variable = &VARIABLES[*id];
        if (strcmp(variable->name, name) == 0 &&
            (along_x ? variable->shape & ALONG_X : variable->shape == ALONG_TIME) &&
            variable_is_stored(*id, solver->features)) {
            return true;
        }
    }
    return status_fail(&latest, STATUS_BAD_INPUT, "this case has no %s named '%s'",
                       along_x ? "variable along x" : "time series", name);
}

amerta_status amerta_solver_read(const amerta_solver *solver, const char *name, double *values)
{
    begin_call();
    VariableId id;
    if (given(solver && name && (values || solver->solver->partition.count == 0)) &&
        find_variable(solver, name, true, &id)) {
        Snapshot snapshot;
        solver_snapshot(solver->solver, &snapshot);
        snapshot_values(&snapshot, id, 0, snapshot.grid->cells, values);
    }
    return outcome();
}

amerta_status amerta_solver_measure(const amerta_solver *solver, const char *name, double *value)
{
    begin_call();
    if (!given(solver)) {
        return outcome();
    }
    VariableId id = 0;
    Measures measures;
    const bool found = given(name && value) && find_variable(solver, name, false, &id);
    if (team_agree_patiently(&solver->team, &latest) && found &&
        measure(solver, &solver->baseline, &measures)) {
        *value = measures.of[id];
    }
    return outcome();
}

amerta_status amerta_exact(double g, double h_left, double u_left, double h_right, double u_right,
                           double t, size_t count, const double *x, double *h, double *u)
{
    begin_call();
    if (given(count == 0 || (x && h && u)) &&
        require(isfinite(g + h_left + u_left + h_right + u_right + t), "a value is not finite") &&
        require(g > 0 && h_left >= 0 && h_right >= 0 && t >= 0,
                "g must be positive, and the depths and t not negative")) {
        const Riemann problem =
            riemann_solve(g, (Water){h_left, u_left}, (Water){h_right, u_right});
        for (size_t i = 0; i < count; i++) {
            const Water water = riemann_sample(&problem, x[i], t);
            h[i] = water.h;
            u[i] = water.u;
        }
    }
    return outcome();
}
