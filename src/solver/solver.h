/* A case being solved on a team of ranks: its state, and the step that advances it. No files. */
#ifndef AMERTA_SOLVER_SOLVER_H
#define AMERTA_SOLVER_SOLVER_H

#include "analysis/snapshot.h"
#include "numerics/simd/kernels.h"
#include "solver/forcing/forcing.h"
#include "solver/steady/steady.h"
#include "solver/steady/steady_memory.h"
#include "solver/stepper.h"

/* What a rank can ask of all the others, through the step's one reduction. The greatest wins. */
typedef enum { REQUEST_NONE, REQUEST_SYNC, REQUEST_CHECKPOINT, REQUEST_STOP } Request;

typedef enum {
    PHASE_COMPUTE,
    PHASE_HALO,
    PHASE_REDUCTION,
    PHASE_DIAGNOSTICS,
    PHASE_OUTPUT,
    PHASE_LAYOUT, /* finding the active cells, and sharing them among the ranks */
    PHASES
} Phase;

extern const char *const PHASE_NAMES[PHASES];

/* The time spent on steps, as opposed to records. */
static inline double solve_seconds(const double seconds[PHASES])
{
    return seconds[PHASE_COMPUTE] + seconds[PHASE_HALO] + seconds[PHASE_REDUCTION] +
           seconds[PHASE_LAYOUT];
}

/* How far the run has come. The same on every rank. */
typedef struct {
    double time;
    double speed; /* the greatest |u| + c now, ends included */
    int64_t steps;
    double dt_min, dt_max, cfl_max;
} Clock;

/* How a run comes by its initial state. All may be zero. */
typedef struct {
    bool will_resume; /* a checkpoint will replace it, so no steady flow is sought */
    SteadyWatch watch;
    SteadyMemory *memory; /* of the steady flow that this case shares with others */
} Beginning;

typedef struct {
    const Case *c;
    const Team *team;
    Resources resources;
    Partition partition;
    Reference reference;
    const Scheme *scheme;
    Forcings forcings;

    Patch home; /* the cells of the partition; after a step, out of date until solver_gather */
    ActiveCells active;
    ThreadCount thread_count;
    ThreadLedgers *ledgers;

    Beginning beginning;
    SteadyReport steady; /* with start = steady; a checkpoint keeps only its `unrest` */

    Clock clock;
    Effort effort; /* of the steps so far */
    double dt;     /* the next step, before it is cut to end on t_final */
    bool passing_is_current;
    bool keeps_passing;     /* set it for solver_step_discharge */
    double runaway_speed;   /* far beyond any that the case can reach */
    double seconds[PHASES]; /* on this rank */
} Solver;

/* Everything below is collective, unless it says otherwise. */

/* A solver at the case's initial state. It borrows the case and the team. */
Solver *solver_create(const Case *c, const Team *team, Resources resources, Reference reference,
                      Status *status);

/* Like solver_create, for a run. */
Solver *solver_create_for_run(const Case *c, const Team *team, Resources resources,
                              Reference reference, Beginning beginning, Status *status);
void solver_free(Solver *solver);

/* Starts again at t = 0 from these depths and velocities of the rank's cells; with start = steady,
 * they are its first guess. */
bool solver_start_from(Solver *solver, const double *h, const double *u, Status *status);

/* Takes up a clock that was stored with the present state. Not collective. */
void solver_set_clock(Solver *solver, Clock clock);

static inline bool solver_is_done(const Solver *solver)
{
    return solver->clock.time >= solver->c->t_final;
}

/* The time at which the next step will end. */
double solver_next_time(const Solver *solver);

/* Takes the next step. `request` goes in as this rank's and comes out as the team's. Fails if the
 * state is no longer finite or the time step has collapsed, saying when and where. */
bool solver_step(Solver *solver, Request *request, Status *status);

/* These two read the step just taken, with no need to gather. They return true on the one rank that
 * computed the cell, which may change from step to step. If the cell was skipped, it has not
 * changed, and they return false on every rank. A cell beside a boundary or a structure is never
 * skipped. Not collective. */
bool solver_step_water(const Solver *solver, int64_t cell, Water *water, double *discharge);

/* `face` is from 0 to nx. It needs `keeps_passing` and the channel kernel. */
bool solver_step_discharge(const Solver *solver, int64_t face, double *discharge);

/* The cell-steps that all ranks have computed, since t = 0. Not collective. */
static inline double solver_cell_steps(const Solver *solver)
{
    return (double)solver->c->nx * (double)solver->clock.steps - solver->effort.skipped;
}

/* The cell-steps of each step's busiest rank, over those of the mean rank. Not collective. */
static inline double solver_imbalance(const Solver *solver)
{
    return solver->effort.idle > 0 ? 1 + solver->effort.idle / solver_cell_steps(solver) : 1;
}

/* A step may leave cells with ranks that do not own them. This brings them back to their owners, as
 * a snapshot or a checkpoint needs. It costs nothing if they are there already. */
bool solver_gather(Solver *solver, Status *status);

/* Gathers, and brings up to date the `passing` of the snapshots that follow: the discharge through
 * each face during the time step that starts now. It spoils the snapshot of a side step, so call it
 * first. */
bool solver_find_discharges(Solver *solver, Status *status);

/* The present state. Not collective. It lasts until the next step. */
void solver_snapshot(const Solver *solver, Snapshot *snapshot);

/* The state at a time before solver_next_time, by a side step that leaves the solution as it is.
 * It lasts until the next step or side step. */
bool solver_look_ahead(Solver *solver, double time, Snapshot *snapshot, Status *status);

#endif
