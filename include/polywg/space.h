/* The weak Galerkin space: polynomials of degree k in the cells, and of k + 1 on the faces. */
#ifndef POLYWG_SPACE_H
#define POLYWG_SPACE_H

#include "polywg/datum.h"
#include "polywg/mesh.h"

typedef struct pwg_space pwg_space;

/* In place of the degree of a quadrature rule. */
enum { PWG_DEFAULT_QUADRATURE = -1 };

/* The degree is from 0 to 6 in 2D, and to 4 in 3D. */
PWG_API pwg_status pwg_space_create(const pwg_mesh *mesh, int degree, pwg_space **space);
PWG_API void pwg_space_release(pwg_space *space);

PWG_API const pwg_mesh *pwg_space_mesh(const pwg_space *space);
PWG_API int pwg_space_degree(const pwg_space *space);

/* The numbers of unknowns. */
PWG_API int pwg_space_per_cell(const pwg_space *space);
PWG_API int pwg_space_per_face(const pwg_space *space);

/* Q_h f, which can be probed, measured and written like a solution. */
PWG_API pwg_status pwg_space_project(const pwg_space *space, const pwg_datum *f,
                                     int quadrature_degree, pwg_solution **projection);

#endif
