/* Cuts one polyhedron into tetrahedra. */
#ifndef PWG_MESH_POLYHEDRON_H
#define PWG_MESH_POLYHEDRON_H

#include "mesh/mesh.h"

/* Simplices for a run of cells. Vertex mesh->vertex_count + i stands for points.at[i]. */
typedef struct cell_cuts {
    simplex_list simplices;
    point_list points;
} cell_cuts;

/* Appends sorted tetrahedra that meet side to side. The mesh's faces are already cut, but the
 * tetrahedra are free to cut a face in another way. */
pwg_status polyhedron_cut(const pwg_mesh *mesh, pwg_index cell, arena *scratch, cell_cuts *cuts);

#endif
