#include "element/basis.h"

pwg_status basis_maker_create(int dim, int degree, arena *storage, basis_maker *maker) {
    PWG_TRY(polynomials_create(dim, degree, storage, &maker->family));
    return quadrature_create(dim, 2 * degree, degree, storage, &maker->rule);
}

static vec3 frame_apply(const frame *axes, vec3 point) {
    return vec3_add(axes->shift, affine_coordinates(axes->dual, vec3_sub(point, axes->anchor)));
}

static frame frame_of_largest_simplex(const patch *shape) {
    affine_map largest = patch_map(shape, 0);
    double most = affine_measure(&largest);
    for (pwg_index i = 1; i < shape->count; i++) {
        const affine_map map = patch_map(shape, i);
        const double measure = affine_measure(&map);
        if (measure > 1.01 * most) /* the margin keeps round-off from breaking ties */
            largest = map, most = measure;
    }
    frame axes = {.anchor = largest.origin};
    affine_dual(&largest, axes.dual);
    return axes;
}

/* The patch's covariance in the frame, times (d + 1)(d + 2). Over a simplex, the mean of y y' is
 * (the sum of v v' over its vertices + (their sum)(their sum)') / ((d + 1)(d + 2)). */
static void add_covariance(const patch *shape, const frame *axes, vec3 covariance[3]) {
    const double total = patch_measure(shape);
    for (pwg_index i = 0; i < shape->count; i++) {
        const affine_map map = patch_map(shape, i);
        const double share = affine_measure(&map) / total;
        vec3 sum = {{0}};
        for (int v = 0; v <= shape->dim + 1; v++) {
            const vec3 y = v <= shape->dim
                               ? frame_apply(axes, shape->points[shape->simplices[i].vertex[v]])
                               : sum;
            for (int r = 0; r < 3; r++)
                covariance[r] = vec3_step(covariance[r], share * y.at[r], y);
            sum = vec3_add(sum, y);
        }
    }
}

frame frame_of(const patch *shape) {
    frame axes = frame_of_largest_simplex(shape);
    if (shape->count == 1)
        return axes;
    const int d = shape->dim;
    vec3 covariance[3] = {{{0}}};
    axes.anchor = patch_centroid(shape);
    add_covariance(shape, &axes, covariance);

    /* Gaussian elimination on the covariance makes the coordinates uncorrelated, of variance 1. */
    vec3 sum = {{0}};
    for (int r = 0; r < d; r++) {
        for (int later = r + 1; later < d; later++) {
            const double factor = -covariance[later].at[r] / covariance[r].at[r];
            covariance[later] = vec3_step(covariance[later], factor, covariance[r]);
            axes.dual[later] = vec3_step(axes.dual[later], factor, axes.dual[r]);
        }
        axes.dual[r] = vec3_scale(1 / sqrt(covariance[r].at[r]), axes.dual[r]);
        sum = vec3_add(sum, axes.dual[r]);
    }
    /* The reference simplex has I - 1 1' / (d + 1); this applies its square root. */
    for (int r = 0; r < d; r++) {
        axes.dual[r] = vec3_step(axes.dual[r], (1 / sqrt(d + 1) - 1) / d, sum);
        axes.shift.at[r] = 1.0 / (d + 1);
    }
    return axes;
}

static pwg_status start_basis(int size, const patch *shape, arena *scratch, patch_basis *basis) {
    *basis = (patch_basis){.size = size, .piece_count = shape->count};
    DENSE_NEW(scratch, basis->pieces, size, shape->count * size);
    ARENA_NEW(scratch, basis->shares, shape->count);
    for (pwg_index i = 0; i < shape->count; i++) {
        const affine_map map = patch_map(shape, i);
        basis->measure += basis->shares[i] = affine_measure(&map);
    }
    for (pwg_index i = 0; i < shape->count; i++)
        basis->shares[i] /= basis->measure;
    return PWG_OK;
}

pwg_status basis_in_frame(const basis_maker *maker, const frame *axes, const patch *shape,
                          arena *scratch, patch_basis *basis) {
    const quadrature *rule = &maker->rule;
    dense points, values;
    PWG_TRY(start_basis(maker->family.count, shape, scratch, basis));
    DENSE_NEW(scratch, points, shape->dim, rule->count);
    DENSE_NEW(scratch, values, basis->size, rule->count);
    for (pwg_index i = 0; i < shape->count; i++) {
        vec3 corners[4] = {{{0}}};
        for (int v = 0; v <= shape->dim; v++)
            corners[v] = frame_apply(axes, shape->points[shape->simplices[i].vertex[v]]);
        const affine_map map = simplex_map(&(simplex){.vertex = {0, 1, 2, 3}}, shape->dim, corners);
        quadrature_map(rule, &map, points);
        polynomials_evaluate(&maker->family, points, values);
        quadrature_project(rule, values, basis_piece(basis, i));
    }
    return PWG_OK;
}

pwg_status basis_create(const basis_maker *maker, const patch *whole, const patch *cut,
                        arena *scratch, patch_basis *basis) {
    if (cut->count == 1 && whole->count == 1) {
        PWG_TRY(start_basis(maker->family.count, cut, scratch, basis));
        for (int j = 0; j < basis->size; j++)
            dense_row(basis->pieces, j)[j] = 1;
        return PWG_OK;
    }
    const frame axes = frame_of(whole);
    PWG_TRY(basis_in_frame(maker, &axes, cut, scratch, basis));
    for (pwg_index i = 0; i < cut->count; i++)
        dense_scale(sqrt(basis->shares[i]), basis_piece(basis, i));
    PWG_CHECK(dense_orthonormalize(basis->pieces, basis->pieces.cols), PWG_ERR_MESH,
              "it is too thin to carry polynomials");
    for (pwg_index i = 0; i < cut->count; i++)
        dense_scale(1 / sqrt(basis->shares[i]), basis_piece(basis, i));
    return PWG_OK;
}

pwg_status basis_project(const patch_basis *basis, const quadrature *rule, const double *f,
                         arena *scratch, double *means) {
    dense local;
    DENSE_NEW(scratch, local, basis->piece_count, basis->size);
    quadrature_project(rule, dense_view((double *)f, local.rows, rule->count), local);
    for (pwg_index i = 0; i < local.rows; i++)
        dense_scale(basis->shares[i], dense_rows(local, i, 1));
    for (int j = 0; j < basis->size; j++)
        means[j] += vector_dot(basis->pieces.cols, dense_row(basis->pieces, j), local.at);
    return PWG_OK;
}

pwg_status basis_add_mass(const patch_basis *basis, const quadrature *rule, const double *f,
                          arena *scratch, dense mass) {
    for (pwg_index i = 0; i < basis->piece_count; i++, f += rule->count) {
        dense values, weighted;
        DENSE_NEW(scratch, values, basis->size, rule->count);
        DENSE_NEW(scratch, weighted, rule->count, basis->size);
        quadrature_evaluate(rule, basis_piece(basis, i), values);
        for (int q = 0; q < rule->count; q++)
            dense_add_transpose(rule->weights[q] * f[q], dense_columns(values, q, 1),
                                dense_rows(weighted, q, 1));
        dense_add_product(basis->measure * basis->shares[i], values, weighted, mass);
    }
    return PWG_OK;
}
