/* What the rectangle and the box have in common, and lend to other generators. */
#ifndef PWG_MESHING_GRID_H
#define PWG_MESHING_GRID_H

#include "mesh/draft.h"

typedef struct grid {
    int dim;
    const pwg_index *n;
    const double *from, *to;
} grid;

/* Refuses an empty box. */
pwg_status grid_check_corners(int dim, const double *from, const double *to);

/* Refuses more cells than indices or memory allow, where each takes the indices of `weight` cells
 * of a grid, and `bytes` to build. */
pwg_status grid_check_size(int dim, const char *option, double cells, double weight, double bytes);

/* Both of these checks, for a grid. */
pwg_status grid_check(const grid *box, int cells_per_step);

/* Adds the point at a position counted in steps of the grid. */
pwg_status grid_add_point(const grid *box, vec3 steps, mesh_draft *draft);

/* Side 2 axis is the lower one along that axis, and side 2 axis + 1 the upper. */
const char *grid_side_name(int dim, int side);

/* Names the faces of the draft's cells that lie in a side of the box. */
pwg_status grid_name_sides(const grid *box, mesh_draft *draft);

#endif
