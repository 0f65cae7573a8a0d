/* The points and cells that a structured VTK grid implies. */
#include "io/vtk_grid.h"

static double coordinate(const vtk_lattice *lattice, int axis, pwg_index i) {
    const vtk_array *given = &lattice->axes[axis];
    return i < given->count ? given->values[i]
                            : lattice->origin.at[axis] + i * lattice->spacing.at[axis];
}

pwg_status vtk_add_lattice_points(vtk_grid *grid, const vtk_lattice *lattice) {
    for (int axis = 0; axis < 3; axis++)
        PWG_TRY(vtk_array_check_finite(&lattice->axes[axis]));
    for (pwg_index k = 0; k < lattice->size[2]; k++)
        for (pwg_index j = 0; j < lattice->size[1]; j++)
            for (pwg_index i = 0; i < lattice->size[0]; i++)
                PWG_TRY(draft_add_point(&grid->reader->draft, (vec3){{coordinate(lattice, 0, i),
                                                                      coordinate(lattice, 1, j),
                                                                      coordinate(lattice, 2, k)}}));
    return PWG_OK;
}

/* `step` leads from a point to the next along each axis that has more than one. */
static pwg_status add_cell(vtk_grid *grid, pwg_index first, const pwg_index step[3]) {
    const int dim = grid->reader->draft.dim;
    pwg_index corners[8] = {first, first + step[0], first + step[0] + step[1], first + step[1]};
    for (int i = 0; i < 4; i++)
        corners[4 + i] = corners[i] + step[2];
    PWG_TRY(reader_add_cell(grid->reader, (index_span){corners, 1 << dim}));
    LIST_PUSH(grid->ends, grid->reader->draft.cell_ends.count);
    return PWG_OK;
}

pwg_status vtk_add_lattice_cells(vtk_grid *grid, const vtk_lattice *lattice) {
    pwg_index cells[3] = {1, 1, 1}, step[3] = {0}, stride = 1;
    int dim = 0;
    for (int axis = 0; axis < 3; stride *= lattice->size[axis++])
        if (lattice->size[axis] > 1) {
            cells[dim] = lattice->size[axis] - 1;
            step[dim++] = stride;
        }
    grid->reader->draft.dim = dim;
    for (pwg_index k = 0; dim >= 2 && k < cells[2]; k++)
        for (pwg_index j = 0; j < cells[1]; j++)
            for (pwg_index i = 0; i < cells[0]; i++)
                PWG_TRY(add_cell(grid, i * step[0] + j * step[1] + k * step[2], step));
    return PWG_OK;
}
