/* The coarse space of conjugate gradients: the continuous functions that are linear on each simplex
 * of the faces, with an unknown at each vertex. Good conductors that meet only at a vertex or along
 * an edge can differ there at no cost, so a vertex has one unknown for each group of its cells that
 * are joined through faces and conduct alike. A face belongs with its better conductor. */
#include "base/parallel.h"
#include "problem/system.h"

enum { GRAIN = 256, UNNUMBERED = -1 };
static const double ALIKE = 10; /* the largest ratio of two conductivities */

/* A corner is a vertex as seen from one cell: an item of `cell_points`. */
typedef struct building {
    const pwg_system *system;
    const pwg_mesh *mesh;
    coarse_space *space;
    jagged face_points, cell_points;
    pwg_index *leader; /* for each corner, towards the one that stands for its group */
    double *conductivity;
    dense hats; /* on one simplex, the barycentric coordinates in Dubiner's polynomials */
} building;

static pwg_status add_once(jagged *rows, pwg_index point, pwg_index *seen_by, pwg_index mark) {
    if (seen_by[point] != mark) {
        seen_by[point] = mark;
        LIST_PUSH(rows->items, point);
    }
    return PWG_OK;
}

static pwg_status list_points(building *work, arena *scratch) {
    const pwg_mesh *mesh = work->mesh;
    pwg_index *seen_by = NULL;
    ARENA_NEW(scratch, seen_by, mesh->points.count);
    LIST_RESERVE(work->face_points.ends, mesh->face_count);
    for (pwg_index face = 0; face < mesh->face_count; face++) {
        const patch shape = mesh_face_patch(mesh, face);
        for (pwg_index s = 0; s < shape.count; s++)
            for (int v = 0; v <= shape.dim; v++)
                PWG_TRY(
                    add_once(&work->face_points, shape.simplices[s].vertex[v], seen_by, face + 1));
        PWG_TRY(jagged_end_row(&work->face_points));
    }
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++) {
        const index_span faces = jagged_row(&mesh->cell_faces, cell);
        for (pwg_index f = 0; f < faces.count; f++) {
            const index_span points = jagged_row(&work->face_points, faces.at[f]);
            for (pwg_index i = 0; i < points.count; i++)
                PWG_TRY(add_once(&work->cell_points, points.at[i], seen_by, -1 - cell));
        }
        PWG_TRY(jagged_end_row(&work->cell_points));
    }
    return PWG_OK;
}

static pwg_index group_of(const building *work, pwg_index cell, pwg_index point) {
    pwg_index corner = jagged_start(&work->cell_points, cell) +
                       index_find(jagged_row(&work->cell_points, cell), point);
    while (work->leader[corner] != corner)
        corner = work->leader[corner] = work->leader[work->leader[corner]];
    return corner;
}

static double conductivity_of(const coefficient *diffusion, pwg_index cell) {
    double trace = diffusion ? 0 : 1;
    for (int i = 0; diffusion && i < diffusion->rows; i++)
        trace += coefficient_mean(diffusion, cell, i * diffusion->rows + i);
    return trace;
}

static pwg_status join_corners(building *work, arena *scratch) {
    const pwg_mesh *mesh = work->mesh;
    ARENA_NEW(scratch, work->leader, work->cell_points.items.count);
    ARENA_NEW(scratch, work->conductivity, mesh->cell_count);
    for (pwg_index corner = 0; corner < work->cell_points.items.count; corner++)
        work->leader[corner] = corner;
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++)
        work->conductivity[cell] = conductivity_of(work->system->diffusion, cell);
    for (pwg_index face = 0; face < mesh->face_count; face++) {
        const pwg_index *cells = mesh->sides.at[face].cell;
        if (mesh_on_boundary(mesh, face))
            continue;
        const double ratio = work->conductivity[cells[0]] / work->conductivity[cells[1]];
        const index_span points = jagged_row(&work->face_points, face);
        for (pwg_index i = 0; ratio <= ALIKE && ratio >= 1 / ALIKE && i < points.count; i++) {
            const pwg_index group = group_of(work, cells[0], points.at[i]);
            work->leader[group_of(work, cells[1], points.at[i])] = group;
        }
    }
    return PWG_OK;
}

