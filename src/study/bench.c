#include "study/bench.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "io/files.h"
#include "io/results.h"
#include "solver/solver.h"

enum { BATCHES = 7 };

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Of the batches, each as long as its slowest rank took. */
static bool median_seconds(const Team *team, double batch[BATCHES], double *median, Status *status)
{
    const bool shared = team_max(team, batch, BATCHES, status);
    qsort(batch, BATCHES, sizeof *batch, by_value);
    *median = batch[BATCHES / 2];
    return shared;
}

/* The mean time of up to `steps` steps, which it adds to `taken`. It stops short rather than start
 * the case more than `starts` times, for setting up a long table can cost far more than a run. */
static double time_steps(Solver **solver, double steps, double starts, int64_t *taken,
                         Status *status)
{
    double seconds = 0;
    int64_t count = 0;
    for (int start = 0; *solver && (double)count < steps && start < starts && status_ok(status);
         start++) {
        if (solver_is_done(*solver)) {
            Solver *done = *solver;
            *solver = solver_create(done->c, done->team, done->resources, done->reference, status);
            solver_free(done);
        }
        const double started = MPI_Wtime();
        while (*solver && (double)count < steps && !solver_is_done(*solver) &&
               solver_step(*solver, &(Request){REQUEST_NONE}, status)) {
            count++;
        }
        seconds += MPI_Wtime() - started;
    }
    *taken += count;
    return seconds / fmax((double)count, 1);
}

bool bench_steps(const Case *c, const Team *team, TimingPlan plan, Timing *timing, Status *status)
{
    enum { WARM_UP_STEPS = 2 }; /* one into each of the two buffers */
    enum { SETUP, STEP, COSTS };
    Resources resources;
    if (!resources_plan(c, team, &resources, status) || !resources_suffice(c, &resources, status)) {
        return false;
    }
    resources.vectors = plan.vectors ? plan.vectors : resources.vectors;
    resources.threads_asked = resources.threads; /* so that none is given up */
    Case every_cell = *c;
    every_cell.skip_undisturbed = false;
    every_cell.steady_start = false; /* a step costs about the same from any water */
    const double started = MPI_Wtime();
    Solver *solver = solver_create(&every_cell, team, resources, (Reference){0}, status);
    double cost[COSTS] = {[SETUP] = MPI_Wtime() - started};
    time_steps(&solver, WARM_UP_STEPS, 1, &(int64_t){0}, status);
    cost[STEP] = time_steps(&solver, WARM_UP_STEPS, 1, &(int64_t){0}, status);
    if (status_ok(status) && team_max(team, cost, COSTS, status)) {
        const double steps = fmax(1, round(plan.seconds / BATCHES / cost[STEP]));
        const double starts = fmax(1, plan.seconds / BATCHES / cost[SETUP]);
        *timing = (Timing){.threads = resources.threads_granted};
        double batch[BATCHES];
        for (int k = 0; k < BATCHES; k++) {
            batch[k] = time_steps(&solver, steps, starts, &timing->steps, status);
        }
        if (status_ok(status)) {
            median_seconds(team, batch, &timing->step_seconds, status);
        }
    }
    solver_free(solver);
    return status_ok(status);
}

bool bench_divider(const VectorSet *vectors, DividerOperation operation, const Team *team,
                   double *seconds, Status *status)
{
    enum { COUNT = 1024, REPEATS = 8000 };
    _Alignas(64) double from[COUNT];
    _Alignas(64) double to[COUNT];
    for (int i = 0; i < COUNT; i++) {
        from[i] = M_E + i; /* some dividers are quicker on round numbers */
    }
    double batch[BATCHES];
    for (int k = 0; k < BATCHES; k++) {
        const double started = MPI_Wtime();
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            vectors->divider_probe(operation, from, to, COUNT);
        }
        batch[k] = (MPI_Wtime() - started) / REPEATS / COUNT;
    }
    return median_seconds(team, batch, seconds, status);
}

bool bench_memory(const Team *team, int threads, double *bytes_per_second, Status *status)
{
    enum { COUNT = 1 << 24 };
    double *memory = allocate(COUNT, 2 * sizeof *memory, status);
    double batch[BATCHES];
    double seconds;
    if (team_agree(team, status) && memory) {
        for (int k = 0; k < BATCHES && mpi_ok(MPI_Barrier(team->comm), "MPI_Barrier", status);
             k++) {
            const double *from = memory + (k % 2 ? COUNT : 0);
            double *to = memory + (k % 2 ? 0 : COUNT);
            const double started = MPI_Wtime();
#pragma omp parallel for simd num_threads(threads) schedule(static)
            for (int i = 0; i < COUNT; i++) {
                to[i] = from[i] + 1; /* ordinary stores, as in the kernels, and not memcpy's */
            }
            batch[k] = MPI_Wtime() - started;
        }
        if (status_ok(status) && median_seconds(team, batch, &seconds, status)) {
            *bytes_per_second = 2.0 * sizeof *memory * COUNT * team->size / seconds;
        }
    }
    free(memory);
    return status_ok(status);
}

static void fill_ramp(const void *partition, VariableId id, double *values)
{
    for (int64_t i = 0; i < ((const Partition *)partition)->count; i++) {
        values[i] = (double)(i + id);
    }
}

Word bench_scratch_name(const Team *team, Status *status)
{
    int process = getpid();
    team_broadcast(team, &process, sizeof process, status);
    Word name;
    snprintf(name.text, sizeof name.text, "amerta_bench_%d", process);
    return name;
}

bool bench_writing(const Team *team, const char *folder, FileFormat format,
                   double *bytes_per_second, Status *status)
{
    enum { CELLS_PER_RANK = 1 << 19, RECORDS = 10 };
    const Path path = path_in(folder, bench_scratch_name(team, status).text, ".partial.nc");
    if (team_leads(team)) {
        folder_make(folder, status);
    }
    if (!team_agree(team, status)) {
        return false;
    }
    const FileLayout layout = {
        .format = format, .nx = (int64_t)CELLS_PER_RANK * team->size, .batch = 1};

    const double started = MPI_Wtime();
    Results results;
    if (results_init(&results, team, layout, 0, status) &&
        results_create(&results, path.text, status) &&
        dataset_end_definitions(results.file, status)) {
        const CellValues ramp = {fill_ramp, &results.partition};
        const double series[VARIABLE_COUNT] = {0};
        while (results.records < RECORDS && results_add_record(&results, ramp, series, status)) {
        }
        if (status_ok(status)) {
            results_sync(&results, status);
        }
    }
    results_close(&results, status);
    double seconds = MPI_Wtime() - started;
    if (team_leads(team)) {
        file_remove(path.text, status);
    }
    if (!team_agree(team, status) || !team_max(team, &seconds, 1, status)) {
        return false;
    }
    *bytes_per_second =
        sizeof(double) * (double)layout.nx * schema_count(ALONG_BOTH, 0) * RECORDS / seconds;
    return true;
}
