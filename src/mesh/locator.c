/* Node n of the tree has children 2n and 2n + 1, which halve its range of `order` at the median. */
#include "mesh/locator.h"

#include <float.h>

enum { LEAF_SIZE = 4 };

/* How far outside still counts, as a share of a simplex's size. */
static const double REACH = 1e-10;

typedef struct box {
    vec3 low, high;
} box;

typedef struct ranked_simplex {
    vec3 centre;
    pwg_index simplex;
} ranked_simplex;

struct locator {
    const pwg_mesh *mesh;
    pwg_index *order;
    box *boxes;
};

static box box_with(box bounds, vec3 point) {
    for (int axis = 0; axis < 3; axis++) {
        bounds.low.at[axis] = MIN(bounds.low.at[axis], point.at[axis]);
        bounds.high.at[axis] = MAX(bounds.high.at[axis], point.at[axis]);
    }
    return bounds;
}

static box simplex_box(const pwg_mesh *mesh, pwg_index s) {
    const pwg_index *vertex = mesh->cell_parts.simplices.at[s].vertex;
    box bounds = {mesh->points.at[vertex[0]], mesh->points.at[vertex[0]]};
    for (int v = 1; v <= mesh->dim; v++)
        bounds = box_with(bounds, mesh->points.at[vertex[v]]);
    return bounds;
}

static double reach_of(box bounds) {
    return REACH * vec3_distance(bounds.low, bounds.high) +
           4 * DBL_EPSILON * (vec3_norm(bounds.low) + vec3_norm(bounds.high));
}

static int longest_axis(const ranked_simplex *items, pwg_index count) {
    box bounds = {items->centre, items->centre};
    for (pwg_index i = 1; i < count; i++)
        bounds = box_with(bounds, items[i].centre);
    const vec3 size = vec3_sub(bounds.high, bounds.low);
    const int wider = size.at[1] > size.at[0];
    return size.at[2] > size.at[wider] ? 2 : wider;
}

/* Hoare's selection: puts the lower half along the axis before the upper. */
static void split_at_median(ranked_simplex *items, pwg_index count, int axis) {
    const pwg_index middle = count / 2;
    uint64_t random = 1;
    for (pwg_index low = 0, high = count - 1; low < high;) {
        random = random * 6364136223846793005U + 1;
        const double pivot = items[low + (pwg_index)(random >> 33) % (high - low)].centre.at[axis];
        pwg_index i = low, j = high;
        while (i <= j) {
            while (items[i].centre.at[axis] < pivot)
                i++;
            while (items[j].centre.at[axis] > pivot)
                j--;
            if (i > j)
                break;
            const ranked_simplex kept = items[i];
            items[i++] = items[j];
            items[j--] = kept;
        }
        low = j < middle ? i : low;
        high = middle < i ? j : high;
    }
}

static box build_node(locator *index, size_t node, ranked_simplex *items, pwg_index count) {
    box bounds = {items->centre, items->centre};
    if (count > LEAF_SIZE) {
        split_at_median(items, count, longest_axis(items, count));
        const box upper = build_node(index, 2 * node + 1, items + count / 2, count - count / 2);
        bounds = build_node(index, 2 * node, items, count / 2);
        return index->boxes[node] = box_with(box_with(bounds, upper.low), upper.high);
    }
    for (pwg_index i = 0; i < count; i++) {
        const box own = simplex_box(index->mesh, items[i].simplex);
        const double reach = reach_of(own);
        const vec3 margin = {{reach, reach, reach}};
        bounds = box_with(box_with(bounds, vec3_sub(own.low, margin)), vec3_add(own.high, margin));
    }
    return index->boxes[node] = bounds;
}

static pwg_status build(locator *index) {
    const pwg_index count = index->mesh->cell_parts.simplices.count;
    ranked_simplex *items = NULL;
    size_t leaves = 1;
    while (leaves * LEAF_SIZE < (size_t)count)
        leaves *= 2;
    PWG_NEW(index->boxes, 2 * leaves);
    PWG_NEW(index->order, count);
    PWG_NEW(items, count);
    for (pwg_index s = 0; s < count; s++) {
        const box own = simplex_box(index->mesh, s);
        items[s] = (ranked_simplex){vec3_scale(0.5, vec3_add(own.low, own.high)), s};
    }
    build_node(index, 1, items, count);
    for (pwg_index i = 0; i < count; i++)
        index->order[i] = items[i].simplex;
    free(items);
    return PWG_OK;
}

pwg_status locator_create(const pwg_mesh *mesh, locator **index) {
    locator *made = NULL;
    PWG_NEW(made, 1);
    made->mesh = mesh;
    const pwg_status status = build(made);
    if (status == PWG_OK)
        *index = made;
    else
        locator_free(made);
    return status;
}

void locator_free(locator *index) {
    if (!index)
        return;
    free(index->order);
    free(index->boxes);
    free(index);
}

/* A barycentric coordinate over the length of its gradient is the distance from a side. */
static location locate_in_simplex(const pwg_mesh *mesh, pwg_index s, vec3 point) {
    const affine_map map =
        simplex_map(&mesh->cell_parts.simplices.at[s], mesh->dim, mesh->points.at);
    vec3 dual[3];
    affine_dual(&map, dual);
    const vec3 xi = affine_coordinates(dual, vec3_sub(point, map.origin));
    double outside = (xi.at[0] + xi.at[1] + xi.at[2] - 1) /
                     vec3_norm(vec3_add(vec3_add(dual[0], dual[1]), dual[2]));
    for (int r = 0; r < mesh->dim; r++)
        outside = fmax(outside, -xi.at[r] / vec3_norm(dual[r]));
    return (location){s, xi, outside};
}

static bool box_holds(const box *bounds, vec3 point) {
    bool holds = true;
    for (int axis = 0; axis < 3; axis++)
        holds &= point.at[axis] >= bounds->low.at[axis] && point.at[axis] <= bounds->high.at[axis];
    return holds;
}

static void search(const locator *index, size_t node, const pwg_index *simplices, pwg_index count,
                   vec3 point, location *best) {
    if (best->outside <= 0 || !box_holds(&index->boxes[node], point))
        return;
    if (count > LEAF_SIZE) {
        search(index, 2 * node, simplices, count / 2, point, best);
        search(index, 2 * node + 1, simplices + count / 2, count - count / 2, point, best);
        return;
    }
    for (pwg_index i = 0; i < count && best->outside > 0; i++) {
        const location found = locate_in_simplex(index->mesh, simplices[i], point);
        if (found.outside < best->outside &&
            found.outside <= reach_of(simplex_box(index->mesh, simplices[i])))
            *best = found;
    }
}

location locator_find(const locator *index, vec3 point) {
    location best = {.simplex = -1, .outside = INFINITY};
    search(index, 1, index->order, index->mesh->cell_parts.simplices.count, point, &best);
    return best;
}

location locate_in_cell(const pwg_mesh *mesh, pwg_index cell, vec3 point) {
    const pwg_index *start = mesh->cell_parts.start + cell;
    location best = locate_in_simplex(mesh, start[0], point);
    for (pwg_index s = start[0] + 1; s < start[1] && best.outside > 0; s++) {
        const location found = locate_in_simplex(mesh, s, point);
        if (found.outside < best.outside)
            best = found;
    }
    return best;
}
