/* A prediction of the time of a step on many ranks, from costs measured on one. */
#ifndef AMERTA_STUDY_COST_MODEL_H
#define AMERTA_STUDY_COST_MODEL_H

#include "case/read_settings.h"
#include "numerics/simd/kernels.h"

typedef struct {
    double per_cell, per_step; /* seconds, on one core */
    int stages;                /* each has a halo exchange */
} CostModel;

/* Times the draft's case on this rank alone, on a small and a larger grid, in under a second. It
 * changes the draft's nx. The draft's files are read, which may be collective. */
bool model_measure(Draft *draft, CostModel *model, Status *status);

/* Seconds, with `cells` on each core and `latency` seconds a message:
 *
 *     per_step + max(cells per_cell, stages latency) + ceil(log2 ranks) latency.
 *
 * The halo is hidden behind the cells, and the reduction is a tree. */
double model_step_seconds(CostModel model, double cells, int ranks, double latency);

/* The cells on each core at which half of a step is overhead: with fewer, more ranks stop paying.
 */
double model_break_even_cells(CostModel model, int ranks, double latency);

#endif
