/* The geometry of one loop of vertices, in the plane or in space. */
#ifndef PWG_MESH_POLYGON_H
#define PWG_MESH_POLYGON_H

#include "base/arena.h"
#include "base/jagged.h"
#include "base/simplex.h"

/* The limit keeps the cubic cost of triangulating a polygon to about a second. */
enum { MAX_LOOP_SIZE = 1000 };

/* The vertex after position i. */
static inline pwg_index loop_next(index_span loop, pwg_index i) {
    return loop.at[i + 1 < loop.count ? i + 1 : 0];
}

double points_diameter(const vec3 *points, index_span which);
vec3 points_mean(const vec3 *points, index_span which);

/* The least length that rounding of these coordinates cannot explain. */
double points_resolution(const vec3 *points, index_span which);

double edge_distance(vec3 a, vec3 b, vec3 point);

/* Whether the point is within `reach` of the segment, and further than that from its ends. */
bool edge_holds(vec3 a, vec3 b, vec3 point, double reach);

/* Whether the path from a through b to c goes straight on, up to round-off. */
bool path_is_straight(const vec3 *points, pwg_index a, pwg_index b, pwg_index c);

/* Whether the segments ab and cd come within `margin`, as seen against the unit normal. */
bool edges_meet(vec3 a, vec3 b, vec3 c, vec3 d, vec3 normal, double margin);

/* The area times the unit normal about which the loop runs counter-clockwise. */
vec3 polygon_area_vector(const vec3 *points, index_span loop);

/* As that, but two vertices are an edge in 2D: its length times the unit normal to its right. */
vec3 face_area_vector(const vec3 *points, index_span loop);
bool polygon_is_flat(const vec3 *points, index_span loop);

/* Whether no two edges cross or touch, as seen along the area vector, which must not be zero. */
bool polygon_is_simple(const vec3 *points, index_span loop);

/* Whether the point, as seen against the unit normal, is inside and over `margin` from the edges.
 */
bool polygon_holds(const vec3 *points, index_span loop, vec3 normal, vec3 point, double margin);

/* The loop.count - 2 triangles whose worst is best. They keep the loop's orientation and are not
 * sorted; face[i] is j where the side is the edge that starts at loop.at[j]. */
pwg_status polygon_triangulate(const vec3 *points, index_span loop, arena *scratch,
                               simplex *triangles);

#endif
