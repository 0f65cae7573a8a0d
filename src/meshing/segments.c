#include "meshing/segments.h"
#include "mesh/polygon.h"

#include <float.h>

typedef struct segment_node {
    vec3 centre;
    double radius;
    pwg_index segment; /* of a leaf, or NO_SEGMENT */
    pwg_index after;   /* the first node that is not below this one */
} segment_node;

double segment_distance(segment s, vec3 point) {
    return edge_distance(s.from, s.to, point);
}

static bool straddles(segment s, segment line) {
    const vec3 along = segment_direction(line);
    return (planar_cross(along, vec3_sub(s.from, line.from)) > 0) !=
           (planar_cross(along, vec3_sub(s.to, line.from)) > 0);
}

bool segments_cross(segment a, segment b) {
    return straddles(a, b) && straddles(b, a);
}

/* Plain comparisons, as fmin and fmax are calls. */
static void widen(vec3 *low, vec3 *high, vec3 point) {
    for (int axis = 0; axis < 3; axis++) {
        low->at[axis] = MIN(low->at[axis], point.at[axis]);
        high->at[axis] = MAX(high->at[axis], point.at[axis]);
    }
}

pwg_index points_bisect(vec3 *points, pwg_index *which, pwg_index count) {
    vec3 low = points[0], high = low;
    for (pwg_index i = 1; i < count; i++)
        widen(&low, &high, points[i]);
    const vec3 extent = vec3_sub(high, low);
    int axis = extent.at[1] > extent.at[0];
    axis = extent.at[2] > extent.at[axis] ? 2 : axis;
    const double middle = low.at[axis] + extent.at[axis] / 2;
    pwg_index lower = 0;
    for (pwg_index i = 0; i < count; i++) {
        const vec3 point = points[i];
        const pwg_index number = which[i];
        points[i] = points[lower], which[i] = which[lower];
        points[lower] = point, which[lower] = number;
        lower += point.at[axis] < middle;
    }
    return lower > 0 && lower < count ? lower : count / 2;
}

/* The radius is padded so that rounding never hides a segment. */
static segment_node enclose(const segment *segments, index_span which) {
    vec3 low = segments[which.at[0]].from, high = low;
    for (pwg_index i = 0; i < which.count; i++) {
        widen(&low, &high, segments[which.at[i]].from);
        widen(&low, &high, segments[which.at[i]].to);
    }
    const vec3 centre = segment_point((segment){low, high}, 0.5);
    const double radius = vec3_distance(low, high) / 2;
    return (segment_node){centre, radius + 8 * DBL_EPSILON * (radius + vec3_norm(centre)),
                          which.count == 1 ? which.at[0] : NO_SEGMENT, 0};
}

static void add_nodes(const segment *segments, vec3 *middles, pwg_index *which, pwg_index count,
                      segment_tree *tree) {
    segment_node *node = &tree->at[tree->count++];
    *node = enclose(segments, (index_span){which, count});
    if (count > 1) {
        const pwg_index lower = points_bisect(middles, which, count);
        add_nodes(segments, middles, which, lower, tree);
        add_nodes(segments, middles + lower, which + lower, count - lower, tree);
    }
    node->after = tree->count;
}

static pwg_status build(const segment *segments, pwg_index count, arena *scratch,
                        segment_tree *tree) {
    vec3 *middles = NULL;
    pwg_index *which = NULL;
    ARENA_NEW(scratch, middles, count);
    ARENA_NEW(scratch, which, count);
    LIST_RESERVE(*tree, 2 * (pwg_size)count);
    for (pwg_index i = 0; i < count; i++) {
        middles[i] = segment_point(segments[i], 0.5);
        which[i] = i;
    }
    add_nodes(segments, middles, which, count, tree);
    return PWG_OK;
}

pwg_status segment_tree_build(const segment *segments, pwg_index count, segment_tree *tree) {
    arena scratch = {0};
    const pwg_status status = build(segments, count, &scratch, tree);
    arena_free(&scratch);
    return status;
}

static bool reaches(const segment_search *search, const segment_node *node) {
    const vec3 offset = vec3_sub(node->centre, search->centre);
    const double reach = search->radius + node->radius;
    bool near = vec3_dot(offset, offset) <= reach * reach;
    for (pwg_index i = 0; near && i < search->wall_count; i++)
        near = vec3_dot(search->walls[i].normal, offset) <= search->walls[i].offset + node->radius;
    return near;
}

pwg_index segment_tree_next(const segment_tree *tree, const segment *segments,
                            segment_search *search) {
    while (search->node < tree->count) {
        const segment_node *node = &tree->at[search->node];
        const bool near = reaches(search, node);
        search->node = near ? search->node + 1 : node->after;
        if (near && node->segment != NO_SEGMENT &&
            segment_distance(segments[node->segment], search->centre) <= search->radius)
            return node->segment;
    }
    return NO_SEGMENT;
}
