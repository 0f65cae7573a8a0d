/* Products of Gauss-Jacobi rules, on the cube collapsed onto the simplex. For degree 5, which the
 * data of the default space take, symmetric rules do with fewer points. */
#include "element/quadrature.h"

#include <float.h>

enum { MAX_NODES = MAX_QUADRATURE_DEGREE / 2 + 1 };

/* The Gauss rule on [0, 1] for the weight (1 - t)^alpha, scaled to a total of one. */
typedef struct line_rule {
    double node[MAX_NODES], weight[MAX_NODES];
} line_rule;

static double jacobi(int n, int alpha, double x, double *slope) {
    double value = 1, before = 0, slope_before = 0;
    *slope = 0;
    for (int i = 0; i < n; i++) {
        const jacobi_step step = jacobi_recurrence(i, alpha);
        const double factor = step.a * x + step.b;
        const double next = factor * value - step.c * before;
        const double next_slope = factor * *slope + step.a * value - step.c * slope_before;
        before = value, slope_before = *slope;
        value = next, *slope = next_slope;
    }
    return value;
}

/* Newton's method from the left of all remaining roots, with those already found divided out,
 * rises steadily to the next one. */
static double next_root(int n, int alpha, const double *found, int count) {
    double x = count > 0 ? found[count - 1] + 0.1 / (n * n) : -1;
    for (double step = 1; step > 4 * DBL_EPSILON;) {
        double slope = 0, poles = 0;
        const double value = jacobi(n, alpha, x, &slope);
        for (int i = 0; i < count; i++)
            poles += 1 / (x - found[i]);
        step = -value / (slope - value * poles);
        x += step;
    }
    return x;
}

static line_rule gauss_jacobi(int n, int alpha) {
    line_rule rule = {{0}, {0}};
    double roots[MAX_NODES], total = 0;
    for (int i = 0; i < n; i++) {
        double slope = 0;
        const double x = roots[i] = next_root(n, alpha, roots, i);
        jacobi(n, alpha, x, &slope);
        rule.node[i] = (1 + x) / 2;
        total += rule.weight[i] = 1 / ((1 - x * x) * slope * slope);
    }
    for (int i = 0; i < n; i++)
        rule.weight[i] /= total;
    return rule;
}

static void place_points(int nodes, const quadrature *rule) {
    line_rule lines[3];
    for (int axis = 0; axis < rule->dim; axis++)
        lines[axis] = gauss_jacobi(nodes, axis);
    for (int q = 0; q < rule->count; q++) {
        double remaining = 1;
        rule->weights[q] = 1;
        for (int axis = rule->dim - 1, digits = q; axis >= 0; axis--, digits /= nodes) {
            const double t = lines[axis].node[digits % nodes];
            dense_row(rule->points, axis)[q] = remaining * t;
            rule->weights[q] *= lines[axis].weight[digits % nodes];
            remaining *= 1 - t;
        }
    }
}

/* The points whose barycentric coordinates are `value` in `repeats` places, and alike elsewhere. */
typedef struct orbit {
    int repeats;
    double value, weight;
} orbit;

enum { ORBITS = 3, SYMMETRIC_NODES = 3 /* of the products that they replace */ };

/* The classical rules with 7 points on the triangle, and 14 on the tetrahedron. */
static const int SYMMETRIC_COUNT[] = {7, 14};
static const orbit SYMMETRIC[][ORBITS] = {{{3, 1.0 / 3, 0.225},
                                           {2, 0.10128650732345633880, 0.12593918054482715260},
                                           {2, 0.47014206410511508977, 0.13239415278850618074}},
                                          {{3, 0.31088591926330060980, 0.11268792571801585080},
                                           {3, 0.09273525031089122640, 0.07349304311636194954},
                                           {2, 0.04550370412564964949, 0.04254602077708146644}}};

static void place_orbits(const quadrature *rule) {
    const int corners = rule->dim + 1;
    int q = 0;
    for (const orbit *own = SYMMETRIC[corners - 3]; own < SYMMETRIC[corners - 3] + ORBITS; own++)
        for (unsigned places = 0; places < 1U << corners; places++) {
            if (__builtin_popcount(places) != own->repeats)
                continue;
            const double other = (1 - own->repeats * own->value) / MAX(corners - own->repeats, 1);
            for (int axis = 0; axis < rule->dim; axis++)
                dense_row(rule->points, axis)[q] = places >> axis & 1 ? own->value : other;
            rule->weights[q++] = own->weight;
        }
}

pwg_status quadrature_create(int dim, int degree, int tabulated_degree, arena *storage,
                             quadrature *rule) {
    PWG_CHECK(dim >= 1 && dim <= 3 && degree >= 0 && degree <= MAX_QUADRATURE_DEGREE,
              PWG_ERR_ARGUMENT, "quadrature must be from 0 to %d, not %d", MAX_QUADRATURE_DEGREE,
              degree);
    const int nodes = degree / 2 + 1;
    polynomials family;
    PWG_TRY(polynomials_create(dim, tabulated_degree, storage, &family));
    *rule = (quadrature){.dim = dim, .count = 1, .degree = 2 * nodes - 1};
    for (int axis = 0; axis < dim; axis++)
        rule->count *= nodes;
    const bool symmetric = dim > 1 && nodes == SYMMETRIC_NODES;
    if (symmetric)
        rule->count = SYMMETRIC_COUNT[dim - 2];
    DENSE_NEW(storage, rule->points, dim, rule->count);
    ARENA_NEW(storage, rule->weights, rule->count);
    DENSE_NEW(storage, rule->values, family.count, rule->count);
    DENSE_NEW(storage, rule->moments, rule->count, family.count);
    if (symmetric)
        place_orbits(rule);
    else
        place_points(nodes, rule);
    polynomials_evaluate(&family, rule->points, rule->values);
    for (int q = 0; q < rule->count; q++)
        dense_add_transpose(rule->weights[q], dense_columns(rule->values, q, 1),
                            dense_rows(rule->moments, q, 1));
    return PWG_OK;
}

void quadrature_map(const quadrature *rule, const affine_map *map, dense mapped) {
    double edges[3][3];
    for (int axis = 0; axis < mapped.rows; axis++) {
        for (int r = 0; r < rule->dim; r++)
            edges[r][axis] = map->edge[r].at[axis];
        for (int q = 0; q < rule->count; q++)
            dense_row(mapped, axis)[q] = map->origin.at[axis];
    }
    dense_add_inner(1, dense_view(edges[0], 3, 3), rule->points, mapped);
}

pwg_status quadrature_derivative(const quadrature *rule, int degree, int axis, arena *storage,
                                 dense *derivative) {
    polynomials family;
    dense slopes;
    PWG_TRY(polynomials_create(rule->dim, degree, storage, &family));
    DENSE_NEW(storage, slopes, family.count, rule->count);
    DENSE_NEW(storage, *derivative, family.count, polynomial_count(rule->dim, degree - 1));
    polynomials_differentiate(&family, axis, rule->points,
                              dense_rows(rule->values, 0, family.count), slopes);
    quadrature_project(rule, slopes, *derivative);
    return PWG_OK;
}
