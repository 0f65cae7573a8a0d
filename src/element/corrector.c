#include "element/corrector.h"

/* Reaction and Robin terms below this share of a diagonal entry do not fix the constant. */
static const double FEEBLE = 1e-8;

static pwg_status cut_face(const reference *tensors, const cell_shape *shape, pwg_index f,
                           simplex *room, arena *scratch, corrector_face *face) {
    patch cut = {tensors->dim - 1, 0, room, shape->body.points};
    for (pwg_index s = 0; s < shape->body.count; s++)
        for (int i = 0; i <= tensors->dim; i++)
            if (shape->body.simplices[s].face[i] == f) {
                room[cut.count] = simplex_side(&shape->body.simplices[s], tensors->dim, i);
                face->sides[cut.count++] = (outer_side){s, i};
            }
    return basis_create(&tensors->face, &shape->faces[f], &cut, scratch, &face->basis);
}

pwg_status corrector_create(const reference *tensors, const cell_shape *shape, int rows,
                            arena *scratch, corrector *local) {
    const pwg_index count = shape->body.count;
    simplex *room = NULL;
    outer_side *sides = NULL;
    *local = (corrector){.face_count = shape->face_count, .rows = rows};
    PWG_TRY(submesh_plan(tensors, &shape->body, scratch, &local->sub));
    ARENA_NEW(scratch, local->faces, shape->face_count);
    ARENA_NEW(scratch, local->diffusion, count * rows * rows);
    ARENA_NEW(scratch, local->reaction, count);
    ARENA_NEW(scratch, room, 4 * count);
    ARENA_NEW(scratch, sides, 4 * count);
    DENSE_NEW(scratch, local->x, local->sub.stiffness.rows, 1);
    DENSE_NEW(scratch, local->held, local->sub.stiffness.rows, 1);
    DENSE_NEW(scratch, local->gradient, count * tensors->field_size, 1);
    for (pwg_index f = 0; f < shape->face_count; f++) {
        local->faces[f].sides = sides;
        PWG_TRY(cut_face(tensors, shape, f, room, scratch, &local->faces[f]));
        sides += local->faces[f].basis.piece_count;
    }
    return PWG_OK;
}

double corrector_mean_diffusion(const corrector *local, pwg_index s) {
    double trace = 0;
    for (int i = 0; i < local->rows; i++)
        trace += dense_row(corrector_diffusion(local, s), i)[i];
    return trace / local->rows;
}

void corrector_add_flux(const corrector *local, double alpha, dense field, dense out) {
    const int size = local->sub.tensors->field_size, rows = local->rows;
    for (pwg_index s = 0; s < local->sub.count; s++)
        dense_add_product(alpha, corrector_diffusion(local, s),
                          dense_view(dense_row(field, s * size), rows, size / rows),
                          dense_view(dense_row(out, s * size), rows, size / rows));
}

static dense side_rows(const corrector *local, outer_side side, dense x) {
    return submesh_side_rows(&local->sub, side.simplex, side.opposite, x);
}

/* x += the polynomial on each side of the face, or its integrals against the side's basis */
static void spread(const corrector *local, const corrector_face *face, const double *value,
                   bool integrated, dense x) {
    const patch_basis *basis = &face->basis;
    for (pwg_index t = 0; t < basis->piece_count; t++)
        for (int j = 0; j < basis->size; j++)
            vector_add(basis->size, value[j] * (integrated ? basis->measure * basis->shares[t] : 1),
                       dense_row(basis_piece(basis, t), j), side_rows(local, face->sides[t], x).at);
}

void corrector_hold(const corrector *local, pwg_index f, const double *value) {
    local->faces[f].held = true;
    spread(local, &local->faces[f], value, false, local->held);
}

void corrector_set_robin(const corrector *local, pwg_index f, double alpha, const double *value) {
    local->faces[f].alpha = alpha;
    spread(local, &local->faces[f], value, true, local->x);
}

void corrector_add_trace(const corrector *local, pwg_index f, double *trace) {
    const corrector_face *face = &local->faces[f];
    const patch_basis *basis = &face->basis;
    for (pwg_index t = 0; t < basis->piece_count; t++)
        for (int j = 0; j < basis->size; j++)
            trace[j] +=
                basis->shares[t] * vector_dot(basis->size, dense_row(basis_piece(basis, t), j),
                                              side_rows(local, face->sides[t], local->x).at);
}

