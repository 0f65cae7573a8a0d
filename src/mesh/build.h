/* The steps from a draft to a mesh, in order. */
#ifndef PWG_MESH_BUILD_H
#define PWG_MESH_BUILD_H

#include "mesh/contact.h"
#include "mesh/shell.h"

static inline shell draft_shell(const mesh_draft *draft, pwg_index cell) {
    const pwg_index first = draft_first_loop(draft, cell);
    return (shell){draft->points.at, &draft->loops, first, draft->cell_ends.at[cell] - first};
}

/* Points coincide, or lie on an edge or a face, within this share of the shortest length there. */
static const double COINCIDENT = 1e-5;

/* Checks that the coordinates are finite, and the indices in range. */
pwg_status draft_check_numbers(const mesh_draft *draft);

/* Lists the lowest of each set of coincident points in place of the others. */
pwg_status draft_glue(mesh_draft *draft, arena *scratch);

/* Drops each vertex that repeats the one before it, and the faces that this leaves no area. */
void draft_drop_repeats(mesh_draft *draft);

/* Checks that each loop could bound a polygon. */
pwg_status draft_validate(const mesh_draft *draft);

/* Puts into the faces of a polyhedron those of its vertices that lie on their edges unlisted. */
pwg_status draft_mend_edges(mesh_draft *draft, bool *changed);

/* Turns polygons counter-clockwise, and the faces of polyhedra outward. */
pwg_status draft_orient(mesh_draft *draft);

/* Finds the faces, their cells and their names, anew. A warped face becomes triangles. In 3D
 * `row_of_face` gets the first of the draft's loops that each face came from. */
pwg_status mesh_connect(const mesh_draft *draft, pwg_mesh *mesh, index_list *row_of_face);

/* Rewrites the draft so that walls in contact match. If that changes it, the survey is spent. */
pwg_status draft_join_seams(mesh_draft *draft, const pwg_mesh *mesh, const pwg_index *row_of_face,
                            contact_survey *survey, arena *scratch, bool *changed);

/* Cuts the faces and the cells into simplices. */
pwg_status mesh_subdivide(pwg_mesh *mesh);

/* Warns of coincident points on the boundary, unless they coincided in `former`, which may be NULL.
 */
pwg_status mesh_report_twins(pwg_mesh *mesh, const vec3 *former, arena *scratch);

/* Checks that no boundary face lies within another cell. */
pwg_status mesh_check_overlap(const pwg_mesh *mesh, arena *scratch);

#endif
