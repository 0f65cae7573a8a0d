/* The one arithmetic kernel under all small dense work, where a call of BLAS would cost more than
 * the arithmetic. It has a version for each instruction set, chosen at run time. */
#ifndef PWG_BASE_KERNEL_H
#define PWG_BASE_KERNEL_H

#include <stddef.h>

/* C <- beta C + alpha A B, with C of m x n and B of k x n, both by rows. A is read one number at a
 * time, so swapping its two strides transposes it. */
typedef struct product {
    int m, n, k;
    double alpha, beta;
    const double *a, *b;
    double *c;
    ptrdiff_t a_row_stride, a_column_stride, b_stride, c_stride;
} product;

typedef enum instruction_set { PORTABLE, AVX2, AVX512 } instruction_set;

instruction_set kernel_best_instructions(void);
void kernel_multiply_with(instruction_set instructions, const product *work);
void kernel_multiply(const product *work);

/* Marks a function whose plain loops the compiler should build for each instruction set. */
#if defined(__x86_64__) && defined(__gnu_linux__) && !defined(__clang__)
#define VECTORIZED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define VECTORIZED
#endif

#endif
