#include "problem/space.h"
#include "mesh/locator.h"
#include "problem/share.h"

/* An element costs about (the rows of its gradient) x (its unknowns)^2 operations. */
static pwg_index choose_grain(const pwg_space *space) {
    const pwg_mesh *mesh = space->mesh;
    const double size = (double)space_local_start(space, mesh->cell_count) / mesh->cell_count;
    const double rows =
        (double)mesh->cell_parts.simplices.count / mesh->cell_count * space->tensors.field_size;
    return (pwg_index)fmin(1 + 2e5 / (rows * size * size), 128);
}

pwg_status pwg_space_create(const pwg_mesh *mesh, int degree, pwg_space **space) {
    PWG_REQUIRE(mesh, space);
    const int highest = mesh->dim == 2 ? MAX_DEGREE_2D : MAX_DEGREE_3D;
    PWG_CHECK(degree >= 0 && degree <= highest, PWG_ERR_ARGUMENT,
              "degree must be from 0 to %d in %dD, not %d", highest, mesh->dim, degree);
    pwg_space *made = NULL;
    PWG_NEW(made, 1);
    made->mesh = mesh_retain(mesh);
    pwg_status status = reference_create(mesh->dim, degree, &made->storage, &made->tensors);
    if (status == PWG_OK)
        status = congruence_create(mesh, &made->tensors, &made->shared);
    if (status == PWG_OK)
        status = share_create(made);
    if (status != PWG_OK) {
        pwg_space_release(made);
        return status;
    }
    made->grain = choose_grain(made);
    *space = made;
    return PWG_OK;
}

pwg_space *space_retain(const pwg_space *space) {
    reference_add(&space->references);
    return (pwg_space *)space;
}

void pwg_space_release(pwg_space *space) {
    if (!space || !reference_drop(&space->references))
        return;
    locator_free(space->locator);
    congruence_free(&space->shared);
    pwg_mesh_release(space->mesh);
    arena_free(&space->storage);
    free(space);
}

const pwg_mesh *pwg_space_mesh(const pwg_space *space) {
    return space ? space->mesh : NULL;
}

int pwg_space_per_cell(const pwg_space *space) {
    return space ? space->tensors.cell_size : 0;
}

int pwg_space_per_face(const pwg_space *space) {
    return space ? space->tensors.face_size : 0;
}

int pwg_space_degree(const pwg_space *space) {
    return space ? space->tensors.degree : 0;
}

pwg_status space_element(const pwg_space *space, pwg_index cell, arena *scratch, element *made) {
    const cell_class *same = congruence_find(&space->shared, cell);
    if (same) {
        *made = same->local;
        made->body = mesh_cell_patch(space->mesh, cell);
        return PWG_OK;
    }
    PWG_TRY_AT(element_of_cell(space->mesh, &space->tensors, cell, scratch, made), "cell %d",
               cell + 1);
    return PWG_OK;
}

pwg_status space_potentials(const pwg_space *space, pwg_index cell, arena *scratch,
                            potentials *made) {
    const cell_class *same = congruence_find(&space->shared, cell);
    const patch body = mesh_cell_patch(space->mesh, cell);
    if (same)
        *made = same->candidates;
    else
        PWG_TRY_AT(potentials_create(&space->tensors, &body, scratch, made), "cell %d", cell + 1);
    return PWG_OK;
}

pwg_status space_locator(const pwg_space *space, const locator **index) {
    if (!space->locator) {
        locator *made = NULL, *none = NULL;
        PWG_TRY(locator_create(space->mesh, &made));
        if (!atomic_compare_exchange_strong(&((pwg_space *)space)->locator, &none, made))
            locator_free(made);
    }
    *index = space->locator;
    return PWG_OK;
}

int space_quadrature_degree(const pwg_space *space, int asked) {
    return asked == PWG_DEFAULT_QUADRATURE ? 2 * space->tensors.degree + 3 : asked;
}

/* Faces carry one degree more, and their rule is never too low to project their own polynomials. */
pwg_status space_data_rules(const pwg_space *space, int degree, arena *storage, data_rules *rules) {
    const int dim = space->mesh->dim, k = space->tensors.degree;
    PWG_TRY(quadrature_create(dim, degree, k + 2, storage, &rules->cell));
    const int face_degree = MIN(MAX(degree, 2 * k) + 2, MAX_QUADRATURE_DEGREE);
    return quadrature_create(dim - 1, face_degree, k + 2, storage, &rules->face);
}
