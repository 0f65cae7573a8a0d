/* With the weak gradient G, the flux s, and the corrector's b in place of the diffusion a,
 * the load on v is
 *
 *     (f - c u* - div s, v0) - (s + a G + b (grad u* - G), grad_w v).
 *
 * Each bracket is as small as the error, so the corrector's round-off is relative to the error. */
#include "problem/residual.h"

/* A local problem with the true tensor turns a small defect in the flux into a large gradient along
 * the weak axis, which the coupled cells do not have: the estimate grows like the anisotropy. An
 * isotropic one misses that part of the error. This share of it lies between the two. */
static const double ISOTROPIC_SHARE = 0.125;

/* The samples of each entry on one simplex of a cell. */
static dense simplex_samples(const coefficient *sampled, pwg_index cell, pwg_index s) {
    const dense all = coefficient_samples(sampled, cell);
    return sampled->pointwise ? dense_columns(all, s * sampled->rule.count, sampled->rule.count)
                              : all;
}

static double sample_mean(const coefficient *sampled, dense samples, int entry) {
    const double *values = dense_row(samples, entry);
    return sampled->pointwise ? vector_dot(samples.cols, sampled->rule.weights, values) : *values;
}

/* Moves a tensor toward tr(a a) / tr(a) times the identity, which is near its largest eigenvalue.
 */
static void soften(dense a) {
    double trace = 0, largest = 0;
    for (int i = 0; i < a.rows; i++)
        trace += dense_row(a, i)[i];
    for (int entry = 0; entry < a.rows * a.rows; entry++)
        largest += a.at[entry] / trace * a.at[entry];
    dense_scale(1 - ISOTROPIC_SHARE, a);
    for (int i = 0; i < a.rows; i++)
        dense_row(a, i)[i] += ISOTROPIC_SHARE * largest;
}

void residual_set_coefficients(const pwg_solution *solution, pwg_index cell,
                               const corrector *local) {
    const coefficient *a = solution->diffusion, *c = solution->reaction;
    for (pwg_index s = 0; s < local->sub.count; s++) {
        const dense mean = corrector_diffusion(local, s);
        for (int entry = 0; entry < mean.rows * mean.rows; entry++)
            mean.at[entry] = a ? sample_mean(a, simplex_samples(a, cell, s), entry) : 1;
        if (mean.rows > 1)
            soften(mean);
        local->reaction[s] = c ? fmax(sample_mean(c, simplex_samples(c, cell, s), 0), 0) : 0;
    }
}

/* One simplex of a cell. Its fields have a row for each component. */
typedef struct piece {
    const pwg_solution *solution;
    const reference *finer;
    pwg_index cell, s;
    vec3 dual[3];
    dense value, gradient, flux;
} piece;

/* out += alpha times the derivative along an axis of the polynomial in the row `in` */
static void add_derivative(const piece *own, double alpha, int axis, dense in, double *out) {
    const reference *tensors = &own->solution->space->tensors;
    for (int r = 0; r < tensors->dim; r++)
        dense_add_product(alpha * own->dual[r].at[axis], in,
                          dense_rows(tensors->derivative[r], 0, in.cols),
                          dense_view(out, 1, tensors->component_size));
}

/* source += f - c u* - div s */
static pwg_status add_source(const piece *own, arena *scratch, dense source) {
    const kept_datum *f = &own->solution->kept.source;
    const coefficient *c = own->solution->reaction;
    if (f->values)
        vector_add(f->size, 1, dense_row(kept_pieces(f, own->cell), own->s), source.at);
    for (int axis = 0; axis < own->flux.rows; axis++)
        add_derivative(own, -1, axis, dense_rows(own->flux, axis, 1), source.at);
    if (!c)
        return PWG_OK;
    const dense samples = simplex_samples(c, own->cell, own->s);
    if (!c->pointwise) {
        vector_add(source.cols, -samples.at[0], own->value.at, source.at);
        return PWG_OK;
    }
    dense values;
    DENSE_NEW(scratch, values, 1, samples.cols);
    quadrature_evaluate(&c->rule, own->value, values);
    for (int q = 0; q < values.cols; q++)
        values.at[q] *= -samples.at[q];
    quadrature_project(&c->rule, values, source);
    return PWG_OK;
}

/* The samples are too few for the highest degree of a G, so a is carried to a finer rule. */
static pwg_status add_varying_product(const piece *own, dense samples, arena *scratch, dense out) {
    const coefficient *diffusion = own->solution->diffusion;
    const quadrature *rule = &own->finer->recovered.rule;
    const int dim = rule->dim;
    dense coefficients, a, gradient, products;
    DENSE_NEW(scratch, coefficients, samples.rows, out.cols);
    DENSE_NEW(scratch, a, samples.rows, rule->count);
    DENSE_NEW(scratch, gradient, dim, rule->count);
    DENSE_NEW(scratch, products, dim, rule->count);
    quadrature_project(&diffusion->rule, samples, coefficients);
    quadrature_evaluate(rule, coefficients, a);
    quadrature_evaluate(rule, own->gradient, gradient);
    for (int x = 0; x < dim; x++)
        for (int j = 0; j < diffusion->rows; j++) {
            const double *entry = dense_row(a, a.rows == 1 ? 0 : x * dim + j);
            const double *component = dense_row(gradient, a.rows == 1 ? x : j);
            for (int q = 0; q < rule->count; q++)
                dense_row(products, x)[q] += entry[q] * component[q];
        }
    quadrature_project(rule, products, out);
    return PWG_OK;
}

