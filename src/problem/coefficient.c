#include "problem/coefficient.h"
#include "problem/share.h"

#include <string.h>

/* Mirror entries may differ by this share of the diagonal, as two spellings of a formula do. */
static const double ASYMMETRY = 1e-12;

static pwg_size first_sample(const coefficient *sampled, pwg_index cell) {
    const pwg_size simplices = sampled->space->mesh->cell_parts.start[cell];
    return sampled->pointwise ? simplices * sampled->rule.count : cell;
}

dense coefficient_samples(const coefficient *sampled, pwg_index cell) {
    const int entries = sampled->rows * sampled->rows;
    const pwg_size first = first_sample(sampled, cell);
    return dense_view(sampled->values + first * entries, entries,
                      (int)(first_sample(sampled, cell + 1) - first));
}

static pwg_status keep_samples(void *context, pwg_index cell, const sample_site *site, dense values,
                               arena *scratch) {
    (void)site, (void)scratch;
    const dense kept = coefficient_samples(context, cell);
    dense_add(1, dense_columns(values, 0, kept.cols), kept);
    return PWG_OK;
}

static const char *tensor_fault(dense values, int rows, int point) {
    double entries[9] = {0};
    const dense tensor = dense_view(entries, rows, rows);
    for (int i = 0; i < rows * rows; i++)
        entries[i] = dense_row(values, i)[point];
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < i; j++)
            if (fabs(entries[i * rows + j] - entries[j * rows + i]) >
                ASYMMETRY * (fabs(entries[i * rows + i]) + fabs(entries[j * rows + j])))
                return "symmetric";
    return (rows == 1 ? entries[0] > 0 : dense_cholesky(tensor) == 0) ? NULL : "positive definite";
}

static pwg_status refuse_tensor(const sample_site *site, dense values, int rows, int point,
                                const char *fault) {
    status_format("diffusion is not %s at %s, in cell %d: it is %s", fault,
                  vec3_format(site_point(site, point), site->points.rows).text, site->cell + 1,
                  rows > 1 ? "{{" : "");
    for (int i = 0; i < rows * rows; i++) {
        const char *end_of_row = i + 1 < rows * rows ? "}, {" : rows > 1 ? "}}" : "";
        status_format("%s%.12g%s", pwg_error_message(), dense_row(values, i)[point],
                      (i + 1) % rows ? ", " : end_of_row);
    }
    return PWG_ERR_DATA;
}

static pwg_status keep_diffusion(void *context, pwg_index cell, const sample_site *site,
                                 dense values, arena *scratch) {
    const coefficient *diffusion = context;
    for (int point = 0; point < coefficient_samples(diffusion, cell).cols; point++) {
        const char *fault = tensor_fault(values, diffusion->rows, point);
        if (fault)
            return refuse_tensor(site, values, diffusion->rows, point, fault);
    }
    return keep_samples(context, cell, site, values, scratch);
}

static pwg_status keep_capacity(void *context, pwg_index cell, const sample_site *site,
                                dense values, arena *scratch) {
    for (int point = 0; point < coefficient_samples(context, cell).cols; point++)
        PWG_CHECK(values.at[point] > 0, PWG_ERR_DATA,
                  "capacity is not positive at %s, in cell %d: it is %.12g",
                  vec3_format(site_point(site, point), site->points.rows).text, cell + 1,
                  values.at[point]);
    return keep_samples(context, cell, site, values, scratch);
}

typedef struct coefficient_recipe {
    const char *label;
    int rows, quadrature;
    pwg_datum *const *entries;
    sweep_visitor keep;
} coefficient_recipe;

/* A rule below the default would leave the stiffness singular, so it is never lowered. */
static pwg_status sample(const coefficient_recipe *recipe, arena *scratch, coefficient *sampled) {
    const pwg_space *space = sampled->space;
    const int entries = recipe->rows * recipe->rows, dim = space->mesh->dim;
    const int degree =
        MAX(recipe->quadrature, space_quadrature_degree(space, PWG_DEFAULT_QUADRATURE));
    sampler data[9];
    quadrature centre;
    for (int i = 0; i < entries; i++) {
        PWG_TRY(sampler_create(recipe->label, recipe->entries[i], space->mesh, scratch, &data[i]));
        sampled->pointwise |= data[i].pointwise;
    }
    sampled->rule_degree = degree;
    PWG_TRY(quadrature_create(dim, degree, space->tensors.degree + 2, &sampled->storage,
                              &sampled->rule));
    PWG_TRY(quadrature_create(dim, 0, 0, scratch, &centre));
    const pwg_size count = first_sample(sampled, space->mesh->cell_count) * entries;
    PWG_NEW(sampled->values, count);
    PWG_TRY(share_sweep(space, &(sweep){sampled->pointwise ? &sampled->rule : &centre, NULL,
                                        entries, data, recipe->keep, sampled, 0}));
    return share_sum(space, sampled->values, count);
}

