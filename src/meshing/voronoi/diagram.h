/* The Voronoi diagram of sites that move, within a box. Qhull finds the neighbours once. After that
 * each cell is cut out by its neighbours and theirs, which follows small moves in linear time. */
#ifndef PWG_MESHING_VORONOI_DIAGRAM_H
#define PWG_MESHING_VORONOI_DIAGRAM_H

#include "mesh/draft.h"
#include "meshing/voronoi/convex.h"

typedef struct diagram {
    int dim;
    vec3 from, to;
    point_list sites;
    jagged neighbours; /* symmetric */
    bool *stirred;     /* whether the site has moved or changed neighbours since the sweep before */
} diagram;

/* Sets the step that a site is to take, given its cell. It runs on any thread. */
typedef pwg_status (*site_mover)(const void *context, pwg_index site, const convex *cell,
                                 vec3 *step);

/* Finds the neighbours anew, as is needed after sites are added. */
pwg_status diagram_connect(diagram *voronoi);

/* Makes two sites neighbours where either lists the other, and nowhere else. */
pwg_status diagram_link(diagram *voronoi, const jagged *listed);

/* Sites that have lost touch with the rest settle into a diagram of their own. This links them to
 * the rest again, unless all were `connected`. */
pwg_status diagram_join_parts(diagram *voronoi, bool *connected);

/* The site of a settled diagram that is nearest to the point, looked for from `site`. */
pwg_index diagram_nearest(const diagram *voronoi, vec3 point, pwg_index site);

/* Makes the next sweep visit every cell. */
void diagram_stir(diagram *voronoi);

/* The cell with its faces, and with the site as origin. Its walls are numbered like the sites
 * behind them. */
pwg_status diagram_cell(const diagram *voronoi, pwg_index site, arena *scratch, convex *cell);

/* Brings the neighbours up to date, then moves the sites at once if there is a mover. It passes
 * over a cell with nothing stirred around it. With no site stirred the diagram is settled: the two
 * cells at each face then see it alike. */
pwg_status diagram_sweep(diagram *voronoi, site_mover move, const void *context, bool *settled);

/* Sweeps until the diagram is settled and connected, which makes it the true one. */
pwg_status diagram_settle(diagram *voronoi);

/* Adds the cells of a settled diagram to an empty draft. `walls` gets the wall of each face: of
 * each loop in space, and in the plane of the edge that starts at each item of a loop. */
pwg_status diagram_draft(const diagram *voronoi, mesh_draft *draft, index_list *walls);
void diagram_free(diagram *voronoi);

#endif
