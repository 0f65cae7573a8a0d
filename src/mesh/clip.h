/* Planes, and what is left of a triangle between them. */
#ifndef PWG_MESH_CLIP_H
#define PWG_MESH_CLIP_H

#include "base/simplex.h"

typedef struct plane {
    vec3 origin, normal; /* the normal has unit length */
} plane;

static inline double plane_height(const plane *level, vec3 point) {
    return vec3_dot(level->normal, vec3_sub(point, level->origin));
}

/* The normal is the one about which a, b, c run counter-clockwise. */
static inline plane plane_through(vec3 a, vec3 b, vec3 c) {
    return (plane){a, vec3_unit(vec3_cross(vec3_sub(b, a), vec3_sub(c, a)))};
}

/* Twice the area of the triangle as seen against the unit normal: negative if it is clockwise. */
static inline double turn_about(vec3 normal, vec3 a, vec3 b, vec3 c) {
    return vec3_dot(normal, vec3_cross(vec3_sub(b, a), vec3_sub(c, a)));
}

/* A triangle or a tetrahedron, as the planes that it lies above. */
typedef struct fence {
    int count;
    plane wall[5];
    pwg_index opposite[5]; /* the one vertex that is off the wall, or -1 */
} fence;

fence fence_of_triangle(const vec3 *points, const pwg_index vertex[3]);
fence fence_of_tetrahedron(const vec3 *points, const pwg_index vertex[4]);

/* Whether the triangle comes within `margin` of the simplex, other than at the vertices, edge or
 * side that they share. */
bool fence_is_breached(const fence *simplex_walls, const vec3 *points, const pwg_index triangle[3],
                       double margin);

/* The area that two triangles have in common as seen against the unit normal. It is negative if
 * they turn in opposite directions. */
double triangles_common_area(const vec3 a[3], const vec3 b[3], vec3 normal);

#endif
