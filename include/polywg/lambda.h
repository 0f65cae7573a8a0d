/* The space Lambda_k of weak gradients on one cell, with the cell's matrices. */
#ifndef POLYWG_LAMBDA_H
#define POLYWG_LAMBDA_H

#include "polywg/space.h"

typedef struct pwg_lambda pwg_lambda;

PWG_API pwg_status pwg_space_lambda(const pwg_space *space, pwg_index cell, pwg_lambda **lambda);
PWG_API void pwg_lambda_release(pwg_lambda *lambda);

PWG_API int pwg_lambda_dimension(const pwg_lambda *lambda);

/* The cell's unknowns are the coefficients of v0, then those of vb on each face in the order of
 * pwg_mesh_cell. Their bases are orthonormal in the mean, and start with the constant 1. */
PWG_API int pwg_lambda_unknowns(const pwg_lambda *lambda);

/* The subdivision: x, y and z of the dim + 1 corners of each simplex. These arrays belong to
 * `lambda`. */
PWG_API pwg_index pwg_lambda_simplex_count(const pwg_lambda *lambda);
PWG_API const double *pwg_lambda_simplices(const pwg_lambda *lambda);

/* By rows: the dimension x unknowns matrix from the unknowns to the coefficients of their weak
 * gradient in the basis, and the unknowns x unknowns matrix of (grad_w u, grad_w v). */
PWG_API const double *pwg_lambda_gradient(const pwg_lambda *lambda);
PWG_API const double *pwg_lambda_stiffness(const pwg_lambda *lambda);

/* Field i of the basis, which is orthonormal in L2 of the cell. A point outside the cell gets the
 * polynomial of the nearest simplex. */
PWG_API pwg_status pwg_lambda_basis(const pwg_lambda *lambda, int i, const double point[3],
                                    double value[3]);

#endif
