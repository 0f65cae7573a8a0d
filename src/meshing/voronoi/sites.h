/* Where the sites go: scattered by the density, smoothed, then shaken into general position. */
#ifndef PWG_MESHING_VORONOI_SITES_H
#define PWG_MESHING_VORONOI_SITES_H

#include "meshing/domain.h"
#include "meshing/voronoi/diagram.h"
#include "polywg/voronoi.h"

typedef struct density_field {
    pwg_point_density function; /* NULL is the constant 1 */
    void *context;
    int dim;
} density_field;

pwg_status density_at(const density_field *density, vec3 point, double *value);

/* Adds `count` random points of the mesh, one in each of that many compact parts of equal mass.
 * Points that are near in the list are near in space. */
pwg_status sites_scatter(const pwg_mesh *mesh, const density_field *density, pwg_index count,
                         uint64_t *random, point_list *sites);

/* Lloyd's iteration: in a step each site moves toward the centre of mass of its cell's part of
 * the domain, and stays inside. */
pwg_status sites_smooth(diagram *voronoi, const pwg_domain *domain, const density_field *density,
                        int steps);

/* Moves each site at random by up to `share` of the distance to its nearest neighbour. */
void sites_shake(diagram *voronoi, const pwg_domain *domain, double share, uint64_t *random);

/* Shakes the sites of polyhedra that have a tiny edge, until few or none do. Collapsing the edge
 * instead would warp the faces around it. */
pwg_status sites_open_edges(diagram *voronoi, const pwg_domain *domain, uint64_t *random);

#endif
