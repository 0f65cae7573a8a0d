/* The point from which a polyhedron is best seen whole. */
#ifndef PWG_MESH_KERNEL_H
#define PWG_MESH_KERNEL_H

#include "mesh/clip.h"

/* Nearly the point that is deepest below all the planes, if that is within `radius` of `start`. */
vec3 kernel_centre(const plane *planes, pwg_index count, vec3 start, double radius);

#endif
