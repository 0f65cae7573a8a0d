#include "element/submesh.h"

#include <string.h>

/* An inner side that has met only one of its two simplices so far. */
typedef struct open_side {
    simplex side;
    int node;
} open_side;

typedef struct side_pairing {
    open_side *open;
    int open_count, node_count;
} side_pairing;

static int node_of_side(side_pairing *pairing, simplex side) {
    for (int i = pairing->open_count - 1; i >= 0; i--)
        if (memcmp(pairing->open[i].side.vertex, side.vertex, sizeof side.vertex) == 0) {
            const int node = pairing->open[i].node;
            pairing->open[i] = pairing->open[--pairing->open_count];
            return node;
        }
    pairing->open[pairing->open_count++] = (open_side){side, pairing->node_count};
    return pairing->node_count++;
}

static void number_sides(const patch *shape, pwg_index s, side_pairing *pairing, sub_simplex *own) {
    const simplex *corners = &shape->simplices[s];
    pwg_index slot = 0;
    own->node[own->node_count++] = s;
    for (int i = 0; i <= shape->dim; i++)
        if (corners->face[i] != INNER_SIDE)
            own->slot[i] = slot++;
    for (int i = 0; i <= shape->dim; i++)
        if (corners->face[i] == INNER_SIDE) {
            own->slot[i] = slot++;
            own->node[own->node_count++] =
                node_of_side(pairing, simplex_side(corners, shape->dim, i));
        }
}

static pwg_status plan_stiffness(submesh *sub, const patch *shape, arena *scratch) {
    const int face_size = sub->tensors->face_size;
    side_pairing pairing = {.node_count = shape->count};
    ARENA_NEW(scratch, pairing.open, 4 * shape->count);
    for (pwg_index s = 0; s < shape->count; s++)
        number_sides(shape, s, &pairing, &sub->simplices[s]);
    PWG_CHECK(pairing.open_count == 0, PWG_ERR_MESH, "its simplices do not meet side to side");

    local_solver *solver = &sub->stiffness;
    PWG_TRY(local_solver_create(pairing.node_count, scratch, solver));
    for (pwg_index s = 0; s < shape->count; s++) {
        const sub_simplex *own = &sub->simplices[s];
        solver->nodes[s].size = reference_size(sub->tensors) - (own->node_count - 1) * face_size;
        for (int i = 1; i < own->node_count; i++) {
            solver->nodes[own->node[i]].size = face_size;
            for (int j = 0; j < i; j++)
                local_solver_connect(solver, own->node[i], own->node[j]);
        }
    }
    return local_solver_plan(solver, scratch);
}

/* The columns of a simplex's gradient that belong to its i-th node. */
static dense node_columns(const submesh *sub, const sub_simplex *own, int i) {
    const int size = sub->stiffness.nodes[own->node[i]].size;
    return dense_columns(own->gradient, i ? own->gradient.cols - (own->node_count - i) * size : 0,
                         size);
}

void submesh_add_stiffness(const submesh *sub, pwg_index s, double diffusion) {
    const sub_simplex *own = &sub->simplices[s];
    for (int i = 0; i < own->node_count; i++)
        for (int j = 0; j < own->node_count; j++)
            if (local_solver_holds(&sub->stiffness, own->node[i], own->node[j]))
                dense_add_inner(diffusion * own->measure, node_columns(sub, own, i),
                                node_columns(sub, own, j),
                                local_solver_block(&sub->stiffness, own->node[i], own->node[j]));
}

pwg_status submesh_plan(const reference *tensors, const patch *shape, arena *scratch,
                        submesh *sub) {
    *sub = (submesh){.tensors = tensors, .count = shape->count};
    ARENA_NEW(scratch, sub->simplices, shape->count);
    PWG_TRY(plan_stiffness(sub, shape, scratch));
    for (pwg_index s = 0; s < shape->count; s++) {
        sub_simplex *own = &sub->simplices[s];
        const affine_map map = patch_map(shape, s);
        own->measure = affine_measure(&map);
        PWG_TRY(reference_weak_gradient(tensors, &map, own->slot, scratch, &own->gradient));
    }
    return PWG_OK;
}

pwg_status submesh_create(const reference *tensors, const patch *shape, arena *scratch,
                          submesh *sub) {
    PWG_TRY(submesh_plan(tensors, shape, scratch, sub));
    pwg_index largest = 0;
    for (pwg_index s = 0; s < shape->count; s++) {
        submesh_add_stiffness(sub, s, 1);
        largest = sub->simplices[s].measure > sub->simplices[largest].measure ? s : largest;
    }
    local_solver_block(&sub->stiffness, largest, largest).at[0] *= 2;
    PWG_CHECK(local_solver_factor(&sub->stiffness), PWG_ERR_MESH,
              "it is too thin for double precision");
    return PWG_OK;
}

dense submesh_cell_rows(const submesh *sub, pwg_index s, dense x) {
    return dense_rows(local_solver_rows(&sub->stiffness, s, x), 0, sub->tensors->cell_size);
}

dense submesh_side_rows(const submesh *sub, pwg_index s, int side, dense x) {
    const int size = sub->tensors->face_size;
    return dense_rows(local_solver_rows(&sub->stiffness, s, x),
                      sub->tensors->cell_size + sub->simplices[s].slot[side] * size, size);
}

void submesh_add_gradient(const submesh *sub, double alpha, dense x, dense fields) {
    const int size = sub->tensors->field_size;
    for (pwg_index s = 0; s < sub->count; s++) {
        const sub_simplex *own = &sub->simplices[s];
        for (int i = 0; i < own->node_count; i++)
            dense_add_product(alpha, node_columns(sub, own, i),
                              local_solver_rows(&sub->stiffness, own->node[i], x),
                              dense_rows(fields, s * size, size));
    }
}

void submesh_add_load(const submesh *sub, dense fields, dense loads) {
    const int size = sub->tensors->field_size;
    for (pwg_index s = 0; s < sub->count; s++) {
        const sub_simplex *own = &sub->simplices[s];
        for (int i = 0; i < own->node_count; i++)
            dense_add_inner(own->measure, node_columns(sub, own, i),
                            dense_rows(fields, s * size, size),
                            local_solver_rows(&sub->stiffness, own->node[i], loads));
    }
}
