#include "base/hash.h"

#include <string.h>

/* A bijection in which every bit moves every other, with the constants of SplitMix64. */
static uint64_t scramble(uint64_t x)
{
    x += 0x9e3779b97f4a7c15U;
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9U;
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebU;
    return x ^ (x >> 31);
}

uint64_t hash_doubles(const double *values, size_t count, uint64_t first)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t bits;
        memcpy(&bits, &values[i], sizeof bits);
        sum += scramble(bits ^ scramble(first + i));
    }
    return sum;
}

uint64_t hash_string(const char *string)
{
    uint64_t hash = 0;
    for (; *string; string++) {
        hash = scramble(hash ^ (unsigned char)*string);
    }
    return hash;
}
