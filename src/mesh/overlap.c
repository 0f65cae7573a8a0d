/* Cells can overlap although no walls cross: a piece may lie within another, or a hanging node
 * within the coarse cell. Then a point just behind some wall is in a second cell. */
#include "mesh/box_tree.h"
#include "mesh/build.h"
#include "mesh/polygon.h"

/* How far behind its wall a probe is, as a share of the height of the simplex there. */
static const double DEPTH = 0.01;

/* A point on a side between two simplices must be found in one of them. */
static const double SLACK = 1e-9;

typedef struct probe {
    vec3 point;
    pwg_index cell;
} probe;

typedef struct probing {
    const pwg_mesh *mesh;
    LIST(probe) probes;
    arena for_cell;
} probing;

static bool has_wall(const pwg_mesh *mesh, pwg_index cell) {
    const index_span faces = jagged_row(&mesh->cell_faces, cell);
    for (pwg_index f = 0; f < faces.count; f++)
        if (mesh_on_boundary(mesh, faces.at[f]))
            return true;
    return false;
}

static pwg_status add_probes(probing *job, pwg_index cell) {
    const patch shape = mesh_cell_patch(job->mesh, cell);
    const index_span faces = jagged_row(&job->mesh->cell_faces, cell);
    for (const simplex *own = shape.simplices; own < shape.simplices + shape.count; own++)
        for (int i = 0; i <= shape.dim; i++) {
            if (own->face[i] == INNER_SIDE || !mesh_on_boundary(job->mesh, faces.at[own->face[i]]))
                continue;
            const simplex side = simplex_side(own, shape.dim, i);
            const vec3 middle = points_mean(shape.points, (index_span){side.vertex, shape.dim});
            const vec3 inward = vec3_sub(shape.points[own->vertex[i]], middle);
            LIST_PUSH(job->probes, (probe){vec3_step(middle, DEPTH, inward), cell});
        }
    return PWG_OK;
}

static pwg_status check_outside(void *context, pwg_index cell, pwg_index number) {
    const probing *job = context;
    const probe *own = &job->probes.at[number];
    const patch shape = mesh_cell_patch(job->mesh, cell);
    for (pwg_index s = 0; s < shape.count && cell != own->cell; s++) {
        const affine_map map = patch_map(&shape, s);
        vec3 dual[3];
        affine_dual(&map, dual);
        const vec3 xi = affine_coordinates(dual, vec3_sub(own->point, map.origin));
        const double least = fmin(fmin(xi.at[0], xi.at[1]), xi.at[2]);
        PWG_CHECK(fmin(least, 1 - xi.at[0] - xi.at[1] - xi.at[2]) < -SLACK, PWG_ERR_MESH,
                  "cell %d: it overlaps cell %d near %s", own->cell + 1, cell + 1,
                  vec3_format(own->point, shape.dim).text);
    }
    return PWG_OK;
}

static pwg_status probe_cell(probing *job, const box_tree *tree, pwg_index cell) {
    index_span vertices;
    arena_reset(&job->for_cell);
    PWG_TRY(mesh_cell_vertices(job->mesh, cell, &job->for_cell, &vertices));
    return box_tree_search(tree, tree_box_around(job->mesh->points.at, vertices, 0, cell),
                           check_outside, job);
}

/* One piece cannot reach its own inner cells without passing through those at its walls. */
static pwg_status probe_cells(probing *job, arena *scratch) {
    const pwg_mesh *mesh = job->mesh;
    pwg_index *piece_of_cell = NULL, pieces = 0;
    ARENA_NEW(scratch, piece_of_cell, mesh->cell_count);
    PWG_TRY(mesh_find_pieces(mesh, piece_of_cell, &pieces));
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++)
        if (has_wall(mesh, cell))
            PWG_TRY(add_probes(job, cell));
    tree_box *boxes = NULL;
    ARENA_NEW(scratch, boxes, job->probes.count);
    for (pwg_index i = 0; i < job->probes.count; i++)
        boxes[i] = (tree_box){job->probes.at[i].point, job->probes.at[i].point, i};
    box_tree tree;
    PWG_TRY(box_tree_build(boxes, job->probes.count, scratch, &tree));
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++)
        if (pieces > 1 || has_wall(mesh, cell))
            PWG_TRY(probe_cell(job, &tree, cell));
    return PWG_OK;
}

pwg_status mesh_check_overlap(const pwg_mesh *mesh, arena *scratch) {
    probing job = {.mesh = mesh};
    const pwg_status status = probe_cells(&job, scratch);
    free(job.probes.at);
    arena_free(&job.for_cell);
    return status;
}
