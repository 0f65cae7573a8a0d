/* The precision that a solver keeps its numbers in. Single takes half the memory, and half the time
 * to read; a solve is then good to about five digits, and the caller's refinement does the rest. */
#ifndef PWG_LINALG_PRECISION_H
#define PWG_LINALG_PRECISION_H

#include "base/memory.h"

#include <string.h>

typedef enum precision { DOUBLE_PRECISION, SINGLE_PRECISION } precision;

static inline pwg_size precision_bytes(precision kept) {
    return kept == SINGLE_PRECISION ? sizeof(float) : sizeof(double);
}

/* Sets `count` numbers of an array of that precision, from number `first` on. */
static inline void precision_store(precision kept, void *array, pwg_size first, int count,
                                   const double *values) {
    if (kept == DOUBLE_PRECISION) {
        memcpy((double *)array + first, values, (size_t)count * sizeof *values);
        return;
    }
#pragma omp simd
    for (int i = 0; i < count; i++)
        ((float *)array)[first + i] = (float)values[i];
}

#endif
