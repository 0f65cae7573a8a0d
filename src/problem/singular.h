/* Finds a matrix that is singular, although round-off has let it be factored. */
#ifndef PWG_PROBLEM_SINGULAR_H
#define PWG_PROBLEM_SINGULAR_H

#include "problem/system.h"

/* `solver` has factored the system's matrix. It solves once if a reaction or alpha is negative. */
pwg_status system_check_regular(const pwg_system *system, linear_solver *solver);

#endif
