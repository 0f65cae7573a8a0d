#include "base/kernel.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { TILE_ROWS = 4, TILE_VECTORS = 3 };
#define UNROLLED _Pragma("GCC unroll 4")
#define INLINE __attribute__((always_inline)) static inline

/* Numbers in either precision; `single` is a constant wherever this is used. */
typedef struct numbers {
    bool single;
    const void *at;
} numbers;

INLINE numbers numbers_from(numbers all, ptrdiff_t i) {
    return (numbers){all.single, (const char *)all.at + i * (all.single ? 4 : 8)};
}

INLINE double number(numbers all, ptrdiff_t i) {
    return all.single ? ((const float *)all.at)[i] : ((const double *)all.at)[i];
}

#define NAMED(name) name##_portable
#define NAME "portable"
#define TARGET
#define WIDTH 1
#define VECTOR double
#define SPLAT(x) (x)
#define FMA(a, b, c) ((a) * (b) + (c))
#define TOTAL(v) (v)
#define LOAD(at) (*(at))
#define LOAD_SINGLE(at) ((double)*(at))
#define STORE(at, v) (*(at) = (v))
#define LOAD_PART(at, n) ((n) > 0 ? *(at) : 0.0)
#define STORE_PART(at, n, v) (*(at) = (v))
#include "base/kernel_template.h"

#ifdef __x86_64__
#include <immintrin.h>

/* A masked store takes some twenty cycles on AMD's processors. */
__attribute__((target("avx2"))) INLINE void store_first_lanes(double *at, int count, __m256d v) {
    if (count == 4) {
        _mm256_storeu_pd(at, v);
        return;
    }
    if (count & 2)
        _mm_storeu_pd(at, _mm256_castpd256_pd128(v));
    if (count & 1)
        at[count - 1] = count & 2 ? v[2] : v[0];
}

__attribute__((target("avx2"))) INLINE double total_of_lanes(__m256d v) {
    const __m128d halves = _mm256_castpd256_pd128(v) + _mm256_extractf128_pd(v, 1);
    return halves[0] + halves[1];
}

#define NAMED(name) name##_avx2
#define NAME "avx2"
#define TARGET __attribute__((target("avx2,fma")))
#define WIDTH 4
#define VECTOR __m256d
#define SPLAT _mm256_set1_pd
#define FMA _mm256_fmadd_pd
#define TOTAL total_of_lanes
#define LOAD _mm256_loadu_pd
#define LOAD_SINGLE(at) _mm256_cvtps_pd(_mm_loadu_ps(at))
#define STORE _mm256_storeu_pd
#define LANES_BELOW(n) _mm256_cmpgt_epi64(_mm256_set1_epi64x(n), _mm256_set_epi64x(3, 2, 1, 0))
#define LOAD_PART(at, n) _mm256_maskload_pd(at, LANES_BELOW(n))
#define STORE_PART store_first_lanes
#include "base/kernel_template.h"

#define NAMED(name) name##_avx512
#define NAME "avx512"
#define TARGET __attribute__((target("avx512f,fma")))
#define WIDTH 8
#define VECTOR __m512d
#define SPLAT _mm512_set1_pd
#define FMA _mm512_fmadd_pd
#define TOTAL _mm512_reduce_add_pd
#define LOAD _mm512_loadu_pd
#define LOAD_SINGLE(at) _mm512_cvtps_pd(_mm256_loadu_ps(at))
#define STORE _mm512_storeu_pd
#define LOAD_PART(at, n) _mm512_maskz_loadu_pd((__mmask8)((1U << (n)) - 1), at)
#define STORE_PART(at, n, v) _mm512_mask_storeu_pd(at, (__mmask8)((1U << (n)) - 1), v)
#include "base/kernel_template.h"
#endif

instruction_set kernel_best_instructions(void) {
#ifdef __x86_64__
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx512f"))
        return AVX512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return AVX2;
#endif
    return PORTABLE;
}

const kernel_set *kernel_set_for(instruction_set instructions) {
    switch (instructions) {
#ifdef __x86_64__
    case AVX512: return &set_avx512;
    case AVX2: return &set_avx2;
#endif
    default: return &set_portable;
    }
}

const kernel_set *kernels = &set_portable;

__attribute__((constructor)) static void choose_kernels(void) {
    const char *wanted = getenv("POLYWG_VECTORS");
    for (instruction_set set = PORTABLE; set <= kernel_best_instructions(); set++) {
        kernels = kernel_set_for(set);
        if (wanted && strcmp(wanted, kernels->name) == 0)
            return;
    }
}

void kernel_multiply_in_parts(const product *work) {
    for (int row = 0; row < work->m; row += KERNEL_PART)
        for (int l = 0; l == 0 || l < work->k; l += KERNEL_PART) {
            product part = *work;
            part.m = work->m - row < KERNEL_PART ? work->m - row : KERNEL_PART;
            part.k = work->k - l < KERNEL_PART ? work->k - l : KERNEL_PART;
            part.beta = l == 0 ? work->beta : 1;
            part.a += row * work->a_row_stride + l * work->a_column_stride;
            part.b += l * work->b_stride;
            part.c += row * work->c_stride;
            kernels->multiply(&part, false);
        }
}
