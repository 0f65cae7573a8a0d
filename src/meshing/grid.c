#include "meshing/grid.h"
#include "base/memory_limit.h"

/* At these counts the lists of a mesh of hexagons or of hexahedra still have 32-bit indices. */
static const double MAX_CELLS[] = {[2] = 3e8, [3] = 8e7};

/* The peak of building a grid, a little under what was measured: for each square or cube, and for
 * each cell that it is cut into. */
static const double STEP_BYTES[] = {[2] = 150, [3] = 720}, CELL_BYTES[] = {[2] = 110, [3] = 220};

pwg_status grid_check_corners(int dim, const double *from, const double *to) {
    for (int axis = 0; axis < dim; axis++)
        PWG_CHECK(to[axis] > from[axis] && isfinite(to[axis] - from[axis]), PWG_ERR_ARGUMENT,
                  "'from' must be below 'to', but %c runs from %g to %g", "xyz"[axis], from[axis],
                  to[axis]);
    return PWG_OK;
}

pwg_status grid_check_size(int dim, const char *option, double cells, double weight, double bytes) {
    PWG_CHECK(cells * weight <= MAX_CELLS[dim], PWG_ERR_ARGUMENT,
              "%s asks for %.3g cells, and the limit is %.3g", option, cells,
              MAX_CELLS[dim] / weight);
    return memory_require(cells * bytes, "fewer cells", "a mesh of %.3g cells", cells);
}

pwg_status grid_check(const grid *box, int cells_per_step) {
    double cells = cells_per_step;
    for (int axis = 0; axis < box->dim; axis++) {
        PWG_CHECK(box->n[axis] >= 1, PWG_ERR_ARGUMENT, "n must be at least 1, not %d",
                  box->n[axis]);
        cells *= box->n[axis];
    }
    PWG_TRY(grid_check_corners(box->dim, box->from, box->to));
    const double bytes = STEP_BYTES[box->dim] / cells_per_step + CELL_BYTES[box->dim];
    return grid_check_size(box->dim, "n", cells, 1, bytes);
}

pwg_status grid_add_point(const grid *box, vec3 steps, mesh_draft *draft) {
    vec3 point = {{0}};
    for (int axis = 0; axis < box->dim; axis++) {
        const double share = steps.at[axis] / box->n[axis];
        const double from = box->from[axis], to = box->to[axis];
        point.at[axis] = share == 1 ? to : from + share * (to - from);
    }
    return draft_add_point(draft, point);
}

const char *grid_side_name(int dim, int side) {
    static const char *const names[] = {"left", "right", "front", "back", "bottom", "top"};
    return names[dim == 2 && side >= 2 ? side + 2 : side];
}

/* Points on a side have its coordinate exactly, as grid_add_point made them. */
static pwg_status name_face(const grid *box, index_span face, mesh_draft *draft) {
    for (int side = 0; side < 2 * box->dim; side++) {
        const double level = (side % 2 ? box->to : box->from)[side / 2];
        pwg_index on_side = 0;
        while (on_side < face.count && draft->points.at[face.at[on_side]].at[side / 2] == level)
            on_side++;
        if (on_side == face.count)
            return draft_mark_face(draft, grid_side_name(box->dim, side), face);
    }
    return PWG_OK;
}

pwg_status grid_name_sides(const grid *box, mesh_draft *draft) {
    for (int side = 0; side < 2 * box->dim; side++) {
        mesh_group *group = NULL;
        PWG_TRY(groups_open(&draft->boundaries, grid_side_name(box->dim, side), &group));
    }
    for (pwg_index i = 0; i < jagged_count(&draft->loops); i++) {
        const index_span loop = jagged_row(&draft->loops, i);
        if (box->dim == 3)
            PWG_TRY(name_face(box, loop, draft));
        for (pwg_index j = 0; box->dim == 2 && j < loop.count; j++) {
            const pwg_index ends[2] = {loop.at[j], loop.at[j + 1 < loop.count ? j + 1 : 0]};
            PWG_TRY(name_face(box, (index_span){ends, 2}, draft));
        }
    }
    return PWG_OK;
}
