/* The vertices, faces and cells of a mesh, one by one. The arrays that these calls point to belong
 * to the mesh, and last as long as it does. */
#ifndef POLYWG_CELLS_H
#define POLYWG_CELLS_H

#include "polywg/mesh.h"

/* What lies across a boundary face. */
enum { PWG_NO_CELL = -1 };

typedef struct pwg_face {
    pwg_index vertex_count;
    const pwg_index *vertices; /* a loop, counter-clockwise from outside cells[0]; in 2D two ends */
    pwg_index cells[2];        /* only the second can be PWG_NO_CELL */
    double measure, centroid[3];
    double normal[3]; /* of unit length, out of cells[0] */
} pwg_face;

typedef struct pwg_cell {
    pwg_index vertex_count, face_count;
    const pwg_index *faces; /* in 2D, counter-clockwise */
    double measure, diameter, centroid[3];
} pwg_cell;

/* x, y and z of each vertex, with z = 0 in 2D. */
PWG_API const double *pwg_mesh_coordinates(const pwg_mesh *mesh);

PWG_API pwg_status pwg_mesh_face(const pwg_mesh *mesh, pwg_index face, pwg_face *found);
PWG_API pwg_status pwg_mesh_cell(const pwg_mesh *mesh, pwg_index cell, pwg_cell *found);

/* Fills the cell's `vertex_count` vertices: counter-clockwise in 2D, ascending in 3D. */
PWG_API pwg_status pwg_mesh_cell_vertices(const pwg_mesh *mesh, pwg_index cell,
                                          pwg_index *vertices);

/* The faces or cells that have a name, ascending. */
PWG_API pwg_status pwg_mesh_boundary_faces(const pwg_mesh *mesh, const char *name, pwg_index *count,
                                           const pwg_index **faces);
PWG_API pwg_status pwg_mesh_region_cells(const pwg_mesh *mesh, const char *name, pwg_index *count,
                                         const pwg_index **cells);

#endif
