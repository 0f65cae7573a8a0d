/* Cuts all faces and cells into simplices, in parallel. */
#include "base/parallel.h"
#include "mesh/build.h"
#include "mesh/polygon.h"
#include "mesh/polyhedron.h"

/* A loop of n vertices gives n - 2 triangles, and an edge is its own simplex. */
static pwg_status plan_loops(const jagged *loops, subdivision *parts) {
    PWG_NEW(parts->start, (pwg_size)jagged_count(loops) + 1);
    for (pwg_index i = 0; i < jagged_count(loops); i++)
        parts->start[i + 1] = parts->start[i] + MAX(jagged_row(loops, i).count - 2, 1);
    parts->simplices.count = parts->simplices.capacity = parts->start[jagged_count(loops)];
    PWG_NEW(parts->simplices.at, parts->simplices.count);
    return PWG_OK;
}

static pwg_status cut_loop(const pwg_mesh *mesh, index_span loop, arena *scratch, simplex *parts) {
    if (loop.count == 2) {
        *parts = simplex_sorted((simplex){.vertex = {loop.at[0], loop.at[1]}}, 1);
        return PWG_OK;
    }
    PWG_TRY(polygon_triangulate(mesh->points.at, loop, scratch, parts));
    for (pwg_index t = 0; t < loop.count - 2; t++)
        parts[t] = simplex_sorted(parts[t], 2);
    return PWG_OK;
}

static pwg_status cut_face(void *context, pwg_index face, arena *scratch) {
    const pwg_mesh *mesh = context;
    simplex *parts = mesh->face_parts.simplices.at + mesh->face_parts.start[face];
    PWG_TRY_AT(cut_loop(mesh, jagged_row(&mesh->face_vertices, face), scratch, parts),
               "a face of cell %d", mesh->sides.at[face].cell[0] + 1);
    return PWG_OK;
}

static pwg_status cut_polygon(void *context, pwg_index cell, arena *scratch) {
    const pwg_mesh *mesh = context;
    simplex *parts = mesh->cell_parts.simplices.at + mesh->cell_parts.start[cell];
    index_span loop;
    PWG_TRY(mesh_cell_vertices(mesh, cell, scratch, &loop));
    PWG_TRY_AT(cut_loop(mesh, loop, scratch, parts), "cell %d", cell + 1);
    return PWG_OK;
}

/* The number of tetrahedra is not known beforehand, so each run of cells fills its own lists. */
typedef struct polyhedron_runs {
    pwg_mesh *mesh;
    pwg_index length;
    cell_cuts *cuts;
} polyhedron_runs;

static pwg_status cut_polyhedron(void *context, pwg_index cell, arena *scratch) {
    const polyhedron_runs *runs = context;
    cell_cuts *cuts = &runs->cuts[cell / runs->length];
    const pwg_index before = cuts->simplices.count;
    PWG_TRY_AT(polyhedron_cut(runs->mesh, cell, scratch, cuts), "cell %d", cell + 1);
    runs->mesh->cell_parts.start[cell + 1] = cuts->simplices.count - before;
    return PWG_OK;
}

static pwg_status append_run(pwg_mesh *mesh, const cell_cuts *cuts) {
    const pwg_index shift = mesh->points.count - mesh->vertex_count;
    for (pwg_index i = 0; i < cuts->points.count; i++)
        LIST_PUSH(mesh->points, cuts->points.at[i]);
    for (pwg_index s = 0; s < cuts->simplices.count; s++) {
        simplex part = cuts->simplices.at[s];
        for (int i = 0; i < 4; i++)
            part.vertex[i] += part.vertex[i] >= mesh->vertex_count ? shift : 0;
        LIST_PUSH(mesh->cell_parts.simplices, part);
    }
    return PWG_OK;
}

static pwg_status cut_polyhedra(pwg_mesh *mesh) {
    /* A few cells may be large ones, which the threads should share. */
    polyhedron_runs runs = {mesh, MIN(mesh->cell_count / 64 + 1, 256), NULL};
    const pwg_index run_count = (mesh->cell_count - 1) / runs.length + 1;
    PWG_NEW(mesh->cell_parts.start, (pwg_size)mesh->cell_count + 1);
    PWG_NEW(runs.cuts, run_count);
    pwg_status status = parallel_for(mesh->cell_count, runs.length, cut_polyhedron, &runs);
    for (pwg_index run = 0; run < run_count; run++) {
        if (status == PWG_OK)
            status = append_run(mesh, &runs.cuts[run]);
        free(runs.cuts[run].simplices.at);
        free(runs.cuts[run].points.at);
    }
    free(runs.cuts);
    for (pwg_index cell = 0; status == PWG_OK && cell < mesh->cell_count; cell++)
        mesh->cell_parts.start[cell + 1] += mesh->cell_parts.start[cell];
    return status;
}

pwg_status mesh_subdivide(pwg_mesh *mesh) {
    PWG_TRY(plan_loops(&mesh->face_vertices, &mesh->face_parts));
    PWG_TRY(parallel_for(mesh->face_count, 2048, cut_face, mesh));
    if (mesh->dim == 3)
        return cut_polyhedra(mesh);
    PWG_TRY(plan_loops(&mesh->cell_faces, &mesh->cell_parts));
    return parallel_for(mesh->cell_count, 1024, cut_polygon, mesh);
}
