/* Straight segments in the plane, and a tree that finds those near a place. */
#ifndef PWG_MESHING_SEGMENTS_H
#define PWG_MESHING_SEGMENTS_H

#include "base/arena.h"
#include "base/jagged.h"
#include "base/simplex.h"

enum { NO_SEGMENT = -1 };

typedef struct segment {
    vec3 from, to;
} segment;

/* The points x with normal . x <= offset. */
typedef struct half_space {
    vec3 normal;
    double offset;
} half_space;

/* Nested disks in preorder. */
typedef LIST(struct segment_node) segment_tree;

/* Looks for the segments that come within `radius` of `centre`. It may pass over those that lie
 * outside a wall; the walls have unit normals, and their origin is the centre. */
typedef struct segment_search {
    vec3 centre;
    double radius;
    const half_space *walls;
    pwg_index wall_count;
    pwg_index node; /* how far the search has come */
} segment_search;

/* A quarter turn counter-clockwise. */
static inline vec3 turn_left(vec3 a) {
    return (vec3){{-a.at[1], a.at[0], 0}};
}

/* Positive where b points to the left of a. */
static inline double planar_cross(vec3 a, vec3 b) {
    return vec3_dot(turn_left(a), b);
}

static inline vec3 segment_direction(segment s) {
    return vec3_sub(s.to, s.from);
}

static inline vec3 segment_point(segment s, double share) {
    return vec3_step(s.from, share, segment_direction(s));
}

double segment_distance(segment s, vec3 point);
bool segments_cross(segment a, segment b);

/* Moves to the front those of two or more points that lie in the lower half of their bounding box,
 * cut across its longest side, and gives their number. Neither part is empty. `which` moves with
 * them. */
pwg_index points_bisect(vec3 *points, pwg_index *which, pwg_index count);

pwg_status segment_tree_build(const segment *segments, pwg_index count, segment_tree *tree);

/* The next segment that the search finds, or NO_SEGMENT. */
pwg_index segment_tree_next(const segment_tree *tree, const segment *segments,
                            segment_search *search);

#endif
