#include "numerics/sum.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

enum { DIGIT_BITS = 32, LEAST_EXPONENT = -1074, TERMS_PER_CARRY = 1 << 30 };
static const int64_t BASE = (int64_t)1 << DIGIT_BITS;

void sum_carry(Sum *sum)
{
    for (int i = 0; i + 1 < SUM_DIGITS; i++) {
        const int64_t kept = sum->digit[i] & (BASE - 1);
        sum->digit[i + 1] += (sum->digit[i] - kept) / BASE;
        sum->digit[i] = kept;
    }
    sum->uncarried = 0;
}

void sum_add(Sum *sum, double term)
{
    if (!isfinite(term)) {
        sum->not_finite++;
        return;
    }
    uint64_t bits;
    memcpy(&bits, &term, sizeof bits);
    const uint64_t hidden_bit = (uint64_t)1 << (DBL_MANT_DIG - 1);
    const int exponent = (int)(bits / hidden_bit % 2048);
    const uint64_t mantissa = bits % hidden_bit + (exponent > 0 ? hidden_bit : 0);
    const int position = exponent > 0 ? exponent - 1 : 0;
    const int shift = position % DIGIT_BITS;
    const uint64_t upper = mantissa >> (DIGIT_BITS - shift);
    const int64_t sign = term < 0 ? -1 : 1;

    int64_t *digit = &sum->digit[position / DIGIT_BITS];
    digit[0] += sign * (uint32_t)(mantissa << shift);
    digit[1] += sign * (uint32_t)upper;
    digit[2] += sign * (uint32_t)(upper >> DIGIT_BITS);
    if (++sum->uncarried >= TERMS_PER_CARRY) {
        sum_carry(sum);
    }
}

void sum_merge(Sum *sum, const Sum *other)
{
    for (int i = 0; i < SUM_DIGITS; i++) {
        sum->digit[i] += other->digit[i];
    }
    sum->not_finite += other->not_finite;
    sum_carry(sum);
}

/* Rounds a carried sum that is not negative. */
static double magnitude(const Sum *sum)
{
    int top = SUM_DIGITS - 1;
    while (top > 2 && sum->digit[top] == 0) {
        top--;
    }
    uint64_t leading = (uint64_t)sum->digit[top] << DIGIT_BITS | (uint64_t)sum->digit[top - 1];
    uint32_t next = (uint32_t)sum->digit[top - 2];
    int exponent = LEAST_EXPONENT + DIGIT_BITS * (top - 1);
    for (int i = 0; i < DIGIT_BITS && leading >> 63 == 0; i++) {
        leading = leading << 1 | next >> (DIGIT_BITS - 1);
        next <<= 1;
        exponent--;
    }
    bool more = next != 0; /* breaks what would look like a tie */
    for (int i = 0; i < top - 2; i++) {
        more |= sum->digit[i] != 0;
    }
    return ldexp((double)(leading | more), exponent);
}

double sum_value(const Sum *sum)
{
    if (sum->not_finite > 0) {
        return NAN;
    }
    Sum carried = *sum;
    sum_carry(&carried);
    if (carried.digit[SUM_DIGITS - 1] >= 0) {
        return magnitude(&carried);
    }
    for (int i = 0; i < SUM_DIGITS; i++) {
        carried.digit[i] = -carried.digit[i];
    }
    sum_carry(&carried);
    return -magnitude(&carried);
}
