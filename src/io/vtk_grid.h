/* What legacy VTK and .vtu files share: the cell types, and the way from arrays to a draft. */
#ifndef PWG_IO_VTK_GRID_H
#define PWG_IO_VTK_GRID_H

#include "io/readers.h"
#include "io/vtk_array.h"
#include "io/vtk_common.h"

/* Only the file's cells of the highest dimension become cells of the draft. */
typedef struct vtk_grid {
    mesh_reader *reader;
    pwg_index first_point;      /* of the piece in hand */
    index_list ends;            /* the file's cell i became the draft's cells before ends.at[i] */
    vtk_array_list cell_arrays; /* each covers the file's cells from first_cells.at[i] */
    index_list first_cells;
    vtk_array_list file_arrays;
} vtk_grid;

/* Starts a piece, with three coordinates for each point. */
pwg_status vtk_add_points(vtk_grid *grid, const vtk_array *coordinates);
pwg_status vtk_take_type(vtk_cursor *types, pwg_index *type);

/* In place of its points, a polyhedron has the number of its faces, and a list for each. */
pwg_status vtk_add_cell(vtk_grid *grid, pwg_index type, vtk_cursor points);

/* Adds a polyhedron face by face. */
void vtk_start_polyhedron(vtk_grid *grid);
pwg_status vtk_add_face(vtk_grid *grid, vtk_cursor points);
pwg_status vtk_end_polyhedron(vtk_grid *grid);

/* A structured grid, in which x runs fastest. An axis with no array has evenly spaced points. */
typedef struct vtk_lattice {
    pwg_index size[3]; /* in points */
    vec3 origin, spacing;
    vtk_array axes[3];
} vtk_lattice;

pwg_status vtk_add_lattice_points(vtk_grid *grid, const vtk_lattice *lattice);
pwg_status vtk_add_lattice_cells(vtk_grid *grid, const vtk_lattice *lattice);

pwg_status vtk_add_cell_array(vtk_grid *grid, const vtk_array *array, pwg_index first_cell);

/* Once the cells are in: makes the fields, and the names that mesh:write stored. */
pwg_status vtk_grid_finish(vtk_grid *grid);
pwg_status vtk_read_names(const vtk_grid *grid);
void vtk_grid_free(vtk_grid *grid);

/* The file's own array of this name, or NULL. */
const vtk_array *vtk_file_array(const vtk_grid *grid, const char *name);

/* Turns each %XX into its byte. */
pwg_status vtk_decode_name(token name, arena *scratch, const char **decoded);

#endif
