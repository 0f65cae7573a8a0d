#include "io/vtk_grid.h"

#include <string.h>

/* The types of one shape, of any order, list its corners first. Without a number of corners, every
 * point is one. */
typedef struct cell_shape {
    int dim, corners;
    unsigned char types[8];
} cell_shape;

static const cell_shape SHAPES[] = {
    {2, 3, {VTK_TRIANGLE, 22, 34, 69, 76}},
    {2, 4, {VTK_PIXEL, 9, 23, 28, 30, 70, 77}},
    {2, 0, {VTK_TRIANGLE_STRIP, VTK_POLYGON, VTK_QUADRATIC_POLYGON}},
    {3, 0, {VTK_POLYHEDRON}},
    {3, 4, {10, 24, 71, 78}},
    {3, 8, {VTK_VOXEL, 12, 25, 29, 33, 72, 79}},
    {3, 6, {13, 26, 31, 32, 73, 80}},
    {3, 5, {14, 27, 37, 74, 81}},
    {3, 10, {15}},
    {3, 12, {16}},
    {1, 0, {3, VTK_POLY_LINE, 21, 35, 68, 75}},
    {0, 0, {0, 1, VTK_POLY_VERTEX}},
};

static const cell_shape *shape_of(pwg_index type) {
    for (const cell_shape *shape = SHAPES; shape < SHAPES + LENGTH(SHAPES); shape++)
        for (int i = 0; i == 0 || shape->types[i]; i++)
            if (shape->types[i] == type)
                return shape;
    return NULL;
}

pwg_status vtk_take_type(vtk_cursor *types, pwg_index *type) {
    PWG_TRY(cursor_take(types, "a cell type", 0, UINT8_MAX, type));
    if (shape_of(*type))
        return PWG_OK;
    const scanner place = vtk_array_place(types->array, types->at - 1);
    return SCAN_FAIL(&place, "expected a cell type that has known faces, found %d", *type);
}

pwg_status vtk_add_points(vtk_grid *grid, const vtk_array *coordinates) {
    mesh_draft *draft = &grid->reader->draft;
    const double *x = coordinates->values;
    PWG_TRY(vtk_array_check_finite(coordinates));
    grid->first_point = draft->points.count;
    for (pwg_index i = 0; i + 2 < coordinates->count; i += 3)
        PWG_TRY(draft_add_point(draft, (vec3){{x[i], x[i + 1], x[i + 2]}}));
    return PWG_OK;
}

/* The first cell of a higher dimension puts out those before it. */
static void raise_dimension(vtk_grid *grid, int dim) {
    mesh_draft *draft = &grid->reader->draft;
    if (dim <= draft->dim)
        return;
    draft->dim = dim;
    draft->loops.items.count = draft->loops.ends.count = draft->cell_ends.count = 0;
    for (pwg_index i = 0; i < grid->ends.count; i++)
        grid->ends.at[i] = 0;
}

static pwg_status end_cell(vtk_grid *grid) {
    LIST_PUSH(grid->ends, grid->reader->draft.cell_ends.count);
    return PWG_OK;
}

static pwg_status take_points(vtk_grid *grid, vtk_cursor *points) {
    index_list *row = &grid->reader->row;
    const pwg_index count = grid->reader->draft.points.count - grid->first_point;
    PWG_TRY(cursor_take_all(points, "a point number", count, row));
    for (pwg_index i = 0; i < row->count; i++)
        row->at[i] += grid->first_point;
    return PWG_OK;
}

void vtk_start_polyhedron(vtk_grid *grid) {
    raise_dimension(grid, 3);
}

pwg_status vtk_add_face(vtk_grid *grid, vtk_cursor points) {
    PWG_TRY(take_points(grid, &points));
    return draft_add_loop(&grid->reader->draft, reader_row(grid->reader));
}

pwg_status vtk_end_polyhedron(vtk_grid *grid) {
    PWG_TRY(draft_end_cell(&grid->reader->draft));
    return end_cell(grid);
}

