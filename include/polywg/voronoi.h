/* Voronoi meshes of domains. */
#ifndef POLYWG_VORONOI_H
#define POLYWG_VORONOI_H

#include "polywg/domain.h"
#include "polywg/mesh.h"

/* The number of cells per unit of measure, up to a common factor. It runs on the calling thread. */
typedef pwg_status (*pwg_point_density)(void *context, const double point[3], double *density);

/* About `cells` cells after `lloyd` steps of smoothing, with the domain's boundary and names. The
 * mesh is the same on any number of threads. `density` may be NULL. Needs Qhull. */
PWG_API pwg_status pwg_mesh_voronoi(const pwg_domain *domain, pwg_index cells, uint64_t seed,
                                    int lloyd, pwg_point_density density, void *context,
                                    pwg_mesh **mesh);

#endif
