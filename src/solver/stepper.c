/*     | left edge |            interior, shared among the threads            | right edge |
 *
 * The interior needs no ghost cells, and takes all stages at once. Each stage of the edges waits
 * for its own halo exchange, during which the first thread works on its part of the interior. */
#include "solver/stepper.h"

#include <math.h>
#include <omp.h>

#include "numerics/channel/boundary.h"

enum { EDGE_CELLS = 2 * GRAIN }; /* beyond the reach of the interior's stencil and spare lanes */

typedef struct {
    Cell begin, end;
} Range;

/* Empty, at the right end, if the rank has too few cells for two edges. */
static Range interior_of(Cell cells)
{
    const Cell end = (cells - EDGE_CELLS) / GRAIN * GRAIN;
    return end > EDGE_CELLS + 2 * GRAIN ? (Range){EDGE_CELLS, end} : (Range){cells, cells};
}

static Range part_of(Range range, int part, int parts)
{
    const Cell grains = (range.end - range.begin) / GRAIN;
    return (Range){range.begin + grains * part / parts * GRAIN,
                   range.begin + grains * (part + 1) / parts * GRAIN};
}

static double advance_edges(const Solver *solver, const Step *step, int stage, Ledger *ledger)
{
    const Cell cells = solver->reach.cells;
    const Range interior = interior_of(cells);
    Kernel *kernel = solver->scheme->stage[stage];
    if (interior.begin == interior.end) {
        return kernel(step, 0, cells, ledger);
    }
    /* A stage that another follows reaches further in, for that one's stencil. */
    const Cell overlap = stage + 1 < solver->scheme->stages ? GRAIN : 0;
    const double left = kernel(step, 0, interior.begin + overlap, ledger);
    return fmax(left, kernel(step, interior.end - overlap, cells, ledger));
}

/* The work of the first thread, which alone calls MPI. */
static double lead(Solver *solver, const Step *step, Range own, Ledger *ledger, Status *status)
{
    const Scheme *scheme = solver->scheme;
    double speed = 0;
    for (int stage = 0; stage < scheme->stages; stage++) {
        const Field field = stage == 0 ? step->now : step->middle;
        const Range part = part_of(own, stage, scheme->stages);
        if (!halo_start(&solver->halo, field, status)) {
            break;
        }
        speed = fmax(speed, scheme->whole(step, part.begin, part.end, ledger));
        const double started = MPI_Wtime();
        if (!halo_finish(&solver->halo, field, status)) {
            break;
        }
        const double waited = MPI_Wtime() - started;
        solver->seconds[PHASE_HALO] += waited;
        solver->seconds[PHASE_COMPUTE] -= waited;
        boundary_fill_ghosts(&solver->reach, LEFT, field);
        boundary_fill_ghosts(&solver->reach, RIGHT, field);
        speed = fmax(speed, advance_edges(solver, step, stage, ledger));
    }
    return speed;
}

static double work(Solver *solver, const Step *step, StepKind kind, int thread, int threads,
                   Status *status)
{
    ThreadLedgers *ledgers = &solver->ledgers[thread];
    Ledger *ledger = kind == REAL_STEP ? &ledgers->steps : &ledgers->side_step;
    const Range own = part_of(interior_of(solver->reach.cells), thread, threads);
    return thread == 0 ? lead(solver, step, own, ledger, status)
                       : solver->scheme->whole(step, own.begin, own.end, ledger);
}

bool stepper_advance(Solver *solver, double dt, double end_time, StepKind kind, double *speed,
                     Status *status)
{
    const double started = MPI_Wtime();
    const Step step = {
        .reach = &solver->reach,
        .now = solver->now,
        .middle = solver->middle,
        .next = solver->next,
        .dt = dt,
        .end_time = end_time,
        .forcing = forcings_over(&solver->forcings, solver->clock.time, end_time),
        .envelope = kind == REAL_STEP ? &solver->envelope : NULL,
        .passing = kind == PROBE_STEP ? solver->passing : NULL,
    };
    const int threads = solver->resources.threads;
    double greatest = 0;
    if (threads == 1) {
        greatest = work(solver, &step, kind, 0, 1, status);
    } else {
#pragma omp parallel num_threads(threads) reduction(max : greatest)
        greatest = work(solver, &step, kind, omp_get_thread_num(), omp_get_num_threads(), status);
    }
    *speed = greatest;
    solver->seconds[PHASE_COMPUTE] += MPI_Wtime() - started;
    return status_ok(status);
}
