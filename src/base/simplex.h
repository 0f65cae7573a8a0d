/* Segments, triangles and tetrahedra, and patches of them: all that an element knows of a mesh. */
#ifndef PWG_BASE_SIMPLEX_H
#define PWG_BASE_SIMPLEX_H

#include "base/memory.h"
#include "base/vec3.h"

enum { INNER_SIDE = -1 };

/* The vertices ascend, so two simplices see a common side in the same order. In a cell, face[i] is
 * the position in the cell's list of the face that holds the side opposite vertex i, or INNER_SIDE
 * where that side is a whole side of exactly one other simplex of the cell. */
typedef struct simplex {
    pwg_index vertex[4];
    pwg_index face[4];
} simplex;

typedef LIST(simplex) simplex_list;
typedef LIST(vec3) point_list;

/* A cell or a flat face, as simplices of dimension `dim`. */
typedef struct patch {
    int dim;
    pwg_index count;
    const simplex *simplices;
    const vec3 *points;
} patch;

/* The map from the reference simplex: x = origin + sum of xi[r] edge[r], for r < dim. */
typedef struct affine_map {
    int dim;
    vec3 origin, edge[3];
} affine_map;

/* Puts the vertices in order, and the faces with them. */
simplex simplex_sorted(simplex unsorted, int dim);

/* The side opposite vertex `opposite`, a simplex of dimension dim - 1. */
simplex simplex_side(const simplex *whole, int dim, int opposite);

/* Inline and without a loop, so that the map stays in registers. */
static inline affine_map simplex_map(const simplex *corners, int dim, const vec3 *points) {
    const pwg_index *v = corners->vertex;
    const vec3 origin = points[v[0]], none = {{0}};
    return (affine_map){dim,
                        origin,
                        {vec3_sub(points[v[1]], origin),
                         dim > 1 ? vec3_sub(points[v[2]], origin) : none,
                         dim > 2 ? vec3_sub(points[v[3]], origin) : none}};
}

static inline affine_map patch_map(const patch *shape, pwg_index i) {
    return simplex_map(&shape->simplices[i], shape->dim, shape->points);
}

static inline vec3 affine_apply(const affine_map *map, vec3 xi) {
    vec3 offset = {{0}};
    for (int r = 0; r < map->dim; r++)
        offset = vec3_step(offset, xi.at[r], map->edge[r]);
    return vec3_add(map->origin, offset);
}

static inline double affine_measure(const affine_map *map) {
    if (map->dim == 1)
        return vec3_norm(map->edge[0]);
    const vec3 normal = vec3_cross(map->edge[0], map->edge[1]);
    return map->dim == 2 ? vec3_norm(normal) / 2 : fabs(vec3_dot(normal, map->edge[2])) / 6;
}

/* The gradients of the reference coordinates: xi[r] = dual[r] . (x - origin); zero from dim on. */
void affine_dual(const affine_map *map, vec3 dual[3]);

static inline vec3 affine_coordinates(const vec3 dual[3], vec3 offset) {
    return (vec3){
        {vec3_dot(dual[0], offset), vec3_dot(dual[1], offset), vec3_dot(dual[2], offset)}};
}

double patch_measure(const patch *shape);
vec3 patch_centroid(const patch *shape);

#endif
