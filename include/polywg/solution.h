/* A function of a space: the result of a solve or of a projection. */
#ifndef POLYWG_SOLUTION_H
#define POLYWG_SOLUTION_H

#include "polywg/space.h"

typedef struct pwg_errors {
    double projected_l2; /* |Q_0 u - u_0| */
    double energy;       /* |grad_w (Q_h u - u_h)|, weighted by the diffusion */
    double gradient;     /* |grad u - grad_w u_h| */
    double l2;           /* |u - u*| */
} pwg_errors;

typedef enum pwg_stage {
    PWG_STAGE_ASSEMBLE,
    PWG_STAGE_LOAD,
    PWG_STAGE_ANALYSE,
    PWG_STAGE_FACTOR,
    PWG_STAGE_SOLVE
} pwg_stage;

/* `gradient` holds a datum for each axis, or is NULL to derive them. */
PWG_API pwg_status pwg_solution_errors(const pwg_solution *solution, const pwg_datum *exact,
                                       pwg_datum *const *gradient, int quadrature_degree,
                                       pwg_errors *errors);

/* u*, the weak gradient and the flux at a point; each may be NULL. Outside the mesh, `inside` is 0
 * and they are left alone. */
PWG_API pwg_status pwg_solution_probe(const pwg_solution *solution, const double point[3],
                                      int *inside, double *value, double gradient[3],
                                      double flux[3]);

/* The integral of u over a region, and the outward flux through a boundary; NULL names the whole.
 */
PWG_API pwg_status pwg_solution_integral(const pwg_solution *solution, const char *region,
                                         double *integral);
PWG_API pwg_status pwg_solution_flux(const pwg_solution *solution, const char *boundary,
                                     double *flux);

/* The largest defect of a cell's balance, relative to the largest flux through a face. */
PWG_API pwg_status pwg_solution_balance(const pwg_solution *solution, double *defect);

/* Writes a VTK file. Each simplex is cut `subdivide` times along an edge; 0 chooses. */
enum { PWG_WRITE_ASCII = 1, PWG_WRITE_UNCOMPRESSED = 2 };
PWG_API pwg_status pwg_solution_write(const pwg_solution *solution, const char *path, int subdivide,
                                      unsigned flags);

/* What the solve has to say about its own accuracy or its options, or NULL. */
PWG_API const char *pwg_solution_warning(const pwg_solution *solution);

PWG_API const pwg_space *pwg_solution_space(const pwg_solution *solution);
PWG_API pwg_size pwg_solution_unknowns(const pwg_solution *solution);
PWG_API const char *pwg_solution_solver(const pwg_solution *solution); /* NULL for a projection */
PWG_API double pwg_solution_residual(const pwg_solution *solution);
PWG_API double pwg_solution_time(const pwg_solution *solution); /* NaN unless it was evolved */
PWG_API pwg_size pwg_solution_iterations(const pwg_solution *solution); /* of conjugate gradients */
PWG_API double pwg_solution_operations(const pwg_solution *solution);   /* of the factorization */
PWG_API double pwg_solution_seconds(const pwg_solution *solution, pwg_stage stage);
PWG_API size_t pwg_solution_bytes(const pwg_solution *solution);
PWG_API void pwg_solution_release(pwg_solution *solution);

#endif
