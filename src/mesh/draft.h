/* A mesh as a generator or a file gives it: points and loops, unchecked and in any orientation.
 * Every mesh is made by filling a draft and finishing it. */
#ifndef PWG_MESH_DRAFT_H
#define PWG_MESH_DRAFT_H

#include "mesh/mesh.h"

/* Start from {.dim = 2} or {.dim = 3}. */
typedef struct mesh_draft {
    int dim;
    point_list points;
    jagged loops;          /* one for each polygon, or for each face of each polyhedron */
    index_list cell_ends;  /* cell c owns the loops before cell_ends.at[c] */
    jagged marked_faces;   /* loops (in 2D, pairs) that have a boundary name */
    group_list boundaries; /* rows of marked_faces; those that are no boundary face are dropped */
    group_list regions;    /* cells */
    field_list fields;
    bool glue;       /* merge coincident points; those left over keep their numbers, in no cell */
    bool conforming; /* the cells are known to match face to face, so look for no seams */
    /* If set, the cells are those of a finished mesh with its vertices here. Its walls are meant:
     * none is joined, and only those that have come together since are reported. */
    const vec3 *former_points;
} mesh_draft;

static inline pwg_index draft_first_loop(const mesh_draft *draft, pwg_index cell) {
    return cell > 0 ? draft->cell_ends.at[cell - 1] : 0;
}

pwg_status draft_add_point(mesh_draft *draft, vec3 point);
pwg_status draft_add_loop(mesh_draft *draft, index_span loop);

/* Makes a cell of the loops added since the last one. */
pwg_status draft_end_cell(mesh_draft *draft);
pwg_status draft_add_polygon(mesh_draft *draft, index_span loop);
pwg_status draft_mark_face(mesh_draft *draft, const char *name, index_span loop);

/* Adds the points and cells of the arrays that pwg_mesh_create takes. */
pwg_status draft_add_arrays(mesh_draft *draft, pwg_index vertex_count, const double *coordinates,
                            pwg_index cell_count, const pwg_index *cell_start,
                            const pwg_index *loop_start, const pwg_index *loop_vertices);

/* Fills an empty draft with the vertices, cells, names and fields of a mesh. */
pwg_status draft_from_mesh(const pwg_mesh *mesh, mesh_draft *draft);

/* Exchanges the loops, the marked faces and their names. */
void draft_swap_loops(mesh_draft *a, mesh_draft *b);

/* Builds the mesh if `filled`, the status of filling the draft, is PWG_OK. Frees the draft in any
 * case. Vertices and cells keep their numbers. */
pwg_status draft_finish(mesh_draft *draft, pwg_status filled, pwg_mesh **mesh);
void draft_free(mesh_draft *draft);

#endif