static pwg_status add_polyhedron(vtk_grid *grid, vtk_cursor stream) {
    pwg_index faces = 0;
    PWG_TRY(cursor_take(&stream, "a number of faces", 0, stream.end - stream.at, &faces));
    vtk_start_polyhedron(grid);
    for (pwg_index f = 0; f < faces; f++) {
        vtk_cursor face;
        PWG_TRY(cursor_take_list(&stream, &face));
        PWG_TRY(vtk_add_face(grid, face));
    }
    PWG_TRY(cursor_check_end(&stream));
    return vtk_end_polyhedron(grid);
}

/* A strip turns a corner by repeating a point, which makes triangles of no area. */
static pwg_status add_strip(mesh_reader *reader) {
    for (pwg_index i = 0; i + 2 < reader->row.count; i++) {
        const pwg_index *v = reader->row.at + i;
        if (v[0] != v[1] && v[1] != v[2] && v[2] != v[0])
            PWG_TRY(reader_add_cell(reader, (index_span){v, 3}));
    }
    return PWG_OK;
}

static pwg_status add_by_corners(vtk_grid *grid, pwg_index type, vtk_cursor points) {
    index_list *row = &grid->reader->row;
    const pwg_index corners = shape_of(type)->corners;
    PWG_TRY(take_points(grid, &points));
    if (row->count < corners) {
        const scanner place = vtk_array_place(points.array, points.at - 1);
        return SCAN_FAIL(&place, "expected %d points for a cell of type %d, found %d", corners,
                         type, row->count);
    }
    if (type == VTK_TRIANGLE_STRIP)
        return add_strip(grid->reader);
    row->count = corners ? corners : type == VTK_QUADRATIC_POLYGON ? row->count / 2 : row->count;
    /* Pixels and voxels list their corners row by row. */
    for (pwg_index i = 2; (type == VTK_PIXEL || type == VTK_VOXEL) && i < corners; i += 4)
        index_reverse(row->at + i, 2);
    return reader_add_cell(grid->reader, reader_row(grid->reader));
}

pwg_status vtk_add_cell(vtk_grid *grid, pwg_index type, vtk_cursor points) {
    if (type == VTK_POLYHEDRON)
        return add_polyhedron(grid, points);
    const int dim = shape_of(type)->dim;
    raise_dimension(grid, dim);
    if (dim >= 2 && dim == grid->reader->draft.dim)
        PWG_TRY(add_by_corners(grid, type, points));
    return end_cell(grid);
}

pwg_status vtk_add_cell_array(vtk_grid *grid, const vtk_array *array, pwg_index first_cell) {
    LIST_PUSH(grid->cell_arrays, *array);
    LIST_PUSH(grid->first_cells, first_cell);
    return PWG_OK;
}

static pwg_status add_field(const vtk_grid *grid, const vtk_array *array, pwg_index first_cell) {
    const pwg_size width = array->components;
    double *values = NULL;
    PWG_TRY(reader_open_field(grid->reader, array->name, array->components, &values));
    for (pwg_index i = first_cell; i < first_cell + array->count / width; i++)
        for (pwg_index cell = i > 0 ? grid->ends.at[i - 1] : 0; cell < grid->ends.at[i]; cell++)
            memcpy(values + cell * width, array->values + (i - first_cell) * width,
                   (size_t)width * sizeof *values);
    return PWG_OK;
}

pwg_status vtk_grid_finish(vtk_grid *grid) {
    for (pwg_index i = 0; i < grid->cell_arrays.count; i++) {
        const vtk_array *array = &grid->cell_arrays.at[i];
        if (array->count > 0 && strcmp(array->name, STORED_REGION_VIEW) != 0)
            PWG_TRY(add_field(grid, array, grid->first_cells.at[i]));
    }
    return vtk_read_names(grid);
}

const vtk_array *vtk_file_array(const vtk_grid *grid, const char *name) {
    for (pwg_index i = 0; i < grid->file_arrays.count; i++)
        if (strcmp(grid->file_arrays.at[i].name, name) == 0)
            return &grid->file_arrays.at[i];
    return NULL;
}

void vtk_grid_free(vtk_grid *grid) {
    free(grid->ends.at);
    free(grid->cell_arrays.at);
    free(grid->first_cells.at);
    free(grid->file_arrays.at);
}
