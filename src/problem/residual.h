/* What a solution leaves of its equations, against the polynomials of one degree more. */
#ifndef PWG_PROBLEM_RESIDUAL_H
#define PWG_PROBLEM_RESIDUAL_H

#include "element/corrector.h"
#include "problem/solution.h"

/* Gives each simplex of the corrector a constant diffusion and reaction near the problem's. */
void residual_set_coefficients(const pwg_solution *solution, pwg_index cell,
                               const corrector *local);

/* Loads the corrector so that u* + x solves the cell's problem with the solution's own flux through
 * every face. `excess` gets the gradient of u* less the weak gradient, as a field of the corrector.
 */
pwg_status residual_load_cell(const pwg_solution *solution, pwg_index cell, recovered_fields fields,
                              const corrector *local, arena *scratch, dense excess);

/* What ub leaves of a boundary face's condition, in the face's basis of `finer`: g - ub on a
 * Dirichlet face, and else g - alpha ub less the flux. `ub` is in the space's basis. */
pwg_status residual_of_face(const pwg_solution *solution, const reference *finer, pwg_index face,
                            const double *ub, arena *scratch, double *residual, double *mean_alpha);

#endif
