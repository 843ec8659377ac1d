/* Sums of doubles without rounding. Being exact, they do not depend on the order of the terms, so
 * neither on the ranks, the threads nor the vector width. */
#ifndef AMERTA_NUMERICS_SUM_H
#define AMERTA_NUMERICS_SUM_H

#include <stdint.h>

enum { SUM_DIGITS = 68 };

/* A fixed-point number in base 2^32 that spans every double. Starts as {0}. After sum_carry, Sums
 * may be added word by word, as MPI_SUM does. */
typedef struct {
    int64_t digit[SUM_DIGITS];
    int64_t not_finite; /* terms that were infinite or NaN */
    int64_t uncarried;  /* terms since the last carry */
} Sum;

void sum_add(Sum *sum, double term);
void sum_merge(Sum *sum, const Sum *other);
void sum_carry(Sum *sum);

/* The nearest double; NaN if any term was not finite. */
double sum_value(const Sum *sum);

#endif
