/* A problem whose data may depend on t. */
#ifndef PWG_PROBLEM_PROBLEM_IN_TIME_H
#define PWG_PROBLEM_PROBLEM_IN_TIME_H

#include "problem/datum.h"
#include "problem/problem.h"

/* For the parts that have several data, the most that any of them varies. */
typedef struct problem_variation {
    variation diffusion, alphas, boundary_values;
} problem_variation;

problem_variation problem_variation_of(const pwg_problem *problem);

/* A copy with t held at *time, or with the same data if that is NULL. */
pwg_status problem_copy(const pwg_problem *problem, const double *time, pwg_problem **copy);

#endif
