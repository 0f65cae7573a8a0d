/* The finished mesh: one topology for polygons and polyhedra, and each cell cut into simplices. */
#ifndef PWG_MESH_MESH_H
#define PWG_MESH_MESH_H

#include "base/arena.h"
#include "base/simplex.h"
#include "mesh/names.h"
#include "polywg/mesh.h"

enum { NO_CELL = -1 };

/* The face's loop is oriented out of cell[0]. On the boundary cell[1] is NO_CELL. */
typedef struct face_sides {
    pwg_index cell[2];
} face_sides;

/* Item i owns the simplices from start[i] up to start[i + 1]. */
typedef struct subdivision {
    pwg_index *start;
    simplex_list simplices;
} subdivision;

struct pwg_mesh {
    reference_count references;
    pwg_mesh *owner; /* if set, everything down to the names is borrowed from it */

    int dim;
    pwg_index vertex_count, face_count, cell_count;
    point_list points;    /* the vertices, then the points that subdivision added */
    jagged face_vertices; /* a flat loop; in 2D, the two ends */
    jagged cell_faces;    /* in 2D, counter-clockwise */
    LIST(face_sides) sides;
    subdivision face_parts, cell_parts;
    double measure, boundary_measure, largest_diameter;
    vec3 from, to;

    group_list boundaries, regions; /* of boundary faces and of cells; they may overlap */
    field_list fields;
    char *warning; /* or NULL */
};

pwg_mesh *mesh_retain(const pwg_mesh *mesh);

/* A new mesh on the same cells, with its own copy of the names and fields. */
pwg_status mesh_share_cells(const pwg_mesh *mesh, pwg_mesh **copy);

static inline bool mesh_same_cells(const pwg_mesh *a, const pwg_mesh *b) {
    return a->points.at == b->points.at;
}

static inline bool mesh_on_boundary(const pwg_mesh *mesh, pwg_index face) {
    return mesh->sides.at[face].cell[1] == NO_CELL;
}

/* The cell across `face` from `cell`, or NO_CELL. */
static inline pwg_index mesh_neighbour(const pwg_mesh *mesh, pwg_index cell, pwg_index face) {
    const pwg_index *cells = mesh->sides.at[face].cell;
    return cells[cells[0] == cell];
}

static inline patch subdivision_patch(const subdivision *parts, pwg_index item, int dim,
                                      const vec3 *points) {
    const pwg_index start = parts->start[item];
    return (patch){dim, parts->start[item + 1] - start, parts->simplices.at + start, points};
}

static inline patch mesh_cell_patch(const pwg_mesh *mesh, pwg_index cell) {
    return subdivision_patch(&mesh->cell_parts, cell, mesh->dim, mesh->points.at);
}

static inline patch mesh_face_patch(const pwg_mesh *mesh, pwg_index face) {
    return subdivision_patch(&mesh->face_parts, face, mesh->dim - 1, mesh->points.at);
}

/* Vertex i of the face's loop, taken in the direction that faces out of `cell`. */
static inline pwg_index mesh_outward_vertex(const pwg_mesh *mesh, pwg_index cell, pwg_index face,
                                            pwg_index i) {
    const index_span loop = jagged_row(&mesh->face_vertices, face);
    return loop.at[mesh->sides.at[face].cell[0] == cell ? i : loop.count - 1 - i];
}

/* The area of a face in 3D, or its length in 2D, times the unit normal out of `cell`. */
vec3 mesh_outward_area(const pwg_mesh *mesh, pwg_index cell, pwg_index face);

/* The cell's vertices, each once: counter-clockwise in 2D, ascending in 3D. */
pwg_status mesh_cell_vertices(const pwg_mesh *mesh, pwg_index cell, arena *scratch,
                              index_span *vertices);

/* Numbers the face-connected pieces from 0, in the order of their first cells. */
pwg_status mesh_find_pieces(const pwg_mesh *mesh, pwg_index *piece_of_cell, pwg_index *count);

/* Sets and reports the warning, unless there is one. */
pwg_status mesh_warn(pwg_mesh *mesh, const char *format, ...) __attribute__((format(printf, 2, 3)));

pwg_status mesh_check_cell(const pwg_mesh *mesh, pwg_index cell);

#endif
