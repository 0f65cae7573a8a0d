/* The polynomial with indices n is the product over the axes r of s^n[r] P(2 xi[r] / s - 1), where
 * s = 1 - (the later coordinates) and P is Jacobi's of degree n[r] and weight 2 (the earlier
 * indices) + r. The recurrence of the last factor has no division, so it holds outside too. */
#include "element/polynomials.h"

/* p = (a xi[axis] + b s) p[previous] - c s^2 p[before] */
struct recurrence {
    int index[3];
    int axis, previous, before;
    double a, b, c;
};

jacobi_step jacobi_recurrence(int n, int alpha) {
    if (n == 0)
        return (jacobi_step){(alpha + 2) / 2.0, alpha / 2.0, 0};
    const double sum = 2 * n + alpha, divisor = 2.0 * (n + 1) * (n + alpha + 1);
    return (jacobi_step){(sum + 1) * (sum + 2) / divisor,
                         alpha * alpha * (sum + 1) / (divisor * sum),
                         2.0 * n * (n + alpha) * (sum + 2) / (divisor * sum)};
}

/* The factor that gives the product a mean square of one. */
static double normalizer(int dim, const int index[3]) {
    double square = 1;
    for (int r = 0, sum = 0; r < MIN(dim, 3); r++) {
        sum += index[r];
        square *= (2.0 * sum + r + 1) / (r + 1);
    }
    return sqrt(square);
}

/* The order is by degree, then by the sum of the first two indices, then by the first. */
static int position(int dim, const int index[3]) {
    int before = 0;
    for (int r = 0, sum = 0; r < MIN(dim, 3); r++) {
        sum += index[r];
        before += polynomial_count(r + 1, sum - 1);
    }
    return before;
}

static struct recurrence make_step(int dim, const int index[3]) {
    struct recurrence step = {.index = {index[0], index[1], index[2]}};
    step.axis = index[2] > 0 ? 2 : index[1] > 0 ? 1 : 0;
    int lower[3] = {index[0], index[1], index[2]};
    const int n = --lower[step.axis];
    const int alpha = 2 * (lower[0] + lower[1] + lower[2] - n) + step.axis;
    const jacobi_step jacobi = jacobi_recurrence(n, alpha);
    const double own = normalizer(dim, index), ratio = own / normalizer(dim, lower);
    step.previous = position(dim, lower);
    step.a = 2 * jacobi.a * ratio;
    step.b = (jacobi.b - jacobi.a) * ratio;
    lower[step.axis] = MAX(n - 1, 0);
    step.before = position(dim, lower);
    step.c = jacobi.c * own / normalizer(dim, lower);
    return step;
}

pwg_status polynomials_create(int dim, int degree, arena *storage, polynomials *family) {
    *family = (polynomials){dim, polynomial_count(dim, degree), NULL};
    ARENA_NEW(storage, family->steps, family->count);
    for (int i = 0; i <= degree; i++)
        for (int j = 0; j <= (dim > 1 ? degree - i : 0); j++)
            for (int l = i + j == 0; l <= (dim > 2 ? degree - i - j : 0); l++) {
                const int index[3] = {i, j, l};
                family->steps[position(dim, index)] = make_step(dim, index);
            }
    return PWG_OK;
}

VECTORIZED void polynomials_evaluate(const polynomials *family, dense points, dense values) {
    const double *y = dense_row(points, MIN(1, family->dim - 1));
    const double *z = dense_row(points, family->dim - 1);
    for (int q = 0; q < values.cols; q++)
        values.at[q] = 1;
    for (int i = 1; i < values.rows; i++) {
        const struct recurrence step = family->steps[i];
        const double has_y = step.axis < 1 && family->dim > 1;
        const double has_z = step.axis < 2 && family->dim > 2;
        const double *xi = dense_row(points, step.axis);
        const double *previous = dense_row(values, step.previous);
        const double *before = dense_row(values, step.before);
        double *next = dense_row(values, i);
#pragma omp simd
        for (int q = 0; q < values.cols; q++) {
            const double s = 1 - has_y * y[q] - has_z * z[q];
            next[q] = (step.a * xi[q] + step.b * s) * previous[q] - step.c * s * s * before[q];
        }
    }
}

void polynomials_at(const polynomials *family, vec3 point, int count, double *values) {
    polynomials_evaluate(family, dense_view(point.at, 3, 1), dense_view(values, count, 1));
}

void polynomials_differentiate(const polynomials *family, int axis, dense points, dense values,
                               dense slopes) {
    for (int q = 0; q < values.cols; q++) {
        slopes.at[q] = 0;
        for (int i = 1; i < values.rows; i++) {
            const struct recurrence *step = &family->steps[i];
            const double ds = -(axis > step->axis), dxi = axis == step->axis;
            double s = 1;
            for (int r = step->axis + 1; r < family->dim; r++)
                s -= dense_row(points, r)[q];
            const double factor = step->a * dense_row(points, step->axis)[q] + step->b * s;
            dense_row(slopes, i)[q] =
                factor * dense_row(slopes, step->previous)[q] +
                (step->a * dxi + step->b * ds) * dense_row(values, step->previous)[q] -
                step->c * s *
                    (s * dense_row(slopes, step->before)[q] +
                     2 * ds * dense_row(values, step->before)[q]);
        }
    }
}
