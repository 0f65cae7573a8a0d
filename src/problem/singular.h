/* Finds a matrix that is singular, although round-off has let it be factored. */
#ifndef PWG_PROBLEM_SINGULAR_H
#define PWG_PROBLEM_SINGULAR_H

#include "problem/system.h"

/* `solver` has factored the system's matrix. It solves once if a reaction or alpha is negative. */
pwg_status system_check_regular(const pwg_system *system, linear_solver *solver);

/* Fails if a good conductor is held only by what is lost in its round-off. `resistances`
 * has 1 / the largest diagonal entry of each cell, of all ranks. */
pwg_status system_check_islands(const pwg_system *system, const double *resistances,
                                arena *scratch);

#endif
