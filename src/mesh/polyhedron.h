/* Cuts one polyhedron into tetrahedra. */
#ifndef PWG_MESH_POLYHEDRON_H
#define PWG_MESH_POLYHEDRON_H

#include "mesh/mesh.h"
#include "mesh/skin.h"

/* Simplices for a run of cells. Vertex mesh->vertex_count + i stands for points.at[i]. */
typedef struct cell_cuts {
    simplex_list simplices;
    point_list points;
} cell_cuts;

/* Writes the face's triangles as facets of face `label`, turned out of `cell`. Returns their end.
 */
facet *mesh_face_facets(const pwg_mesh *mesh, pwg_index cell, pwg_index face, pwg_index label,
                        facet *facets);

/* Appends sorted tetrahedra that meet side to side. The mesh's faces are already cut, but the
 * tetrahedra are free to cut a face in another way. A cell is one tetrahedron only if its faces are
 * four triangles. */
pwg_status polyhedron_cut(const pwg_mesh *mesh, pwg_index cell, arena *scratch, cell_cuts *cuts);

#endif