/* out += s + a G */
static pwg_status add_flux_defect(const piece *own, arena *scratch, dense out) {
    const coefficient *a = own->solution->diffusion;
    const dense low = dense_columns(out, 0, own->flux.cols);
    if (!a || (a->rows == 1 && !a->pointwise)) /* then s = -a G */
        return PWG_OK;
    const dense samples = simplex_samples(a, own->cell, own->s);
    dense_add(1, own->flux, low);
    if (a->pointwise)
        return add_varying_product(own, samples, scratch, out);
    dense_add_product(1, dense_view(samples.at, a->rows, a->rows), own->gradient, low);
    return PWG_OK;
}

static piece piece_of(const pwg_solution *solution, const reference *finer, pwg_index cell,
                      pwg_index s, recovered_fields fields) {
    const reference *tensors = &solution->space->tensors;
    const int dim = tensors->dim, size = tensors->component_size;
    const patch body = mesh_cell_patch(solution->space->mesh, cell);
    const affine_map map = patch_map(&body, s);
    piece own = {
        .solution = solution,
        .finer = finer,
        .cell = cell,
        .s = s,
        .value = dense_view(fields.value + s * tensors->recovered_size, 1, tensors->recovered_size),
        .gradient = dense_view(fields.gradient + s * tensors->field_size, dim, size),
        .flux = dense_view(fields.flux + s * tensors->field_size, dim, size),
    };
    affine_dual(&map, own.dual);
    return own;
}

pwg_status residual_load_cell(const pwg_solution *solution, pwg_index cell, recovered_fields fields,
                              const corrector *local, arena *scratch, dense excess) {
    const reference *finer = local->sub.tensors;
    const int dim = finer->dim, size = finer->component_size;
    dense defects;
    DENSE_NEW(scratch, defects, excess.rows, 1);
    for (pwg_index s = 0; s < local->sub.count; s++) {
        const piece own = piece_of(solution, finer, cell, s, fields);
        const dense over = dense_view(dense_row(excess, s * dim * size), dim, size);
        const dense defect = dense_view(dense_row(defects, s * dim * size), dim, size);
        const dense source =
            dense_view(submesh_cell_rows(&local->sub, s, local->x).at, 1, finer->cell_size);
        for (int axis = 0; axis < dim; axis++)
            add_derivative(&own, 1, axis, own.value, dense_row(over, axis));
        dense_add(-1, own.gradient, dense_columns(over, 0, own.gradient.cols));
        PWG_TRY(add_flux_defect(&own, scratch, defect));
        PWG_TRY(add_source(&own, scratch, source));
        dense_scale(local->sub.simplices[s].measure, source);
    }
    corrector_add_flux(local, 1, excess, defects);
    dense_scale(-1, defects);
    submesh_add_load(&local->sub, defects, local->x);
    return PWG_OK;
}

/* values -= alpha ub, at the rule's points on each simplex of the face */
static pwg_status subtract_robin(dense alpha, const patch_basis *basis, const quadrature *rule,
                                 dense ub, arena *scratch, dense values) {
    dense pieces, u, factor;
    DENSE_NEW(scratch, pieces, 1, basis->pieces.cols);
    DENSE_NEW(scratch, u, values.rows, values.cols);
    DENSE_NEW(scratch, factor, values.rows, values.cols);
    dense_add_product(1, ub, dense_rows(basis->pieces, 0, ub.cols), pieces);
    quadrature_evaluate(rule, dense_view(pieces.at, values.rows, basis->size), u);
    quadrature_evaluate(rule, alpha, factor);
    for (int i = 0; i < values.rows * values.cols; i++)
        values.at[i] -= factor.at[i] * u.at[i];
    return PWG_OK;
}

pwg_status residual_of_face(const pwg_solution *solution, const reference *finer, pwg_index face,
                            const double *ub, arena *scratch, double *residual,
                            double *mean_alpha) {
    const kept_problem *kept = &solution->kept;
    const int met = solution->space->tensors.face_size;
    const patch shape = mesh_face_patch(solution->space->mesh, face);
    const quadrature *rule = &finer->face.rule;
    patch_basis basis;
    dense values;
    PWG_TRY(basis_create(&finer->face, &shape, &shape, scratch, &basis));
    DENSE_NEW(scratch, values, shape.count, rule->count);
    quadrature_evaluate(rule, kept_pieces(&kept->boundary, face), values);
    *mean_alpha = 0;
    if (kept->kind_of_face[face] == ROBIN) {
        const dense alpha = kept_pieces(&kept->alpha, face);
        PWG_TRY(
            subtract_robin(alpha, &basis, rule, dense_view((double *)ub, 1, met), scratch, values));
        for (pwg_index t = 0; t < shape.count; t++)
            *mean_alpha += basis.shares[t] * dense_row(alpha, t)[0];
    }
    PWG_TRY(basis_project(&basis, rule, values.at, scratch, residual));
    dense_scale(0, dense_view(residual, 1, met)); /* the solution meets that part exactly */
    return PWG_OK;
}
