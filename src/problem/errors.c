/* The four error norms. Each is a sum of squares of differences, never a difference of squares. */
#include "base/progress.h"
#include "problem/load.h"
#include "problem/solution.h"

/* An exact solution that is no formula is differentiated through its projection, on each simplex,
 * onto the polynomials of this many degrees above k. */
enum { PROXY_DEGREES = 7 };

typedef struct measuring {
    const pwg_solution *solution;
    data_rules rules;
    moments faces;       /* Q_b u */
    dense derivative[3]; /* for the proxy, if there is no exact gradient */
    pwg_datum *derived[3];
    pwg_errors *squares; /* for each cell */
} measuring;

static double mean_square(const quadrature *rule, const double *values) {
    double sum = 0;
    for (int q = 0; q < rule->count; q++)
        sum += rule->weights[q] * values[q] * values[q];
    return sum;
}

/* Replaces the values in the rows by their differences from these polynomials. */
static double distance_squared(const quadrature *rule, dense coefficients, dense values) {
    double sum = 0;
    dense_add_product(-1, coefficients, dense_rows(rule->values, 0, coefficients.cols), values);
    for (int i = 0; i < values.rows; i++)
        sum += mean_square(rule, dense_row(values, i));
    return sum;
}

static pwg_status add_discrete_errors(const measuring *work, pwg_index cell, const element *local,
                                      const double *exact, arena *scratch) {
    const pwg_solution *solution = work->solution;
    pwg_errors *squares = &work->squares[cell];
    double *error = NULL;
    dense field;
    ARENA_NEW(scratch, error, local->size);
    DENSE_NEW(scratch, field, local->gradient.rows, 1);
    PWG_TRY(basis_project(&local->basis, &work->rules.cell, exact, scratch, error));
    error[0] -= solution->levels[cell];
    space_gather_faces(solution->space, cell, work->faces.values, solution->levels[cell], error);
    vector_add(local->size, -1, solution_differences(solution, cell), error);
    squares->projected_l2 = local->basis.measure * vector_dot(local->basis.size, error, error);
    for (int i = 0; i < field.rows; i++)
        field.at[i] = vector_dot(local->size, dense_row(local->gradient, i), error);
    return diffusion_add_energy(solution->diffusion, cell, local, field, scratch,
                                dense_view(&squares->energy, 1, 1));
}

static pwg_status differentiate_proxy(const measuring *work, const affine_map *map, dense exact,
                                      arena *scratch, dense *gradient) {
    const quadrature *rule = &work->rules.cell;
    dense proxy, along_axes, components;
    vec3 dual[3];
    DENSE_NEW(scratch, proxy, 1, work->derivative->rows);
    DENSE_NEW(scratch, along_axes, rule->dim, work->derivative->cols);
    DENSE_NEW(scratch, components, rule->dim, work->derivative->cols);
    DENSE_NEW(scratch, *gradient, rule->dim, rule->count);
    affine_dual(map, dual);
    quadrature_project(rule, exact, proxy);
    for (int r = 0; r < rule->dim; r++)
        dense_add_product(1, proxy, work->derivative[r], dense_rows(along_axes, r, 1));
    dense_add_inner(1, dense_view((double *)dual, 3, 3), along_axes, components);
    quadrature_evaluate(rule, components, *gradient);
    return PWG_OK;
}

static pwg_status measure_cell(void *context, pwg_index cell, const sample_site *site, dense values,
                               arena *scratch) {
    const measuring *work = context;
    const reference *tensors = &work->solution->space->tensors;
    const quadrature *rule = site->rule;
    element local;
    recovered_fields fields = {0};
    PWG_TRY(space_element(work->solution->space, cell, scratch, &local));
    PWG_TRY(add_discrete_errors(work, cell, &local, values.at, scratch));
    ARENA_NEW(scratch, fields.value, local.body.count * tensors->recovered_size);
    ARENA_NEW(scratch, fields.gradient, local.gradient.rows);
    PWG_TRY(solution_recover_cell(work->solution, cell, &local, scratch, fields));
    for (pwg_index s = 0; s < local.body.count; s++) {
        const affine_map map = patch_map(&local.body, s);
        const dense exact = dense_block(values, 0, s * rule->count, 1, rule->count);
        const dense recovered =
            dense_view(fields.value + s * tensors->recovered_size, 1, tensors->recovered_size);
        const dense weak = dense_view(fields.gradient + s * tensors->field_size, tensors->dim,
                                      tensors->component_size);
        dense gradient;
        if (values.rows > 1)
            gradient = dense_block(values, 1, s * rule->count, tensors->dim, rule->count);
        else
            PWG_TRY(differentiate_proxy(work, &map, exact, scratch, &gradient));
        work->squares[cell].gradient +=
            affine_measure(&map) * distance_squared(rule, weak, gradient);
        work->squares[cell].l2 += affine_measure(&map) * distance_squared(rule, recovered, exact);
    }
    return PWG_OK;
}

