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

/* A flood has fronts, so no profile is trusted to converge faster than at first order. One whose
 * changes shrink more slowly than this, or grow, is given this order. */
static const double SLOWEST_ORDER = 0.25;

/* In a profile's own SI unit. Still water has speeds and discharges of a rounding, whose changes
 * mean nothing beside their own size. */
static const double LEAST_SCALE = 1e-6;

static const double SAME_TIME = 1e-9; /* as a fraction of the end time */

const Profile PROFILE[PROFILES] = {
    [PROFILE_DEPTH] = {"change_h_max_pct", "max depth", "greatest depth", VAR_H_MAX, true},
    [PROFILE_DISCHARGE] = {"change_discharge_max_pct", "max discharge", "greatest discharge",
                           VAR_DISCHARGE_MAX, true},
    [PROFILE_ARRIVAL] = {"change_arrival_pct", "arrival time", "arrival time", VAR_ARRIVAL_TIME,
                         false},
    [PROFILE_SPEED] = {"change_u_max_pct", "max speed", "greatest speed", VAR_U_MAX, true},
    [PROFILE_FINAL_DEPTH] = {"change_h_final_pct", "final depth", "final depth", VAR_H, false},
};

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
                     NAN,
                     {0},
                     dataset_version(file)};
    for (ProfileId id = 0; id < PROFILES; id++) {
        level->change_pct[id] = NAN;
    }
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
enum { COARSE, FINE, GRIDS };

/* One variable on two grids, the finer averaged over the cells of the coarser. */
typedef struct {
    Sum sum[SUMS];      /* of the differences, and of the coarse values */
    double peak[GRIDS]; /* each on its own grid */
} Differences;

static double greatest_of(const double *values, int64_t count)
{
    double greatest = 0;
    for (int64_t i = 0; i < count; i++) {
        greatest = fmax(greatest, values[i]);
    }
    return greatest;
}

/* Water that never arrives counts as arriving at the end, so that a front that gets further on one
 * grid shows. Cells that it reaches on neither are left out. */
static void add_difference(Differences *found, double coarse, double fine, double never)
{
    if (!(fmin(coarse, fine) >= never * (1 - SAME_TIME))) {
        sum_add(&found->sum[SIZES], fabs(coarse - fine));
        sum_add(&found->sum[SQUARES], (coarse - fine) * (coarse - fine));
        sum_add(&found->sum[VALUES], coarse);
    }
}

static void fill_gaps(double *values, int64_t count, double never)
{
    for (int64_t i = 0; i < count; i++) {
        values[i] = values[i] == FILL_VALUE ? never : values[i];
    }
}

static bool find_differences(Dataset *coarse, Dataset *fine, const Team *team, VariableId id,
                             Differences *found, Status *status)
{
    const Partition own = partition_of(dataset_nx(coarse), team->size, team->rank);
    const double fine_nx = (double)dataset_nx(fine);
    const double ratio = fine_nx / (double)own.nx;
    const int64_t first = (int64_t)fmin((double)own.first * ratio, fine_nx);
    const int64_t end = (int64_t)fmin(ceil((double)(own.first + own.count) * ratio), fine_nx);
    const double never = id == VAR_ARRIVAL_TIME ? attribute(fine, "t_final") : NAN;
    double *values = allocate((size_t)own.count, sizeof *values, status);
    double *finer = allocate((size_t)(end - first), sizeof *finer, status);
    if (team_agree(team, status) && values && finer &&
        read_last(coarse, id, own.first, own.count, values, status) &&
        read_last(fine, id, first, end - first, finer, status)) {
        fill_gaps(values, own.count, never);
        fill_gaps(finer, end - first, never);
        *found = (Differences){
            .peak = {greatest_of(values, own.count), greatest_of(finer, end - first)}};
        for (int64_t i = 0; i < own.count; i++) {
            const double from = (double)(own.first + i) * ratio;
            const double to = fmin((double)(own.first + i + 1) * ratio, fine_nx);
            add_difference(found, values[i], mean_over(finer, first, from, to), never);
        }
        if (team_sum(team, found->sum, SUMS, status)) {
            team_max(team, found->peak, GRIDS, status);
        }
    }
    free(values);
    free(finer);
    return status_ok(status);
}

