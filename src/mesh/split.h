/* Parts of equal work with few faces between them, for the ranks of a cluster. */
#ifndef PWG_MESH_SPLIT_H
#define PWG_MESH_SPLIT_H

#include "mesh/mesh.h"

/* Fills the part of each cell. A part may be empty or in pieces. */
pwg_status mesh_split(const pwg_mesh *mesh, int part_count, arena *scratch, pwg_index *part);

#endif
