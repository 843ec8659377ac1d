/*     | left edge |    | task |      interior      |     task     |    | right edge |
 *
 * The tasks of a patch need no halo, take all stages at once, and are shared among the threads.
 * Each stage of the edges waits for its own halo exchange, during which the first thread advances
 * its share of the tasks. */
#include "solver/stepper.h"

#include <math.h>
#include <omp.h>

/* One thread's part in a step. */
typedef struct {
    const ActiveCells *active;
    const StepOrder *order;
    Step step; /* pointed at each patch in turn */
    Ledger *ledger;
    double speed;  /* the greatest so far */
    double waited; /* seconds, for halos */
} Worker;

static void advance(Worker *worker, Kernel *kernel, const Patch *patch, Cell begin, Cell end)
{
    Step *step = &worker->step;
    step->grid = &patch->grid;
    step->now = patch->now;
    step->middle = patch->middle;
    step->next = patch->next;
    step->envelope = worker->order->is_real ? &patch->envelope : NULL;
    step->passing = worker->order->fills_passing ? patch->passing : NULL;
    const double speed = kernel(step, begin, end, worker->ledger);
    worker->speed = speed > worker->speed ? speed : worker->speed;
}

static CellRange part_of(CellRange whole, int part, int parts)
{
    const int64_t count = range_cells(whole);
    return (CellRange){whole.begin + count * part / parts,
                       whole.begin + count * (part + 1) / parts};
}

/* Advances a range of grains, which are numbered consecutively through all the tasks. */
static void advance_tasks(Worker *worker, CellRange grains)
{
    const ActiveCells *active = worker->active;
    Cell passed = 0;
    for (const Task *task = active->tasks; task < active->tasks + active->task_count; task++) {
        const CellRange cells =
            range_overlap((CellRange){task->begin, task->end},
                          (CellRange){task->begin + (grains.begin - passed) * GRAIN,
                                      task->begin + (grains.end - passed) * GRAIN});
        if (range_cells(cells) > 0) {
            advance(worker, worker->order->scheme->whole, task->patch, cells.begin, cells.end);
        }
        passed += grains_in(task->end - task->begin);
    }
}

static bool has_edges(const Patch *patch)
{
    return interior_of(patch).begin > 0;
}

static void advance_edges(Worker *worker, const Patch *patch, int stage)
{
    const Scheme *scheme = worker->order->scheme;
    const Cell cells = patch->grid.cells;
    const CellRange interior = interior_of(patch);
    if (range_cells(interior) == 0) {
        advance(worker, scheme->stage[stage], patch, 0, cells);
        return;
    }
    /* If another stage follows, this one also computes the interior cells in that stage's
     * stencil. */
    const Cell overlap = stage + 1 < scheme->stages ? GRAIN : 0;
    advance(worker, scheme->stage[stage], patch, 0, interior.begin + overlap);
    advance(worker, scheme->stage[stage], patch, interior.end - overlap, cells);
}

static Field stage_input(const Patch *patch, int stage)
{
    return stage == 0 ? patch->now : patch->middle;
}

static bool await_halo(Worker *worker, Patch *patch, int stage, Status *status)
{
    if (halo_is_needed(&patch->halo)) {
        const double started = MPI_Wtime();
        halo_finish(&patch->halo, stage_input(patch, stage), status);
        worker->waited += MPI_Wtime() - started;
    }
    patch_fill_ghosts(patch, stage_input(patch, stage));
    return status_ok(status);
}

/* The first thread alone calls MPI, so it exchanges the halos and advances the edges as well as its
 * own share of the tasks. */
static void advance_with_halos(Worker *worker, CellRange grains, Status *status)
{
    const ActiveCells *active = worker->active;
    Patch *const past = active->patches + active->patch_count;
    const int stages = worker->order->scheme->stages;
    for (int stage = 0; stage < stages && status_ok(status); stage++) {
        for (Patch *patch = active->patches; patch < past; patch++) {
            halo_start(&patch->halo, stage_input(patch, stage), status);
        }
        advance_tasks(worker, part_of(grains, stage, stages));
        for (Patch *patch = active->patches; patch < past && status_ok(status); patch++) {
            if (has_edges(patch) && await_halo(worker, patch, stage, status)) {
                advance_edges(worker, patch, stage);
            }
        }
    }
}

static void advance_share(Worker *worker, int thread, int threads, Status *status)
{
    ThreadLedgers *ledgers = &worker->order->ledgers[thread];
    worker->ledger = worker->order->is_real ? &ledgers->steps : &ledgers->side_step;
    const CellRange grains = part_of((CellRange){0, worker->active->grains}, thread, threads);
    if (thread == 0) {
        advance_with_halos(worker, grains, status);
    } else {
        advance_tasks(worker, grains);
    }
}

static StepOutcome advance_on_one_thread(const ActiveCells *active, const StepOrder *order,
                                         Status *status)
{
    Worker worker = {active, order, .step = order->step};
    advance_share(&worker, 0, 1, status);
    return (StepOutcome){.speed = worker.speed, .waited = worker.waited};
}

static StepOutcome advance_on_threads(const ActiveCells *active, ThreadCount *thread_count,
                                      const StepOrder *order, Status *status)
{
    const double forked = omp_get_wtime();
    double speed = 0;
    double waited = 0;
    double busy = 0;
#pragma omp parallel num_threads(thread_count->size) reduction(max : speed) reduction(+ : waited, busy)
    {
        const double started = omp_get_wtime();
        Worker worker = {active, order, .step = order->step};
        advance_share(&worker, omp_get_thread_num(), omp_get_num_threads(), status);
        speed = worker.speed;
        waited = worker.waited;
        busy = omp_get_wtime() - started - worker.waited;
    }
    thread_count_record(thread_count, omp_get_wtime() - forked - waited, busy);
    return (StepOutcome){.speed = speed, .waited = waited};
}

int stepper_threads(const ActiveCells *active, const ThreadCount *thread_count)
{
    return active->grains * GRAIN >= active->resources->least_shared_cells ? thread_count->size : 1;
}

bool stepper_advance(ActiveCells *active, ThreadCount *thread_count, const StepOrder *order,
                     StepOutcome *outcome, Status *status)
{
    const double started = MPI_Wtime();
    if (!active_review(active, status)) {
        return false;
    }
    const double reviewed = MPI_Wtime();
    for (int k = 0; k < active->patch_count; k++) {
        if (!has_edges(&active->patches[k])) {
            patch_fill_ghosts(&active->patches[k], active->patches[k].now);
        }
    }
    thread_count_adjust(thread_count, started);
    *outcome = stepper_threads(active, thread_count) == 1
                   ? advance_on_one_thread(active, order, status)
                   : advance_on_threads(active, thread_count, order, status);
    outcome->laying_out = reviewed - started;
    return status_ok(status);
}