/* The errors are of degree k + 3 at first, so their squares need a rule well above 2k + 6. */
static pwg_status choose_rules(int asked, bool needs_proxy, arena *scratch, measuring *work) {
    const pwg_space *space = work->solution->space;
    const int k = space->tensors.degree, dim = space->mesh->dim, proxy = k + PROXY_DEGREES;
    const int degree = asked == PWG_DEFAULT_QUADRATURE ? 2 * k + 8 : asked;
    PWG_TRY(space_data_rules(space, degree, scratch, &work->rules));
    if (!needs_proxy)
        return PWG_OK;
    PWG_TRY(quadrature_create(dim, MAX(degree, 2 * proxy), proxy, scratch, &work->rules.cell));
    for (int r = 0; r < dim; r++)
        PWG_TRY(quadrature_derivative(&work->rules.cell, proxy, r, scratch, &work->derivative[r]));
    return PWG_OK;
}

static pwg_status sum_over_cells(const pwg_errors *squares, pwg_index count, pwg_errors *errors) {
    pwg_errors sum = {0};
    for (const pwg_errors *own = squares; own < squares + count; own++)
        sum = (pwg_errors){sum.projected_l2 + own->projected_l2, sum.energy + fabs(own->energy),
                           sum.gradient + own->gradient, sum.l2 + own->l2};
    PWG_CHECK(isfinite(sum.projected_l2 + sum.energy + sum.gradient + sum.l2), PWG_ERR_DATA,
              "the squares of the errors overflow double precision");
    *errors =
        (pwg_errors){sqrt(sum.projected_l2), sqrt(sum.energy), sqrt(sum.gradient), sqrt(sum.l2)};
    return PWG_OK;
}

static pwg_status measure(const pwg_datum *exact, pwg_datum *const *gradient, int degree,
                          arena *scratch, measuring *work) {
    const pwg_space *space = work->solution->space;
    const pwg_mesh *mesh = space->mesh;
    sampler data[4];
    PWG_TRY(sampler_create("exact", exact, mesh, scratch, &data[0]));
    if (!gradient && datum_is_differentiable(exact)) {
        gradient = work->derived;
        for (int axis = 0; axis < mesh->dim; axis++)
            PWG_TRY(datum_differentiate(exact, axis, &work->derived[axis]));
    }
    for (int axis = 0; gradient && axis < mesh->dim; axis++)
        PWG_TRY(sampler_create("gradient", gradient[axis], mesh, scratch, &data[1 + axis]));
    PWG_TRY(choose_rules(degree, !gradient, scratch, work));
    ARENA_NEW(scratch, work->faces.values, (pwg_size)mesh->face_count * space->tensors.face_size);
    ARENA_NEW(scratch, work->squares, mesh->cell_count);
    progress_stage("integrating on faces");
    PWG_TRY(share_sweep(space,
                        &(sweep){&work->rules.face, NULL, 1, data, take_moments, &work->faces, 0}));
    progress_stage("integrating the errors");
    PWG_TRY(share_sweep(space, &(sweep){&work->rules.cell, NULL, gradient ? 1 + mesh->dim : 1, data,
                                        measure_cell, work, 0}));
    return share_sum(space, (double *)work->squares,
                     (pwg_size)mesh->cell_count * (pwg_size)(sizeof(pwg_errors) / sizeof(double)));
}

pwg_status pwg_solution_errors(const pwg_solution *solution, const pwg_datum *exact,
                               pwg_datum *const *gradient, int quadrature_degree,
                               pwg_errors *errors) {
    PWG_REQUIRE(solution, exact, errors);
    measuring work = {.solution = solution, .faces.maker = &solution->space->tensors.face};
    arena scratch = {0};
    PWG_TRY(share_begin_on(solution->space, solution->stamp, "integrating errors",
                           &(pwg_problem){.source = (pwg_datum *)exact}, ""));
    pwg_status status =
        share_end(solution->space, measure(exact, gradient, quadrature_degree, &scratch, &work));
    if (status == PWG_OK)
        status = sum_over_cells(work.squares, solution->space->mesh->cell_count, errors);
    for (int axis = 0; axis < LENGTH(work.derived); axis++)
        pwg_datum_release(work.derived[axis]);
    arena_free(&scratch);
    return status;
}
