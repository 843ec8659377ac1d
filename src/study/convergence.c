#include "study/convergence.h"

#include <math.h>
#include <stdlib.h>

#include "base/root.h"
#include "parallel/partition.h"

/* Roache's factors of safety: with an observed order, and with first order assumed for want of one.
 */
static const double SAFETY_OBSERVED = 1.25;
static const double SAFETY_ASSUMED = 3;
static const double LEAST_ORDER = 1e-3;

static double attribute(Dataset *file, const char *name)
{
    double value = NAN;
    dataset_get_reals(file, name, &value, 1);
    return value;
}

static bool read_last(Dataset *file, VariableId id, int64_t cell, int64_t cells, double *values,
                      Status *status)
{
    const Slab slab = {dataset_records(file) - 1, 1, cell, cells};
    return dataset_read(file, &VARIABLES[id], slab, values, status);
}

bool level_read(Dataset *file, Level *level, Status *status)
{
    const double nx = (double)dataset_nx(file);
    *level = (Level){nx,
                     attribute(file, "L") / nx,
                     attribute(file, "n_steps"),
                     attribute(file, "solve_seconds"),
                     attribute(file, "ranks"),
                     attribute(file, "nthreads"),
                     NAN,
                     NAN,
                     NAN,
                     NAN,
                     NAN,
                     NAN,
                     NAN};
    return !dataset_has(file, &VARIABLES[VAR_L1_H]) ||
           (read_last(file, VAR_L1_H, 0, 0, &level->l1_h, status) &&
            read_last(file, VAR_L2_H, 0, 0, &level->l2_h, status) &&
            read_last(file, VAR_L1_Q, 0, 0, &level->l1_q, status));
}

/* The mean of cell values over [from, to], in cells; values[0] is cell `first`. */
static double mean_over(const double *values, int64_t first, double from, double to)
{
    double total = 0;
    for (int64_t cell = (int64_t)from; (double)cell < to; cell++) {
        total += values[cell - first] * (fmin(to, (double)cell + 1) - fmax(from, (double)cell));
    }
    return total / (to - from);
}

enum { SIZES, SQUARES, VALUES, SUMS };

/* Sums over the coarse cells of one variable's differences, and of its values. */
static bool sum_differences(Dataset *coarse, Dataset *fine, const Team *team, VariableId id,
                            Sum sums[SUMS], Status *status)
{
    const Partition own = partition_of(dataset_nx(coarse), team->size, team->rank);
    const double fine_nx = (double)dataset_nx(fine);
    const double ratio = fine_nx / (double)own.nx;
    const int64_t first = (int64_t)fmin((double)own.first * ratio, fine_nx);
    const int64_t end = (int64_t)fmin(ceil((double)(own.first + own.count) * ratio), fine_nx);
    double *values = allocate((size_t)own.count, sizeof *values, status);
    double *finer = allocate((size_t)(end - first), sizeof *finer, status);
    if (team_agree(team, status) && values && finer &&
        read_last(coarse, id, own.first, own.count, values, status) &&
        read_last(fine, id, first, end - first, finer, status)) {
        for (int64_t i = 0; i < own.count; i++) {
            const double from = (double)(own.first + i) * ratio;
            const double to = fmin((double)(own.first + i + 1) * ratio, fine_nx);
            const double difference = values[i] - mean_over(finer, first, from, to);
            sum_add(&sums[SIZES], fabs(difference));
            sum_add(&sums[SQUARES], difference * difference);
            sum_add(&sums[VALUES], values[i]);
        }
        team_sum(team, sums, SUMS, status);
    }
    free(values);
    free(finer);
    return status_ok(status);
}

bool level_compare(Dataset *coarse, Dataset *fine, const Team *team, Level *level, Status *status)
{
    Sum h[SUMS] = {0};
    Sum q[SUMS] = {0};
    if (!sum_differences(coarse, fine, team, VAR_H, h, status) ||
        !sum_differences(coarse, fine, team, VAR_Q, q, status)) {
        return false;
    }
    level->volume = level->dx * sum_value(&h[VALUES]);
    level->l1_h = level->dx * sum_value(&h[SIZES]);
    level->l2_h = sqrt(level->dx * sum_value(&h[SQUARES]));
    level->l1_q = level->dx * sum_value(&q[SIZES]);
    return true;
}

/* If the error is C dx^p, three grids differ in the ratio (dx0^p - dx1^p) / (dx1^p - dx2^p). */
static double ratio_excess(double order, const void *context)
{
    const Level *level = context;
    const double coarser = pow(level[0].dx / level[1].dx, order);
    const double finer = pow(level[2].dx / level[1].dx, order);
    return log(level[0].l1_h / level[1].l1_h) - log((coarser - 1) / (1 - finer));
}

static double observed_order(const Level *level, bool against_exact)
{
    if (!(level[0].l1_h > 0 && level[1].l1_h > 0)) {
        return NAN;
    }
    if (against_exact || ratio_excess(LEAST_ORDER, level) <= 0) {
        return log(level[0].l1_h / level[1].l1_h) / log(level[0].dx / level[1].dx);
    }
    return falling_root(ratio_excess, level, LEAST_ORDER, 1);
}

void levels_find_orders(Level *levels, size_t count, bool against_exact)
{
    for (size_t k = 1; k < count; k++) {
        const Level *coarser = &levels[k - 1];
        levels[k].order = observed_order(coarser, against_exact);
        const bool observed = !isnan(coarser->order);
        const double order = observed ? coarser->order : 1;
        if (!against_exact && order > 0) {
            const double error = coarser->l1_h / (pow(coarser->dx / levels[k].dx, order) - 1);
            levels[k].richardson_l1_h = error;
            levels[k].gci_pct =
                100 * (observed ? SAFETY_OBSERVED : SAFETY_ASSUMED) * error / coarser->volume;
        }
    }
}
