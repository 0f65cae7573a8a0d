/* Whether several cells together make a valid one: no hole or pinch in 2D, no cavity in 3D, and no
 * place where the two banks of a slit come together. */
#include "mesh/outline.h"
#include "mesh/polygon.h"
#include "mesh/polyhedron.h"
#include "mesh/shell.h"
#include "meshing/partition.h"

typedef struct cell_union {
    const pwg_mesh *mesh;
    arc_list arcs;
    jagged loops;
    facet_list facets; /* of the faces on the mesh's boundary: no others can touch unshared */
} cell_union;

static pwg_status add_face(cell_union *whole, pwg_index cell, pwg_index face) {
    const pwg_mesh *mesh = whole->mesh;
    const pwg_index size = jagged_row(&mesh->face_vertices, face).count;
    if (mesh->dim == 2) {
        LIST_PUSH(whole->arcs, (arc){mesh_outward_vertex(mesh, cell, face, 0),
                                     mesh_outward_vertex(mesh, cell, face, 1)});
        return PWG_OK;
    }
    for (pwg_index i = 0; i < size; i++)
        LIST_PUSH(whole->loops.items, mesh_outward_vertex(mesh, cell, face, i));
    if (mesh_on_boundary(mesh, face)) {
        LIST_RESERVE(whole->facets, whole->facets.count + size - 2);
        mesh_face_facets(mesh, cell, face, face, whole->facets.at + whole->facets.count);
        whole->facets.count += size - 2;
    }
    return jagged_end_row(&whole->loops);
}

static pwg_status judge(cell_union *whole, index_span cells, const pwg_index *position,
                        arena *scratch, bool *valid) {
    const pwg_mesh *mesh = whole->mesh;
    const vec3 *points = mesh->points.at;
    for (const pwg_index *cell = cells.at; cell < cells.at + cells.count; cell++) {
        const index_span faces = jagged_row(&mesh->cell_faces, *cell);
        for (pwg_index f = 0; f < faces.count; f++) {
            const pwg_index next = mesh_neighbour(mesh, *cell, faces.at[f]);
            if (next == NO_CELL || position[next] < 0)
                PWG_TRY(add_face(whole, *cell, faces.at[f]));
        }
    }
    if (mesh->dim == 2) {
        PWG_TRY(outline_trace(points, (vec3){{0, 0, 1}}, &whole->arcs, &whole->loops));
        *valid = jagged_count(&whole->loops) == 1 &&
                 polygon_is_simple(points, jagged_row(&whole->loops, 0));
        return PWG_OK;
    }
    const shell faces = {points, &whole->loops, 0, jagged_count(&whole->loops)};
    pwg_index *surface_of_face = NULL, surfaces = 0;
    PWG_TRY(shell_find_surfaces(&faces, scratch, &surface_of_face, &surfaces));
    PWG_TRY(facets_check(points, whole->facets.at, whole->facets.count, scratch));
    *valid = surfaces == 1;
    return PWG_OK;
}

pwg_status cells_form_one(const pwg_mesh *mesh, index_span cells, const pwg_index *position,
                          arena *scratch, bool *valid) {
    cell_union whole = {.mesh = mesh};
    *valid = cells.count == 1;
    const pwg_status status = *valid ? PWG_OK : judge(&whole, cells, position, scratch, valid);
    free(whole.arcs.at);
    jagged_free(&whole.loops);
    free(whole.facets.at);
    return status == PWG_ERR_MESH ? PWG_OK : status;
}
