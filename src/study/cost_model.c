#include "study/cost_model.h"

#include <math.h>

#include "solver/grid/setup.h"
#include "study/bench.h"

enum { SMALL_GRID = 64, LARGE_GRID = 16384 };
static const double TIMING_SECONDS = 0.05;

bool model_measure(Draft *draft, CostModel *model, Status *status)
{
    const double sizes[] = {SMALL_GRID, LARGE_GRID};
    Case *cases[COUNT_OF(sizes)];
    draft_set(draft, "nthreads", "1", "timing");
    for (size_t k = 0; k < COUNT_OF(sizes); k++) {
        draft_set(draft, "nx", number_word(sizes[k]).text, "timing");
        cases[k] = draft_resolve(draft, status);
    }
    Team alone;
    Timing small;
    Timing large;
    const TimingPlan plan = {.seconds = TIMING_SECONDS};
    if (team_open(&alone, MPI_COMM_SELF, status) && cases[0] && cases[1] &&
        bench_steps(cases[0], &alone, plan, &small, status) &&
        bench_steps(cases[1], &alone, plan, &large, status)) {
        model->per_cell = fmax(large.step_seconds - small.step_seconds, 0.5 * large.step_seconds) /
                          (LARGE_GRID - SMALL_GRID);
        model->per_step = fmax(small.step_seconds - SMALL_GRID * model->per_cell, 0);
        model->stages = vector_set(0)->scheme[kernel_kind(cases[0])]->stages;
    }
    team_close(&alone);
    case_free(cases[0]);
    case_free(cases[1]);
    return status_ok(status);
}

double model_step_seconds(CostModel model, double cells, int ranks, double latency)
{
    const double halo = ranks > 1 ? model.stages * latency : 0;
    return model.per_step + fmax(cells * model.per_cell, halo) + ceil(log2(ranks)) * latency;
}

double model_break_even_cells(CostModel model, int ranks, double latency)
{
    return (model.per_step + ceil(log2(ranks)) * latency) / model.per_cell;
}
