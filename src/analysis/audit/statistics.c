#include "analysis/audit/statistics.h"
#include "numerics/simd/sum_vector.h"

#include <string.h>

enum { KEY_BITS = 63, DIGIT_BITS = 9, DIGITS = 1 << DIGIT_BITS };
_Static_assert(KEY_BITS % DIGIT_BITS == 0, "a key is a whole number of digits");

/* The least of `value` over the ranks that are `in_the_running`. */
static bool least_among(const Team *team, bool in_the_running, double value, double *least,
                        Status *status)
{
    *least = in_the_running ? value : INFINITY;
    return team_reduce(team, least, 1, MPI_DOUBLE, MPI_MIN, status);
}

bool peak_agree(const Team *team, LocatedPeak *peak, Status *status)
{
    const LocatedPeak own = *peak;
    peak->value += 0.0; /* -0 becomes 0, lest the order of the reduction choose between them */
    return team_max(team, &peak->value, 1, status) &&
           least_among(team, own.value == peak->value, own.t, &peak->t, status) &&
           least_among(team, own.value == peak->value && own.t == peak->t, own.x, &peak->x, status);
}

bool sample_open(Sample *sample, const Team *team, const double *values, int64_t count,
                 Status *status)
{
    *sample = (Sample){team, values, count, count};
    return team_reduce(team, &sample->total, 1, MPI_INT64_T, MPI_SUM, status);
}

bool sample_mean(const Sample *sample, double *mean, Status *status)
{
    Sum sum = {0};
    sum_add_all(&sum, sample->values, (size_t)sample->count);
    const bool summed = team_sum(sample->team, &sum, 1, status);
    *mean = sample->total > 0 ? sum_value(&sum) / (double)sample->total : NAN;
    return summed;
}

/* Without their sign, doubles are in the order of their bits. */
static uint64_t key_of(double value)
{
    const double magnitude = fabs(value);
    uint64_t key;
    memcpy(&key, &magnitude, sizeof key);
    return key;
}

/* The value at `place` in sorted order, by radix selection: a histogram of the values that share
 * the digits found so far gives the next digit. */
static bool select_value(const Sample *sample, int64_t place, double *value, Status *status)
{
    uint64_t found = 0;
    for (int shift = KEY_BITS - DIGIT_BITS; shift >= 0; shift -= DIGIT_BITS) {
        int64_t histogram[DIGITS] = {0};
        for (int64_t i = 0; i < sample->count; i++) {
            const uint64_t leading = key_of(sample->values[i]) >> shift;
            if (leading / DIGITS == found) {
                histogram[leading % DIGITS]++;
            }
        }
        if (!team_reduce(sample->team, histogram, DIGITS, MPI_INT64_T, MPI_SUM, status)) {
            return false;
        }
        unsigned digit = 0;
        while (digit + 1 < DIGITS && place >= histogram[digit]) {
            place -= histogram[digit++];
        }
        found = found * DIGITS + digit;
    }
    memcpy(value, &found, sizeof *value);
    return true;
}

bool sample_quantile(const Sample *sample, double p, double *quantile, Status *status)
{
    *quantile = NAN;
    if (sample->total == 0) {
        return true;
    }
    const double place = p * (double)(sample->total - 1);
    const double beyond = place - floor(place);
    double below = 0;
    double above = 0;
    if (!select_value(sample, (int64_t)place, &below, status) ||
        (beyond > 0 && !select_value(sample, (int64_t)place + 1, &above, status))) {
        return false;
    }
    *quantile = below + beyond * (above - below);
    return true;
}
