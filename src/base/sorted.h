/* The binary search of a sorted array. The keys may be one member of an array of structs: `first`
 * points to the first key, and `stride` is the bytes from one key to the next. */
#ifndef AMERTA_BASE_SORTED_H
#define AMERTA_BASE_SORTED_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef bool KeyTest(const void *key, const void *context);

/* How many keys pass a test that the leading ones pass and the rest fail. */
static inline size_t count_leading(const void *first, size_t stride, size_t count, KeyTest *passes,
                                   const void *context)
{
    /* Written so that no branch depends on a key: those cannot be predicted. */
    size_t low = 0;
    for (; count > 1; count -= count / 2) {
        low += passes((const char *)first + (low + count / 2) * stride, context) ? count / 2 : 0;
    }
    return low + (count > 0 && passes((const char *)first + low * stride, context));
}

static inline bool key_is_up_to(const void *key, const void *limit)
{
    return *(const double *)key <= *(const double *)limit;
}

static inline bool key_is_before(const void *key, const void *limit)
{
    return *(const int64_t *)key < *(const int64_t *)limit;
}

/* How many keys are no greater than `limit`. */
static inline size_t count_up_to(const double *first, size_t stride, size_t count, double limit)
{
    return count_leading(first, stride, count, key_is_up_to, &limit);
}

/* How many keys are less than `limit`. */
static inline size_t count_before(const int64_t *first, size_t stride, size_t count, int64_t limit)
{
    return count_leading(first, stride, count, key_is_before, &limit);
}

/* The index of the last key that is no greater than `limit`; or 0. */
static inline size_t last_up_to(const double *first, size_t stride, size_t count, double limit)
{
    const size_t leading = count_up_to(first, stride, count, limit);
    return leading - (leading > 0);
}

#endif
