/* The edges of the Delaunay triangulation, by Qhull. */
#ifndef PWG_MESHING_VORONOI_DELAUNAY_H
#define PWG_MESHING_VORONOI_DELAUNAY_H

#include "base/jagged.h"
#include "base/simplex.h"

/* Adds a row for each site that lists, with repeats, those whose cells may meet its own in the box.
 * Sites closer than about 1e-7 of the box are beyond Qhull's precision, and may get none. */
pwg_status delaunay_neighbours(int dim, const point_list *sites, vec3 from, vec3 to,
                               jagged *neighbours);

#endif
