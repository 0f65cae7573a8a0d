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

static double steps_to_look_smooth(const pwg_solution *solution) {
    const reference *tensors = &solution->space->tensors;
    double low = INFINITY, high = -INFINITY, bend = 0;
    for (pwg_index s = 0; s < solution->space->mesh->cell_parts.simplices.count; s++) {
        const double *u = solution_fields(solution, s).value;
        const double spread = sqrt(3 * vector_dot(tensors->recovered_size - 1, u + 1, u + 1));
        low = fmin(low, u[0] - spread);
        high = fmax(high, u[0] + spread);
        bend = fmax(bend, bend_of(u, tensors));
    }
    const double range = fmax(high - low, 1e-9 * fabs(high)); /* not a constant's round-off */
    return bend > 0 ? ceil(sqrt(bend / (VISIBLE * range))) : 1;
}

static double steps_within(double budget, const pwg_mesh *mesh) {
    return floor(pow(budget / mesh->cell_parts.simplices.count, 1.0 / mesh->dim));
}

int drawing_choose_steps(const pwg_solution *solution) {
    const pwg_mesh *mesh = solution->space->mesh;
    const double most = fmin(steps_within(LARGE_BUDGET, mesh), DRAWING_MOST_STEPS);
    const double least =
        fmin(steps_within(SMALL_BUDGET, mesh), solution->space->tensors.degree + 2);
    return most <= 1 ? 1 : (int)fmin(most, fmax(least, fmax(steps_to_look_smooth(solution), 1)));
}
