/* The arithmetic under all small dense work, where a call of BLAS would cost more than the
 * arithmetic. It has a version for each instruction set, chosen at run time. */
#ifndef PWG_BASE_KERNEL_H
#define PWG_BASE_KERNEL_H

#include <stdbool.h>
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

enum { FACTOR_BAND = 4, SINGLE_PADDING = 8 };

/* The rows [U B] of a factor. With a stride of 0 they are packed, in bands of FACTOR_BAND rows that
 * each start at the diagonal. Single precision is read SINGLE_PADDING finite numbers past its end.
 */
typedef struct factor_rows {
    int rows, cols;
    ptrdiff_t stride;
    bool single;
    const void *at;
} factor_rows;

/* Where the band that starts at row `top` is packed. */
static inline ptrdiff_t band_offset(int cols, ptrdiff_t top) {
    return top * cols - top * (top - FACTOR_BAND) / 2;
}

/* Matrices are by rows; dense.h says what each operation does. */
typedef struct kernel_set {
    const char *name;

    /* With `upper`, what lies below the diagonal of C may be left out. */
    void (*multiply)(const product *work, bool upper);

    /* C <- A^-1 C for a lower triangle A. B must be C; k, alpha and beta are not read. */
    void (*substitute)(const product *work);
    int (*cholesky)(int rows, int cols, ptrdiff_t stride, double *a);
    void (*forward)(const factor_rows *u, double *y);
    void (*backward)(const factor_rows *u, double *y);
    double (*dot)(int count, const double *x, const double *y);
    void (*add)(int count, double alpha, const double *x, double *y);
} kernel_set;

typedef enum instruction_set { PORTABLE, AVX2, AVX512 } instruction_set;

instruction_set kernel_best_instructions(void);
const kernel_set *kernel_set_for(instruction_set instructions);

/* The best set, or a lower one that POLYWG_VECTORS names. It is fixed when the library loads. */
extern const kernel_set *kernels;

void kernel_multiply_in_parts(const product *work);

enum { KERNEL_PART = 96 }; /* rows or depth of a product that stays in the caches */

static inline void kernel_multiply(const product *work) {
    if (work->m > KERNEL_PART || work->k > KERNEL_PART)
        kernel_multiply_in_parts(work);
    else
        kernels->multiply(work, false);
}

/* Marks a function whose plain loops the compiler should build for each instruction set. */
#if defined(__x86_64__) && defined(__gnu_linux__) && !defined(__clang__)
#define VECTORIZED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define VECTORIZED
#endif

#endif
