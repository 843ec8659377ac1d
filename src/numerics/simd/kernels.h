/* The kernels, each written once and compiled for every vector width. */
#ifndef AMERTA_NUMERICS_SIMD_KERNELS_H
#define AMERTA_NUMERICS_SIMD_KERNELS_H

#include "numerics/step.h"

typedef enum { MUSCL_HLLC, HANCOCK_FLAT, HANCOCK_CHANNEL, KERNEL_KINDS } KernelKind;

typedef enum { SQUARE_ROOT, DIVISION, ROOT_OFF_DIVIDER } DividerOperation;
typedef void DividerProbe(DividerOperation operation, const double *from, double *to, int count);

typedef struct {
    const char *name; /* "baseline", "avx2", "avx512" */
    const Scheme *scheme[KERNEL_KINDS];
    DividerProbe *divider_probe;
} VectorSet;

/* The sets that this processor can run, from index 0, the fastest; NULL past the last. */
const VectorSet *vector_set(int index);

#endif
