#include "base/simplex.h"

simplex simplex_sorted(simplex unsorted, int dim) {
    simplex sorted = {{0}, {0}};
    for (int i = 0; i <= dim; i++) {
        int rank = 0;
        for (int j = 0; j <= dim; j++)
            rank += unsorted.vertex[j] < unsorted.vertex[i];
        sorted.vertex[rank] = unsorted.vertex[i];
        sorted.face[rank] = unsorted.face[i];
    }
    return sorted;
}

simplex simplex_side(const simplex *whole, int dim, int opposite) {
    simplex side = {{0}, {0}};
    for (int i = 0; i < dim; i++)
        side.vertex[i] = whole->vertex[i + (i >= opposite)];
    return side;
}

void affine_dual(const affine_map *map, vec3 dual[3]) {
    const vec3 a = map->edge[0], b = map->edge[1];
    dual[1] = dual[2] = (vec3){{0}};
    if (map->dim == 1) {
        dual[0] = vec3_scale(1 / vec3_dot(a, a), a);
        return;
    }
    const vec3 normal = vec3_cross(a, b), c = map->dim == 3 ? map->edge[2] : normal;
    const double scale = 1 / vec3_dot(normal, c);
    dual[0] = vec3_scale(scale, vec3_cross(b, c));
    dual[1] = vec3_scale(scale, vec3_cross(c, a));
    if (map->dim == 3)
        dual[2] = vec3_scale(scale, normal);
}

double patch_measure(const patch *shape) {
    double measure = 0;
    for (pwg_index i = 0; i < shape->count; i++) {
        const affine_map map = patch_map(shape, i);
        measure += affine_measure(&map);
    }
    return measure;
}

/* Offsets from a vertex keep their digits far from the origin, and keep a face that lies in a
 * coordinate plane exactly in it. */
vec3 patch_centroid(const patch *shape) {
    const vec3 anchor = shape->points[shape->simplices[0].vertex[0]];
    const double third = 1.0 / (shape->dim + 1);
    vec3 moment = {{0}};
    double total = 0;
    for (pwg_index i = 0; i < shape->count; i++) {
        affine_map map = patch_map(shape, i);
        map.origin = vec3_sub(map.origin, anchor);
        const double measure = affine_measure(&map);
        moment = vec3_step(moment, measure, affine_apply(&map, (vec3){{third, third, third}}));
        total += measure;
    }
    return vec3_step(anchor, 1 / total, moment);
}