double corrector_square(const corrector *local, dense field) {
    const int size = local->sub.tensors->field_size;
    double sum = 0;
    for (pwg_index s = 0; s < local->sub.count; s++) {
        const double *own = dense_row(field, s * size);
        sum += local->sub.simplices[s].measure * vector_dot(size, own, own);
    }
    return sum;
}

/* The position of a side's unknowns among those of its simplex. */
static int first_column(const submesh *sub, outer_side side) {
    return sub->tensors->cell_size +
           sub->simplices[side.simplex].slot[side.opposite] * sub->tensors->face_size;
}

static void add_diagonal(const submesh *sub, pwg_index s, int first, int count, double value) {
    const dense block = local_solver_block(&sub->stiffness, s, s);
    for (int i = first; i < first + count; i++)
        dense_row(block, i)[i] += value;
}

/* Starts the gradient with that of the held values, and moves their stiffness into the load. */
static pwg_status lift(const corrector *local, arena *scratch) {
    dense flux;
    DENSE_NEW(scratch, flux, local->gradient.rows, 1);
    submesh_add_gradient(&local->sub, 1, local->held, local->gradient);
    corrector_add_flux(local, -1, local->gradient, flux);
    submesh_add_load(&local->sub, flux, local->x);
    return PWG_OK;
}

/* A held side leaves the problem: it gets no gradient, no load, and 1 on the diagonal. */
static void add_condition(const corrector *local, const corrector_face *face) {
    const submesh *sub = &local->sub;
    const patch_basis *basis = &face->basis;
    for (pwg_index t = 0; t < basis->piece_count; t++) {
        const outer_side side = face->sides[t];
        const int first = first_column(sub, side);
        add_diagonal(sub, side.simplex, first, basis->size,
                     face->held ? 1 : face->alpha * basis->measure * basis->shares[t]);
        if (!face->held)
            continue;
        dense_scale(0, dense_columns(sub->simplices[side.simplex].gradient, first, basis->size));
        dense_scale(0, side_rows(local, side, local->x));
    }
}

/* With a = U'U, the stiffness is that of the gradient U grad_w. */
static pwg_status add_stiffness(const corrector *local, pwg_index s, arena *scratch) {
    const int rows = local->rows;
    if (rows == 1) {
        submesh_add_stiffness(&local->sub, s, local->diffusion[s]);
        return PWG_OK;
    }
    dense *gradient = &local->sub.simplices[s].gradient, root;
    const dense plain = *gradient;
    const int width = plain.rows / rows * plain.cols;
    DENSE_NEW(scratch, root, rows, rows);
    dense_add(1, corrector_diffusion(local, s), root);
    PWG_CHECK(dense_cholesky(root) == 0, PWG_ERR_DATA, "its diffusion is not positive definite");
    for (int i = 1; i < rows; i++)
        dense_scale(0, dense_block(root, i, 0, 1, i));
    DENSE_NEW(scratch, *gradient, plain.rows, plain.cols);
    dense_add_product(1, root, dense_view(plain.at, rows, width),
                      dense_view(gradient->at, rows, width));
    submesh_add_stiffness(&local->sub, s, 1);
    *gradient = plain;
    return PWG_OK;
}

pwg_status corrector_solve(const corrector *local, arena *scratch) {
    const submesh *sub = &local->sub;
    double absorption = 0;
    pwg_index largest = 0;
    for (const corrector_face *face = local->faces; face < local->faces + local->face_count; face++)
        absorption += face->held ? INFINITY : face->alpha * face->basis.measure;
    if (isinf(absorption))
        PWG_TRY(lift(local, scratch));
    for (pwg_index f = 0; f < local->face_count; f++)
        add_condition(local, &local->faces[f]);
    for (pwg_index s = 0; s < sub->count; s++) {
        const double mass = local->reaction[s] * sub->simplices[s].measure;
        PWG_TRY(add_stiffness(local, s, scratch));
        add_diagonal(sub, s, 0, sub->tensors->cell_size, mass);
        absorption += mass;
        largest = sub->simplices[s].measure > sub->simplices[largest].measure ? s : largest;
    }
    double *pin = local_solver_block(&sub->stiffness, largest, largest).at;
    if (absorption < FEEBLE * *pin)
        *pin *= 2;
    PWG_CHECK(local_solver_factor(&sub->stiffness), PWG_ERR_MESH,
              "it is too thin for double precision");
    local_solver_forward(&sub->stiffness, local->x);
    local_solver_backward(&sub->stiffness, local->x);
    submesh_add_gradient(sub, 1, local->x, local->gradient);
    return PWG_OK;
}