static pwg_status create(const pwg_space *space, const coefficient_recipe *recipe,
                         coefficient **sampled) {
    if (!recipe->entries[0])
        return PWG_OK;
    coefficient *made = NULL;
    arena scratch = {0};
    PWG_NEW(made, 1);
    made->space = space_retain(space);
    made->rows = recipe->rows;
    pwg_status status = share_begin(space, "reading a coefficient", NULL, recipe->label);
    if (status == PWG_OK)
        status = share_end(space, sample(recipe, &scratch, made));
    arena_free(&scratch);
    if (status == PWG_OK)
        *sampled = made;
    else
        coefficient_release(made);
    return status;
}

pwg_status coefficient_of_diffusion(const pwg_space *space, const pwg_problem *problem,
                                    coefficient **diffusion) {
    const int rows = problem->diffusion_rows;
    if (problem->sampled_diffusion) {
        *diffusion = coefficient_retain(problem->sampled_diffusion);
        return PWG_OK;
    }
    PWG_CHECK(rows == 1 || rows == space->mesh->dim, PWG_ERR_DATA,
              "diffusion is a %d x %d matrix, but the mesh is %dD", rows, rows, space->mesh->dim);
    const coefficient_recipe recipe = {"diffusion", rows, problem->quadrature, problem->diffusion,
                                       keep_diffusion};
    return create(space, &recipe, diffusion);
}

pwg_status coefficient_of_reaction(const pwg_space *space, const pwg_problem *problem,
                                   coefficient **reaction) {
    if (problem->sampled_reaction) {
        *reaction = coefficient_retain(problem->sampled_reaction);
        return PWG_OK;
    }
    const coefficient_recipe recipe = {"reaction", 1, problem->quadrature, &problem->reaction,
                                       keep_samples};
    return create(space, &recipe, reaction);
}

pwg_status coefficient_of_capacity(const pwg_space *space, const pwg_problem *problem,
                                   coefficient **capacity) {
    pwg_datum one = {.kind = DATUM_CONSTANT, .value = 1};
    pwg_datum *given = problem->capacity ? problem->capacity : &one;
    const coefficient_recipe recipe = {"capacity", 1, problem->quadrature, &given, keep_capacity};
    return create(space, &recipe, capacity);
}

static void add_samples(double factor, const coefficient *term, const coefficient *sum) {
    for (pwg_index cell = 0; term && cell < sum->space->mesh->cell_count; cell++) {
        const dense from = coefficient_samples(term, cell), to = coefficient_samples(sum, cell);
        for (int i = 0; i < to.cols; i++)
            to.at[i] += factor * from.at[term->pointwise ? i : 0];
    }
}

static pwg_status make_room_like(const coefficient *model, coefficient *made) {
    const pwg_space *space = made->space = space_retain(model->space);
    made->rows = model->rows;
    made->pointwise = model->pointwise;
    made->rule_degree = model->rule_degree;
    PWG_TRY(quadrature_create(space->mesh->dim, made->rule_degree, space->tensors.degree + 2,
                              &made->storage, &made->rule));
    PWG_NEW(made->values, first_sample(made, space->mesh->cell_count));
    return PWG_OK;
}

pwg_status coefficient_sum(const coefficient *a, double factor, const coefficient *b,
                           coefficient **sum) {
    coefficient *made = NULL;
    PWG_NEW(made, 1);
    const pwg_status status = make_room_like(a && a->pointwise ? a : b, made);
    if (status != PWG_OK) {
        coefficient_release(made);
        return status;
    }
    add_samples(1, a, made);
    add_samples(factor, b, made);
    *sum = made;
    return PWG_OK;
}

bool coefficient_equal(const coefficient *a, const coefficient *b) {
    if (!a || !b)
        return a == b;
    return a->pointwise == b->pointwise && memcmp(a->values, b->values, coefficient_bytes(a)) == 0;
}

coefficient *coefficient_retain(const coefficient *sampled) {
    if (sampled)
        reference_add(&sampled->references);
    return (coefficient *)sampled;
}

void coefficient_release(coefficient *sampled) {
    if (!sampled || !reference_drop(&sampled->references))
        return;
    pwg_space_release(sampled->space);
    free(sampled->values);
    arena_free(&sampled->storage);
    free(sampled);
}

size_t coefficient_bytes(const coefficient *sampled) {
    if (!sampled)
        return 0;
    const pwg_size samples = first_sample(sampled, sampled->space->mesh->cell_count);
    return (size_t)(samples * sampled->rows * sampled->rows) * sizeof(double);
}

double coefficient_mean(const coefficient *sampled, pwg_index cell, int entry) {
    const double *values = dense_row(coefficient_samples(sampled, cell), entry);
    if (!sampled->pointwise)
        return values[0];
    const patch shape = mesh_cell_patch(sampled->space->mesh, cell);
    double integral = 0;
    for (pwg_index s = 0; s < shape.count; s++, values += sampled->rule.count) {
        const affine_map map = patch_map(&shape, s);
        integral +=
            affine_measure(&map) * vector_dot(sampled->rule.count, sampled->rule.weights, values);
    }
    return integral / patch_measure(&shape);
}
