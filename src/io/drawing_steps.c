/* How finely to draw. In the orthonormal basis, the coefficients of degree 2 and up say how far u*
 * is from linear on a simplex, and n steps divide that distance by n^2. */
#include "io/drawing.h"

/* A share of the range of u: one colour of the 256 in ParaView's tables. */
static const double VISIBLE = 1.0 / 256;

/* In simplices. A small file gets k + 2 steps however flat u is, for the sake of its other
 * fields; no file gets more than it takes to fill the large budget. */
static const double SMALL_BUDGET = 1e4, LARGE_BUDGET = 4e5;

/* For a quadratic, the error of linear interpolation peaks at about 4 times its root mean square
 * distance from the linear functions. It grows with the degree as Legendre's P''(1) does. */
static double bend_of(const double *coefficients, const reference *tensors) {
    double square = 0;
    for (int degree = 2; degree <= tensors->degree + 2; degree++) {
        const int first = polynomial_count(tensors->dim, degree - 1);
        const int count = polynomial_count(tensors->dim, degree) - first;
        const double gain = (degree - 1) * degree * (degree + 1) * (degree + 2) / 6.0;
        square += gain * gain * vector_dot(count, coefficients + first, coefficients + first);
    }
    return sqrt(square);
}

/* The largest of -u, of u, and of its bend. */
enum { DEPTH, HEIGHT, BEND, EXTREMES };

static void find_extremes(const drawing *picture, double *most) {
    const reference *tensors = &picture->solution->space->tensors;
    const pwg_index *start = picture->mesh->cell_parts.start;
    for (pwg_index cell = 0; cell < picture->mesh->cell_count; cell++)
        for (pwg_index s = start[cell]; drawing_has(picture, cell) && s < start[cell + 1]; s++) {
            const double *u = solution_fields(picture->solution, s).value;
            const double spread = sqrt(3 * vector_dot(tensors->recovered_size - 1, u + 1, u + 1));
            most[DEPTH] = fmax(most[DEPTH], spread - u[0]);
            most[HEIGHT] = fmax(most[HEIGHT], u[0] + spread);
            most[BEND] = fmax(most[BEND], bend_of(u, tensors));
        }
}

static double steps_to_look_smooth(const double *most) {
    const double round_off = 1e-9 * fabs(most[HEIGHT]); /* a constant's is not to be shown */
    const double range = fmax(most[HEIGHT] + most[DEPTH], round_off);
    return most[BEND] > 0 ? ceil(sqrt(most[BEND] / (VISIBLE * range))) : 1;
}

static double steps_within(double budget, const pwg_mesh *mesh) {
    return floor(pow(budget / mesh->cell_parts.simplices.count, 1.0 / mesh->dim));
}

pwg_status drawing_choose_steps(const drawing *picture, int *steps) {
    const pwg_solution *solution = picture->solution;
    const pwg_mesh *mesh = solution->space->mesh;
    const double most = fmin(steps_within(LARGE_BUDGET, mesh), DRAWING_MOST_STEPS);
    const double least =
        fmin(steps_within(SMALL_BUDGET, mesh), solution->space->tensors.degree + 2);
    double extremes[EXTREMES] = {-INFINITY, -INFINITY, 0};
    if (most > 1)
        find_extremes(picture, extremes);
    if (picture->is_partial)
        PWG_TRY(share_largest(solution->space, extremes, EXTREMES));
    *steps = (int)fmax(fmin(most, fmax(least, steps_to_look_smooth(extremes))), 1);
    return PWG_OK;
}
