/* What the fuzz targets share. */
#ifndef AMERTA_TESTS_FUZZING_H
#define AMERTA_TESTS_FUZZING_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A promise of the parsers. libFuzzer keeps the input that breaks it. */
#define REQUIRE(promise) ((promise) ? (void)0 : broken(#promise, __LINE__))

static inline _Noreturn void broken(const char *promise, int line)
{
    fprintf(stderr, "line %d: not true: %s\n", line, promise);
    abort();
}

#endif
