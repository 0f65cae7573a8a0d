/* Meshes of prisms over planar meshes. */
#ifndef POLYWG_EXTRUDE_H
#define POLYWG_EXTRUDE_H

#include "polywg/mesh.h"

/* Stacks equal layers from z = 0 to `height`, numbered layer by layer, and keeps names and fields.
 * `base` and `lid` name the two ends, and must be new to the mesh. */
PWG_API pwg_status pwg_mesh_extrude(const pwg_mesh *mesh, double height, pwg_index layers,
                                    const char *base, const char *lid, pwg_mesh **extruded);

#endif
