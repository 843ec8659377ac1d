#include "numerics/simd/kernels.h"

#define DEFINE_SET(name)                                                                           \
    extern const Scheme MUSCL_HLLC_##name, HANCOCK_FLAT_##name, HANCOCK_CHANNEL_##name;            \
    DividerProbe divider_probe_##name;                                                             \
    static const VectorSet SET_##name = {                                                          \
        #name,                                                                                     \
        {&MUSCL_HLLC_##name, &HANCOCK_FLAT_##name, &HANCOCK_CHANNEL_##name},                       \
        divider_probe_##name}

DEFINE_SET(baseline);
#ifdef HAVE_avx2
DEFINE_SET(avx2);
#endif
#ifdef HAVE_avx512
DEFINE_SET(avx512);
#endif
#ifdef HAVE_portable
DEFINE_SET(portable);
#endif

const VectorSet *vector_set(int index)
{
#ifdef HAVE_avx512
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") && index-- == 0) {
        return &SET_avx512;
    }
#endif
#ifdef HAVE_avx2
    if (__builtin_cpu_supports("avx2") && index-- == 0) {
        return &SET_avx2;
    }
#endif
#ifdef HAVE_portable
    if (index == 1) {
        return &SET_portable;
    }
#endif
    return index == 0 ? &SET_baseline : NULL;
}
