/* One problem -div(a grad x) + c x = load on one cell, in the weak Galerkin space of its simplices.
 * Each face has a flux, a Robin condition or a value. It lives in an arena. The steps are: create,
 * add to the load and set conditions, solve. */
#ifndef PWG_ELEMENT_CORRECTOR_H
#define PWG_ELEMENT_CORRECTOR_H

#include "element/element.h"

/* The side of a simplex opposite one of its vertices. */
typedef struct outer_side {
    pwg_index simplex;
    int opposite;
} outer_side;

typedef struct corrector_face {
    outer_side *sides;
    patch_basis basis; /* of the whole face, on those sides */
    bool held;
    double alpha;
} corrector_face;

typedef struct corrector {
    submesh sub;
    pwg_index face_count;
    corrector_face *faces;
    double *diffusion, *reaction; /* a and c >= 0 on each simplex; the caller sets them */
    int rows;                     /* of a: 1 for a scalar */
    dense x;                      /* the load, and then the solution where it is not held */
    dense held;                   /* the values on held faces */
    dense gradient;               /* of the solution */
} corrector;

pwg_status corrector_create(const reference *tensors, const cell_shape *shape, int rows,
                            arena *scratch, corrector *local);

static inline dense corrector_diffusion(const corrector *local, pwg_index s) {
    return dense_view(local->diffusion + s * local->rows * local->rows, local->rows, local->rows);
}

/* The mean of its eigenvalues. */
double corrector_mean_diffusion(const corrector *local, pwg_index s);

/* out += alpha a field */
void corrector_add_flux(const corrector *local, double alpha, dense field, dense out);

/* x = value on face f, or a grad x . n + alpha x = value. Values are in the face's basis. */
void corrector_hold(const corrector *local, pwg_index f, const double *value);
void corrector_set_robin(const corrector *local, pwg_index f, double alpha, const double *value);

/* Where nothing fixes the constant in x, it is arbitrary. */
pwg_status corrector_solve(const corrector *local, arena *scratch);

/* trace += the projection of x onto the basis of face f */
void corrector_add_trace(const corrector *local, pwg_index f, double *trace);

/* The integral of the square of a field. */
double corrector_square(const corrector *local, dense field);

#endif
