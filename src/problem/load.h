/* The right-hand side: the source and the boundary values, integrated. */
#ifndef PWG_PROBLEM_LOAD_H
#define PWG_PROBLEM_LOAD_H

#include "problem/sweep.h"
#include "problem/system.h"

/* What a sweep with `take_moments` gives for each cell or face. */
typedef struct moments {
    const basis_maker *maker;
    bool integrated;        /* integrals against the basis; or else the projection's coefficients */
    double *values;         /* one for each basis function */
    double *magnitudes;     /* if set, the integral of the datum's absolute value */
    const kept_datum *kept; /* if set, takes the datum too */
} moments;

pwg_status take_moments(void *context, pwg_index item, const sample_site *site, dense values,
                        arena *scratch);

/* Lives in an arena. `faces` holds Q_b g on Dirichlet faces, and (g, vb) on the others. */
typedef struct load {
    moments cells, faces;
    kept_problem *kept; /* if the caller sets it, load_create fills it */
} load;

pwg_status load_create(const pwg_system *system, const pwg_problem *problem, int degree,
                       arena *storage, load *right);

/* Fills the unknowns, fluxes and residual of a solution in the making, with the system's solver. */
pwg_status system_refine(const pwg_system *system, const load *right, arena *scratch,
                         pwg_solution *solution);

/* Refuses data that do not balance on a floating piece, and takes from the source what quadrature
 * left unbalanced. It may replace the load by a finer one, and leave a warning on the solution. */
pwg_status floating_balance(const pwg_system *system, const pwg_problem *problem, arena *scratch,
                            load *right, pwg_solution *solution);

/* Spreads what round-off left of a piece's net residual over its faces, or its pin would get all.
 */
pwg_status floating_level_residual(const pwg_system *system, arena *scratch, double *residual);

/* Shifts the solution on each floating piece to a mean of zero. */
pwg_status floating_remove_means(const pwg_system *system, arena *scratch, pwg_solution *solution);

#endif
