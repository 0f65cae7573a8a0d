/* The scheme weighs u0 alone with the reaction and the capacity, which leaves its eigenvalues at
 * order 2k + 2. Adding d = u* - Q0 u* to u0 in those two terms of the Rayleigh quotient gives order
 * 2k + 4. With c = 0 and a capacity of 1 that is lambda / (1 + |d|^2). */
#ifndef PWG_PROBLEM_EIGEN_CORRECTION_H
#define PWG_PROBLEM_EIGEN_CORRECTION_H

#include "problem/pencil.h"

/* Corrects the values in place. Each mode has (capacity u0, u0) = 1. */
pwg_status eigen_correct(const pencil *pair, int count, pwg_solution *const *modes, arena *scratch,
                         double *values);

#endif
