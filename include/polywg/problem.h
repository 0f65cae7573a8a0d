/* The statement of -div(a grad u) + c u = f and its boundary conditions. It starts with a = 1 and
 * c = f = 0. With no condition, u = 0 on the whole boundary; with any, the faces that none covers
 * are insulated. */
#ifndef POLYWG_PROBLEM_H
#define POLYWG_PROBLEM_H

#include "polywg/datum.h"

typedef struct pwg_problem pwg_problem;

PWG_API pwg_status pwg_problem_create(pwg_problem **problem);
PWG_API void pwg_problem_release(pwg_problem *problem);

PWG_API void pwg_problem_set_source(pwg_problem *problem, const pwg_datum *source);
PWG_API void pwg_problem_set_reaction(pwg_problem *problem, const pwg_datum *reaction);
PWG_API void pwg_problem_set_diffusion(pwg_problem *problem, const pwg_datum *diffusion);

/* The positive factor of du/dt in an evolution, and of lambda u in an eigenproblem: 1 by default.
 */
PWG_API void pwg_problem_set_capacity(pwg_problem *problem, const pwg_datum *capacity);

/* `entries` holds all dim x dim data of a symmetric tensor, row by row. */
PWG_API pwg_status pwg_problem_set_diffusion_tensor(pwg_problem *problem, int dim,
                                                    pwg_datum *const *entries);

/* The degree of the rule for data: 2k + 3 by default. */
PWG_API void pwg_problem_set_quadrature(pwg_problem *problem, int degree);

/* u = value, a grad u . n = value, and a grad u . n + alpha u = value. A NULL boundary is all that
 * no other condition names. */
PWG_API pwg_status pwg_problem_add_dirichlet(pwg_problem *problem, const char *boundary,
                                             const pwg_datum *value);
PWG_API pwg_status pwg_problem_add_neumann(pwg_problem *problem, const char *boundary,
                                           const pwg_datum *value);
PWG_API pwg_status pwg_problem_add_robin(pwg_problem *problem, const char *boundary,
                                         const pwg_datum *alpha, const pwg_datum *value);

#endif
