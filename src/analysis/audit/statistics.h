/* Statistics of values that are spread over the ranks of a team. They are exact, so they do not
 * depend on how the values are shared out, and no values move between ranks. */
#ifndef AMERTA_ANALYSIS_AUDIT_STATISTICS_H
#define AMERTA_ANALYSIS_AUDIT_STATISTICS_H

#include <math.h>

#include "parallel/team.h"

/* The greatest of some values, and where it first occurs: earliest, then furthest left. */
typedef struct {
    double value, t, x;
} LocatedPeak;

#define NO_PEAK ((LocatedPeak){-INFINITY, INFINITY, INFINITY})

/* Offer values in order of time, then of x. */
static inline void peak_offer(LocatedPeak *peak, double value, double t, double x)
{
    if (value > peak->value) {
        *peak = (LocatedPeak){value, t, x};
    }
}

/* Collective. Replaces each rank's peak by that of the team. */
bool peak_agree(const Team *team, LocatedPeak *peak, Status *status);

/* This rank's share of a set of finite values, none of them negative. */
typedef struct {
    const Team *team;
    const double *values;
    int64_t count;
    int64_t total; /* on all ranks */
} Sample;

/* All collective. The mean and the quantiles of an empty sample are NaN. */
bool sample_open(Sample *sample, const Team *team, const double *values, int64_t count,
                 Status *status);
bool sample_mean(const Sample *sample, double *mean, Status *status);

/* For 0 <= p <= 1: linear between the two sorted values next to place p (total - 1). */
bool sample_quantile(const Sample *sample, double p, double *quantile, Status *status);

#endif
