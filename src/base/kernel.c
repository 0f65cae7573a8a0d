#include "base/kernel.h"

enum { TILE_ROWS = 4, TILE_VECTORS = 3, PART_ROWS = 96, PART_DEPTH = 96 };
#define UNROLLED _Pragma("GCC unroll 4")

#define NAMED(name) name##_portable
#define TARGET
#define WIDTH 1
#define VECTOR double
#define SPLAT(x) (x)
#define FMA(a, b, c) ((a) * (b) + (c))
#define LOAD(at) (*(at))
#define STORE(at, v) (*(at) = (v))
#define LOAD_PART(at, n) ((n) > 0 ? *(at) : 0.0)
#define STORE_PART(at, n, v) (*(at) = (v))
#include "base/kernel_template.h"

#ifdef __x86_64__
#include <immintrin.h>

#define NAMED(name) name##_avx2
#define TARGET __attribute__((target("avx2,fma")))
#define WIDTH 4
#define VECTOR __m256d
#define SPLAT _mm256_set1_pd
#define FMA _mm256_fmadd_pd
#define LOAD _mm256_loadu_pd
#define STORE _mm256_storeu_pd
#define LANES_BELOW(n) _mm256_cmpgt_epi64(_mm256_set1_epi64x(n), _mm256_set_epi64x(3, 2, 1, 0))
#define LOAD_PART(at, n) _mm256_maskload_pd(at, LANES_BELOW(n))
#define STORE_PART(at, n, v) _mm256_maskstore_pd(at, LANES_BELOW(n), v)
#include "base/kernel_template.h"

#define NAMED(name) name##_avx512
#define TARGET __attribute__((target("avx512f")))
#define WIDTH 8
#define VECTOR __m512d
#define SPLAT _mm512_set1_pd
#define FMA _mm512_fmadd_pd
#define LOAD _mm512_loadu_pd
#define STORE _mm512_storeu_pd
#define LOAD_PART(at, n) _mm512_maskz_loadu_pd((__mmask8)((1U << (n)) - 1), at)
#define STORE_PART(at, n, v) _mm512_mask_storeu_pd(at, (__mmask8)((1U << (n)) - 1), v)
#include "base/kernel_template.h"
#endif

instruction_set kernel_best_instructions(void) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f"))
        return AVX512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return AVX2;
#endif
    return PORTABLE;
}

void kernel_multiply_with(instruction_set instructions, const product *work) {
    switch (instructions) {
#ifdef __x86_64__
    case AVX512: multiply_avx512(work); break;
    case AVX2: multiply_avx2(work); break;
#endif
    default: multiply_portable(work);
    }
}

/* A large product goes in parts that stay in the caches. */
static void multiply_in_parts(const product *work) {
    for (int row = 0; row < work->m; row += PART_ROWS)
        for (int l = 0; l == 0 || l < work->k; l += PART_DEPTH) {
            product part = *work;
            part.m = work->m - row < PART_ROWS ? work->m - row : PART_ROWS;
            part.k = work->k - l < PART_DEPTH ? work->k - l : PART_DEPTH;
            part.beta = l == 0 ? work->beta : 1;
            part.a += row * work->a_row_stride + l * work->a_column_stride;
            part.b += l * work->b_stride;
            part.c += row * work->c_stride;
            kernel_multiply_with(kernel_best_instructions(), &part);
        }
}

void kernel_multiply(const product *work) {
    if (work->m > PART_ROWS || work->k > PART_DEPTH)
        multiply_in_parts(work);
    else
        kernel_multiply_with(kernel_best_instructions(), work);
}
