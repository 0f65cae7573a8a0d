/* From a planar diagram to cells that fit the domain, in three steps: trace, trim, collapse. */
#ifndef PWG_MESHING_VORONOI_TRIM_H
#define PWG_MESHING_VORONOI_TRIM_H

#include "meshing/domain.h"
#include "meshing/voronoi/diagram.h"

enum { NO_SITE = -1 };

/* How firmly a vertex is held: not at all, to its segment, or to its place. */
typedef enum vertex_rank { INNER_VERTEX, CROSSING, DOMAIN_VERTEX } vertex_rank;

/* A vertex on the boundary, and the stretch of boundary from there to the next stop. */
typedef struct boundary_stop {
    pwg_index vertex, next, segment;
    pwg_index site;      /* whose cell holds the stretch */
    pwg_index site_left; /* at a crossing, the site before; otherwise NO_SITE */
} boundary_stop;

typedef LIST(boundary_stop) stop_list;

/* Polygons on the points of `draft`, which holds the whole cells until trimming replaces them. */
typedef struct trimming {
    mesh_draft *draft;
    stop_list stops;
    LIST(double) sizes;  /* for each trimmed cell, the root of the area of all its site's cells */
    LIST(segment) flaws; /* for each piece that cannot be a cell, a stretch that wants a site */
} trimming;

/* Follows the boundary through the cells of a settled diagram, adding stops and their points. */
pwg_status trace_boundary(const diagram *voronoi, const pwg_domain *domain, trimming *trim);

/* Replaces each cell by the pieces that it has in the domain. A piece that surrounds a hole,
 * touches itself or has more than `most_vertices` is left out as a flaw. `walls` is
 * diagram_draft's. */
pwg_status trim_cells(const diagram *voronoi, const index_list *walls, pwg_index most_vertices,
                      trimming *trim);

/* Merges the ends of tiny edges where the cells stay sound and the boundary stays put, and drops
 * the points that are in no cell. A stop's vertex is renumbered with the rest. */
pwg_status collapse_edges(trimming *trim);

#endif
