/* Meshes in files. docs/mesh-files.md describes the formats. */
#ifndef POLYWG_MESH_IO_H
#define POLYWG_MESH_IO_H

#include "polywg/mesh.h"

/* Merges coincident points, as pwg_mesh_glue does. */
#define PWG_READ_GLUE 1U

/* The format is told from the content. `flags` is 0, or PWG_READ flags joined by `|`. */
PWG_API pwg_status pwg_mesh_read(const char *path, unsigned flags, pwg_mesh **mesh);

/* The path ends in .vtk or .vtu. pwg_mesh_read restores the mesh with its names and fields. */
PWG_API pwg_status pwg_mesh_write(const pwg_mesh *mesh, const char *path);

/* A field is an array over the cells that came with the file, with `components` numbers for each
 * cell. The values belong to the mesh. */
PWG_API pwg_status pwg_mesh_field(const pwg_mesh *mesh, const char *name, int *components,
                                  const double **values);

/* The i-th name, or NULL past the last. */
PWG_API const char *pwg_mesh_field_name(const pwg_mesh *mesh, pwg_index i);

#endif
