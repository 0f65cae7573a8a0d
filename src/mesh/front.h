/* Fills a skin from its facets inward, one tetrahedron at a time, with no new point. */
#ifndef PWG_MESH_FRONT_H
#define PWG_MESH_FRONT_H

#include "mesh/skin.h"

typedef struct front_rules {
    const double *weights; /* of the points: a sphere is measured by |x - centre|^2 - weight */
    double margin;         /* what comes this near to a tetrahedron touches it */
    double least_plumpness;
} front_rules;

/* The least height of a tetrahedron over its shortest edge. It is small for the flat ones, but not
 * for the needles that a short edge of the cell forces. */
double tetrahedron_plumpness(const vec3 *points, const pwg_index vertex[4]);

/* Replaces `tetrahedra`, and leaves in `front` the facets around what it could not fill. If the
 * constrained Delaunay tetrahedra of these weights exist and obey the rules, they are the result.
 */
pwg_status front_advance(const skin *surface, const front_rules *rules, arena *scratch,
                         facet_list *front, simplex_list *tetrahedra);

#endif
