/* A view of Lambda_k that owns its memory, for the library's users. */
#include "polywg/lambda.h"
#include "problem/lambda.h"

#include <string.h>

struct pwg_lambda {
    pwg_space *space;
    pwg_index cell;
    arena storage;
    lambda_view view;
    double *corners, *gradient, *stiffness;
};

/* The rows of a dense matrix may have gaps between them. */
static pwg_status pack_rows(dense matrix, arena *storage, double **packed) {
    ARENA_NEW(storage, *packed, (pwg_size)matrix.rows * matrix.cols);
    dense_add(1, matrix, dense_view(*packed, matrix.rows, matrix.cols));
    return PWG_OK;
}

static pwg_status list_corners(patch shape, arena *storage, double **corners) {
    ARENA_NEW(storage, *corners, (pwg_size)shape.count * (shape.dim + 1) * 3);
    double *next = *corners;
    for (pwg_index s = 0; s < shape.count; s++)
        for (int v = 0; v <= shape.dim; v++, next += 3)
            memcpy(next, shape.points[shape.simplices[s].vertex[v]].at, sizeof(vec3));
    return PWG_OK;
}

static pwg_status fill(pwg_lambda *made) {
    PWG_TRY(lambda_describe(made->space, made->cell, &made->storage, &made->view));
    PWG_TRY(pack_rows(made->view.gradient, &made->storage, &made->gradient));
    PWG_TRY(pack_rows(made->view.stiffness, &made->storage, &made->stiffness));
    return list_corners(mesh_cell_patch(made->space->mesh, made->cell), &made->storage,
                        &made->corners);
}

pwg_status pwg_space_lambda(const pwg_space *space, pwg_index cell, pwg_lambda **lambda) {
    PWG_REQUIRE(space, lambda);
    pwg_lambda *made = NULL;
    PWG_NEW(made, 1);
    made->space = space_retain(space);
    made->cell = cell;
    const pwg_status status = fill(made);
    if (status == PWG_OK)
        *lambda = made;
    else
        pwg_lambda_release(made);
    return status;
}

void pwg_lambda_release(pwg_lambda *lambda) {
    if (!lambda)
        return;
    pwg_space_release(lambda->space);
    arena_free(&lambda->storage);
    free(lambda);
}

int pwg_lambda_dimension(const pwg_lambda *lambda) {
    return lambda ? lambda->view.basis.rows : 0;
}

int pwg_lambda_unknowns(const pwg_lambda *lambda) {
    return lambda ? lambda->view.stiffness.rows : 0;
}

pwg_index pwg_lambda_simplex_count(const pwg_lambda *lambda) {
    return lambda ? mesh_cell_patch(lambda->space->mesh, lambda->cell).count : 0;
}

const double *pwg_lambda_simplices(const pwg_lambda *lambda) {
    return lambda ? lambda->corners : NULL;
}

const double *pwg_lambda_gradient(const pwg_lambda *lambda) {
    return lambda ? lambda->gradient : NULL;
}

const double *pwg_lambda_stiffness(const pwg_lambda *lambda) {
    return lambda ? lambda->stiffness : NULL;
}

pwg_status pwg_lambda_basis(const pwg_lambda *lambda, int i, const double point[3],
                            double value[3]) {
    PWG_REQUIRE(lambda, point, value);
    const dense basis = lambda->view.basis;
    const vec3 at = {{point[0], point[1], lambda->space->mesh->dim == 3 ? point[2] : 0}};
    PWG_CHECK(i >= 0 && i < basis.rows, PWG_ERR_ARGUMENT,
              "there is no field %lld: the basis has fields 1 to %d", i + 1LL, basis.rows);
    arena scratch = {0};
    vec3 found = {{0}};
    const pwg_status status =
        lambda_evaluate(lambda->space, lambda->cell, dense_row(basis, i), at, &scratch, &found);
    arena_free(&scratch);
    if (status == PWG_OK)
        memcpy(value, found.at, sizeof found.at);
    return status;
}