bool level_compare(Dataset *coarse, Dataset *fine, const Team *team, Level *level, Status *status)
{
    Differences h = {0};
    Differences q = {0};
    if (!find_differences(coarse, fine, team, VAR_H, &h, status) ||
        !find_differences(coarse, fine, team, VAR_Q, &q, status)) {
        return false;
    }
    level->volume = level->dx * sum_value(&h.sum[VALUES]);
    level->l1_h = level->dx * sum_value(&h.sum[SIZES]);
    level->l2_h = sqrt(level->dx * sum_value(&h.sum[SQUARES]));
    level->l1_q = level->dx * sum_value(&q.sum[SIZES]);
    return true;
}

static double change_pct(const Differences *found, const Profile *profile, double nx)
{
    const double along =
        sum_value(&found->sum[SIZES]) / fmax(sum_value(&found->sum[VALUES]), nx * LEAST_SCALE);
    const double of_peak =
        fabs(found->peak[COARSE] - found->peak[FINE]) / fmax(found->peak[FINE], LEAST_SCALE);
    return 100 * (profile->is_peak ? fmax(along, of_peak) : along);
}

bool level_compare_profiles(Dataset *coarse, Dataset *fine, const Team *team, Level *level,
                            Status *status)
{
    for (ProfileId id = 0; id < PROFILES; id++) {
        const VariableId variable = PROFILE[id].variable;
        Differences found = {0};
        if (dataset_has(coarse, &VARIABLES[variable]) && dataset_has(fine, &VARIABLES[variable]) &&
            find_differences(coarse, fine, team, variable, &found, status)) {
            level->change_pct[id] = change_pct(&found, &PROFILE[id], level->nx);
        }
        if (!status_ok(status)) {
            return false;
        }
    }
    return true;
}

/* Three levels, and the ratio of the difference of the first two to that of the last two. */
typedef struct {
    const Level *level;
    double ratio;
} Triple;

/* If the error is C dx^p, three grids differ in the ratio (dx0^p - dx1^p) / (dx1^p - dx2^p). */
static double ratio_excess(double order, const void *context)
{
    const Triple *triple = context;
    const Level *level = triple->level;
    const double coarser = pow(level[0].dx / level[1].dx, order);
    const double finer = pow(level[2].dx / level[1].dx, order);
    return log(triple->ratio) - log((coarser - 1) / (1 - finer));
}

/* From the errors of level[0] and level[1], or their differences from the next finer levels. */
static double observed_order(const Level *level, double coarser, double finer, bool against_exact)
{
    if (!(coarser > 0 && finer > 0)) {
        return NAN;
    }
    const Triple triple = {level, coarser / finer};
    if (against_exact || ratio_excess(LEAST_ORDER, &triple) <= 0) {
        return log(triple.ratio) / log(level[0].dx / level[1].dx);
    }
    return falling_root(ratio_excess, &triple, LEAST_ORDER, 1);
}

void levels_find_orders(Level *levels, size_t count, bool against_exact)
{
    for (size_t k = 1; k < count; k++) {
        const Level *coarser = &levels[k - 1];
        levels[k].order = observed_order(coarser, coarser->l1_h, levels[k].l1_h, against_exact);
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

double levels_remaining_pct(const Level *levels, size_t count, ProfileId id)
{
    const Level *coarser = &levels[count - 2];
    const double change = coarser->change_pct[id];
    const double observed =
        count > 2 ? observed_order(coarser - 1, coarser[-1].change_pct[id], change, false) : NAN;
    const double order = fmax(fmin(observed, 1), SLOWEST_ORDER);
    return change / (pow(coarser->dx / coarser[1].dx, order) - 1);
}
