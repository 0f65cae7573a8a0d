/* The steps from a draft to a mesh, in order. */
#ifndef PWG_MESH_BUILD_H
#define PWG_MESH_BUILD_H

#include "mesh/draft.h"

/* Checks the coordinates and indices, and that each loop could bound a polygon. */
pwg_status draft_validate(const mesh_draft *draft);

/* Turns polygons counter-clockwise, and the faces of polyhedra outward. */
pwg_status draft_orient(mesh_draft *draft);

/* Finds the faces, their cells and their names. A warped face becomes triangles. */
pwg_status mesh_connect(const mesh_draft *draft, pwg_mesh *mesh);

/* Cuts the faces and the cells into simplices. */
pwg_status mesh_subdivide(pwg_mesh *mesh);

#endif
