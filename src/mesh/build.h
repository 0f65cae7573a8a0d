/* The steps from a draft to a mesh, in order. */
#ifndef PWG_MESH_BUILD_H
#define PWG_MESH_BUILD_H

#include "mesh/draft.h"

/* Checks that the coordinates are finite, and the indices in range. */
pwg_status draft_check_numbers(const mesh_draft *draft);

/* Lists the lowest of each set of coincident points in place of the others. */
pwg_status draft_glue(mesh_draft *draft, arena *scratch);

/* Drops each vertex that repeats the one before it, and the faces that this leaves no area. */
void draft_drop_repeats(mesh_draft *draft);

/* Checks that each loop could bound a polygon. */
pwg_status draft_validate(const mesh_draft *draft);

/* Turns polygons counter-clockwise, and the faces of polyhedra outward. */
pwg_status draft_orient(mesh_draft *draft);

/* Finds the faces, their cells and their names. A warped face becomes triangles. */
pwg_status mesh_connect(const mesh_draft *draft, pwg_mesh *mesh);

/* Warns of coincident points on the boundary. */
pwg_status mesh_report_twins(pwg_mesh *mesh, arena *scratch);

/* Cuts the faces and the cells into simplices. */
pwg_status mesh_subdivide(pwg_mesh *mesh);

#endif
