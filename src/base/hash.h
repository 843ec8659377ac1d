/* Checksums against accident, not attack. Stored files hold them, so they must never change. */
#ifndef AMERTA_BASE_HASH_H
#define AMERTA_BASE_HASH_H

#include <stddef.h>
#include <stdint.h>

/* The checksum of `values`, which stand at places first, first + 1, ... of a longer array. The
 * checksums of an array's parts add up, modulo 2^64, to that of the whole. */
uint64_t hash_doubles(const double *values, size_t count, uint64_t first);

uint64_t hash_string(const char *string);

#endif
