/* What the rectangle and the box have in common. */
#ifndef PWG_MESHING_GRID_H
#define PWG_MESHING_GRID_H

#include "mesh/draft.h"

typedef struct grid {
    int dim;
    const pwg_index *n;
    const double *from, *to;
} grid;

/* Refuses an empty box, and a grid of more cells than indices or memory allow. */
pwg_status grid_check(const grid *box, int cells_per_step);

/* Adds the point at a position counted in steps of the grid. */
pwg_status grid_add_point(const grid *box, vec3 steps, mesh_draft *draft);

/* Names the faces of the draft's cells that lie in a side of the box. */
pwg_status grid_name_sides(const grid *box, mesh_draft *draft);

#endif
