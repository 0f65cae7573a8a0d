/* Groups the cells of a mesh into parts that could each be one cell. */
#ifndef PWG_MESHING_PARTITION_H
#define PWG_MESHING_PARTITION_H

#include "mesh/mesh.h"

/* Appends a row of cells to `parts` for each part. There are `wanted` of them, which must be fewer
 * than the cells, or more where regions, pieces or holes demand it. */
pwg_status mesh_partition(const pwg_mesh *mesh, pwg_index wanted, jagged *parts);

/* Whether the union of connected cells is a valid cell. `position` is not negative for just these.
 */
pwg_status cells_form_one(const pwg_mesh *mesh, index_span cells, const pwg_index *position,
                          arena *scratch, bool *valid);

#endif
