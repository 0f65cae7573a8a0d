/* Meshes in files. docs/mesh-files.md describes the formats. */
#ifndef POLYWG_MESH_IO_H
#define POLYWG_MESH_IO_H

#include "polywg/mesh.h"

/* The format is told from the content. `flags` is 0. */
PWG_API pwg_status pwg_mesh_read(const char *path, unsigned flags, pwg_mesh **mesh);

#endif
