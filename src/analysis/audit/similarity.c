/* A Riemann problem has no length scale, so its depth depends on xi = (x - x_dam) / t alone. */
#include "analysis/audit/diagnostics.h"
#include "numerics/simd/sum_vector.h"

/* The share of the run, from its start, in which the initial jump is still settling. */
static const double SETTLING_SHARE = 0.05;

/* xi is monotonic in x and in t, so its extremes lie at the corners of the window. */
static bool lay_out_bins(Similarity *bins, const Trajectory *run, Status *status)
{
    const double times[] = {run->time[bins->first_record], run->time[run->records - 1]};
    double reach[SIDES] = {-INFINITY, -INFINITY}; /* of -xi and of xi */
    for (size_t i = 0; i < COUNT_OF(times) && run->part.count > 0; i++) {
        reach[LEFT] = fmax(reach[LEFT], -(run->x[0] - run->x_dam) / times[i]);
        reach[RIGHT] = fmax(reach[RIGHT], (run->x[run->part.count - 1] - run->x_dam) / times[i]);
    }
    if (!team_max(run->team, reach, SIDES, status)) {
        return false;
    }
    bins->xi_least = -reach[LEFT];
    bins->bin_width = (reach[RIGHT] + reach[LEFT]) / SIMILARITY_BINS;

    /* A variance does not depend on the origin, but one near the mean avoids cancellation without
     * a second pass over the file. */
    for (int bin = 0; bin < SIMILARITY_BINS; bin++) {
        const double centre = bins->xi_least + (bin + 0.5) * bins->bin_width;
        bins->origin[bin] = riemann_sample(&run->problem, centre, 1).h;
    }
    return true;
}

bool similarity_start(Similarity *bins, const Trajectory *run, Audit *audit, Status *status)
{
    int64_t first = 0;
    while (first < run->records &&
           run->time[first] <= SETTLING_SHARE * run->time[run->records - 1]) {
        first++;
    }
    bins->first_record = run->records;
    if (!run->is_riemann) {
        audit->skipped[DIAGNOSTIC_SIMILARITY] = NOT_RIEMANN;
        return true;
    }
    if (run->records - first < 2) {
        audit->skipped[DIAGNOSTIC_SIMILARITY] =
            "it needs two records after the first 5% of the run; see output_every";
        return true;
    }
    bins->first_record = audit->first_similar = first;
    audit->x_dam = run->x_dam;
    return lay_out_bins(bins, run, status);
}

/* The last bin is closed. It also takes the 0/0 of a single cell on the dam. */
static int bin_of(const Similarity *bins, double xi)
{
    const double place = (xi - bins->xi_least) / bins->bin_width;
    return place < 0 ? 0 : place < SIMILARITY_BINS ? (int)place : SIMILARITY_BINS - 1;
}

/* Consumes `deviations`. */
static void add_to_bin(Similarity *bins, int bin, double *deviations, int64_t count)
{
    bins->count[bin] += count;
    sum_add_all(&bins->deviation[bin], deviations, (size_t)count);
    for (int64_t i = 0; i < count; i++) {
        deviations[i] *= deviations[i];
    }
    sum_add_all(&bins->square[bin], deviations, (size_t)count);
}

void similarity_add(Similarity *bins, Trajectory *run, const StoredSnapshot *now)
{
    if (now->record < bins->first_record) {
        return;
    }
    for (int64_t i = 0; i < run->part.count;) {
        const int bin = bin_of(bins, (run->x[i] - run->x_dam) / now->t);
        int64_t count = 0;
        do {
            run->scratch[count++] = now->h[i++] - bins->origin[bin];
        } while (i < run->part.count && bin_of(bins, (run->x[i] - run->x_dam) / now->t) == bin);
        add_to_bin(bins, bin, run->scratch, count);
    }
}

/* The population standard deviation. */
static double scatter(const Similarity *bins, int bin)
{
    const double count = (double)bins->count[bin];
    const double mean = sum_value(&bins->deviation[bin]) / count;
    return sqrt(fmax(sum_value(&bins->square[bin]) / count - mean * mean, 0));
}

bool similarity_finish(Similarity *bins, const Trajectory *run, Audit *audit, Status *status)
{
    if (audit->skipped[DIAGNOSTIC_SIMILARITY]) {
        return true;
    }
    if (!team_reduce(run->team, bins->count, SIMILARITY_BINS, MPI_INT64_T, MPI_SUM, status) ||
        !team_sum(run->team, bins->deviation, SIMILARITY_BINS, status) ||
        !team_sum(run->team, bins->square, SIMILARITY_BINS, status)) {
        return false;
    }
    double total = 0;
    int filled = 0;
    for (int bin = 0; bin < SIMILARITY_BINS; bin++) {
        if (bins->count[bin] >= 2) {
            total += scatter(bins, bin);
            filled++;
        }
    }
    const double h_mean = audit->metric[METRIC_H_MEAN];
    if (filled == 0 || h_mean <= 0) {
        audit->skipped[DIAGNOSTIC_SIMILARITY] =
            filled == 0 ? "no bin of x/t holds two samples" : "there is no water";
        return true;
    }
    audit->metric[METRIC_SIMILARITY_SIGMA] = total / filled;
    audit->metric[METRIC_SIMILARITY_QUALITY] = 1 - total / filled / h_mean;
    return true;
}