/* Blocks are numbered in the order of their faces. Those of other ranks get empty rows. */
static pwg_status number_groups(building *work, arena *scratch) {
    const pwg_mesh *mesh = work->mesh;
    coarse_space *space = work->space;
    pwg_index *number = NULL;
    ARENA_NEW(scratch, number, work->cell_points.items.count);
    for (pwg_index corner = 0; corner < work->cell_points.items.count; corner++)
        number[corner] = UNNUMBERED;
    for (pwg_index face = 0; face < mesh->face_count; face++) {
        if (work->system->block_of_face[face] == NO_BLOCK)
            continue;
        const pwg_index *cells = mesh->sides.at[face].cell;
        const pwg_index better = cells[!mesh_on_boundary(mesh, face) &&
                                       work->conductivity[cells[1]] > work->conductivity[cells[0]]];
        const index_span points = jagged_row(&work->face_points, face);
        for (pwg_index i = 0; i < points.count; i++) {
            pwg_index *own = &number[group_of(work, better, points.at[i])];
            *own = *own == UNNUMBERED ? space->count++ : *own;
            if (space_touches(work->system->space, face))
                LIST_PUSH(space->of_block.items, *own);
        }
        PWG_TRY(jagged_end_row(&space->of_block));
    }
    return PWG_OK;
}

static pwg_status make_hats(building *work, arena *scratch) {
    const basis_maker *maker = &work->system->space->tensors.face;
    const quadrature *rule = &maker->rule;
    dense values;
    DENSE_NEW(scratch, values, rule->dim + 1, rule->count);
    DENSE_NEW(scratch, work->hats, rule->dim + 1, maker->family.count);
    for (int q = 0; q < rule->count; q++) {
        values.at[q] = 1;
        for (int r = 0; r < rule->dim; r++)
            values.at[q] -= dense_row(values, r + 1)[q] = dense_row(rule->points, r)[q];
    }
    quadrature_project(rule, values, work->hats);
    return PWG_OK;
}

/* Projects the hat function of each of the face's points onto its polynomials. */
static pwg_status weigh_face(void *context, pwg_index face, arena *scratch) {
    const building *work = context;
    const pwg_index block = work->system->block_of_face[face];
    if (block == NO_BLOCK || !space_touches(work->system->space, face))
        return PWG_OK;
    const patch shape = mesh_face_patch(work->mesh, face);
    const index_span points = jagged_row(&work->face_points, face);
    const pwg_size start = jagged_start(&work->space->of_block, block);
    patch_basis basis;
    PWG_TRY(basis_create(&work->system->space->tensors.face, &shape, &shape, scratch, &basis));
    for (pwg_index s = 0; s < shape.count; s++)
        for (int v = 0; v <= shape.dim; v++) {
            const pwg_size item = start + index_find(points, shape.simplices[s].vertex[v]);
            double *weights = work->space->weights + item * basis.size;
            for (int j = 0; j < basis.size; j++)
                for (int i = 0; i <= shape.dim; i++) /* a hat has no terms of higher degree */
                    weights[j] += basis.shares[s] * dense_row(basis_piece(&basis, s), j)[i] *
                                  dense_row(work->hats, v)[i];
        }
    return PWG_OK;
}

static pwg_status build(building *work, arena *scratch) {
    PWG_TRY(list_points(work, scratch));
    PWG_TRY(join_corners(work, scratch));
    PWG_TRY(number_groups(work, scratch));
    PWG_TRY(make_hats(work, scratch));
    PWG_NEW(work->space->weights, (pwg_size)work->space->of_block.items.count * work->hats.cols);
    return parallel_for(work->mesh->face_count, GRAIN, weigh_face, work);
}

pwg_status system_vertex_space(const pwg_system *system, coarse_space *space) {
    building work = {.system = system, .mesh = system->space->mesh, .space = space};
    arena scratch = {0};
    *space = (coarse_space){0};
    const pwg_status status = build(&work, &scratch);
    jagged_free(&work.face_points);
    jagged_free(&work.cell_points);
    arena_free(&scratch);
    return status;
}
