/* Quadrature on the reference simplex, with the polynomials tabulated at its points. */
#ifndef PWG_ELEMENT_QUADRATURE_H
#define PWG_ELEMENT_QUADRATURE_H

#include "base/simplex.h"
#include "element/polynomials.h"

enum { MAX_QUADRATURE_DEGREE = 60 };

/* The points are inside the simplex, and the weights are positive and sum to one. */
typedef struct quadrature {
    int dim, count;
    int degree;   /* to which it is exact */
    dense points; /* a row for each coordinate */
    double *weights;
    dense values;  /* polynomials x points: coefficients times this are values */
    dense moments; /* points x polynomials: values times this are the projection's coefficients */
} quadrature;

/* A rule that is exact to `degree`, with the polynomials up to `tabulated_degree`. */
pwg_status quadrature_create(int dim, int degree, int tabulated_degree, arena *storage,
                             quadrature *rule);

/* Fills the rows of `mapped` with the coordinates of the rule's points on a simplex. */
void quadrature_map(const quadrature *rule, const affine_map *map, dense mapped);

/* values += the polynomials in the rows of `coefficients`, at the points */
static inline void quadrature_evaluate(const quadrature *rule, dense coefficients, dense values) {
    dense_add_product(1, coefficients, dense_rows(rule->values, 0, coefficients.cols), values);
}

/* coefficients += the projections of the functions in the rows of `values` */
static inline void quadrature_project(const quadrature *rule, dense values, dense coefficients) {
    dense_add_product(1, values, dense_columns(rule->moments, 0, coefficients.cols), coefficients);
}

/* The matrix that takes the coefficients of a polynomial, as a row, to those of its
 * derivative along a reference axis. The rule must be exact for their products. */
pwg_status quadrature_derivative(const quadrature *rule, int degree, int axis, arena *storage,
                                 dense *derivative);

#endif
