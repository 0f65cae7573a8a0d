#include "mesh/polygon.h"
#include "mesh/clip.h"

#include <float.h>

/* A face warped by less than this share of its diameter counts as flat. The error of a solution
 * does not fall below the warp that is ignored, so this is well under single precision. */
static const double FLAT_WARP = 1e-9;

/* Equally good triangulations must not be told apart by round-off. */
static const double TIE_MARGIN = 1 + 1e-6;

double points_diameter(const vec3 *points, index_span which) {
    double largest = 0;
    for (pwg_index i = 0; i < which.count; i++)
        for (pwg_index j = 0; j < i; j++) {
            const vec3 chord = vec3_sub(points[which.at[i]], points[which.at[j]]);
            largest = MAX(largest, vec3_dot(chord, chord));
        }
    return sqrt(largest);
}

vec3 points_mean(const vec3 *points, index_span which) {
    const vec3 anchor = points[which.at[0]];
    vec3 sum = {{0}};
    for (pwg_index i = 1; i < which.count; i++)
        sum = vec3_add(sum, vec3_sub(points[which.at[i]], anchor));
    return vec3_step(anchor, 1.0 / which.count, sum);
}

double points_resolution(const vec3 *points, index_span which) {
    double largest = 0;
    for (pwg_index i = 0; i < which.count; i++)
        for (int axis = 0; axis < 3; axis++)
            largest = MAX(largest, fabs(points[which.at[i]].at[axis]));
    return 8 * DBL_EPSILON * largest;
}

double edge_distance(vec3 a, vec3 b, vec3 point) {
    const vec3 along = vec3_sub(b, a), offset = vec3_sub(point, a);
    const double share = vec3_dot(offset, along) / vec3_dot(along, along);
    return vec3_norm(vec3_step(offset, share > 0 ? -MIN(share, 1) : 0, along));
}

bool edge_holds(vec3 a, vec3 b, vec3 point, double reach) {
    return edge_distance(a, b, point) <= reach && vec3_distance(a, point) > reach &&
           vec3_distance(b, point) > reach;
}

bool path_is_straight(const vec3 *points, pwg_index a, pwg_index b, pwg_index c) {
    const double shorter =
        fmin(vec3_distance(points[a], points[b]), vec3_distance(points[b], points[c]));
    const double resolution = points_resolution(points, (index_span){(pwg_index[]){a, b, c}, 3});
    return edge_distance(points[a], points[c], points[b]) <= FLAT_WARP * shorter + resolution;
}

/* The offset of a point from `origin`, less its part along the unit normal. */
static vec3 flatten(vec3 point, vec3 origin, vec3 normal) {
    const vec3 offset = vec3_sub(point, origin);
    return vec3_step(offset, -vec3_dot(offset, normal), normal);
}

/* Which side of the line ab the point is on: 1 for the left, or 0 within the margin. */
static int side_of(vec3 a, vec3 b, vec3 point, vec3 normal, double margin) {
    const double turn = turn_about(normal, a, b, point), least = margin * vec3_distance(a, b);
    return (turn > least) - (turn < -least);
}

static bool seen_near(vec3 a, vec3 b, vec3 point, vec3 normal, double margin) {
    return edge_distance(flatten(a, point, normal), flatten(b, point, normal), (vec3){{0}}) <=
           margin;
}

bool edges_meet(vec3 a, vec3 b, vec3 c, vec3 d, vec3 normal, double margin) {
    const int ab = side_of(a, b, c, normal, margin) * side_of(a, b, d, normal, margin);
    if (ab > 0)
        return false;
    const int cd = side_of(c, d, a, normal, margin) * side_of(c, d, b, normal, margin);
    return cd <= 0 && ((ab < 0 && cd < 0) || seen_near(a, b, c, normal, margin) ||
                       seen_near(a, b, d, normal, margin) || seen_near(c, d, a, normal, margin) ||
                       seen_near(c, d, b, normal, margin));
}

vec3 polygon_area_vector(const vec3 *points, index_span loop) {
    const vec3 anchor = points[loop.at[0]];
    vec3 sum = {{0}};
    for (pwg_index i = 2; i < loop.count; i++)
        sum = vec3_add(sum, vec3_cross(vec3_sub(points[loop.at[i - 1]], anchor),
                                       vec3_sub(points[loop.at[i]], anchor)));
    return vec3_scale(0.5, sum);
}

vec3 face_area_vector(const vec3 *points, index_span loop) {
    if (loop.count > 2)
        return polygon_area_vector(points, loop);
    return vec3_cross(vec3_sub(points[loop.at[1]], points[loop.at[0]]), (vec3){{0, 0, 1}});
}

bool polygon_is_flat(const vec3 *points, index_span loop) {
    if (loop.count <= 3)
        return true;
    const vec3 normal = vec3_unit(polygon_area_vector(points, loop));
    const double allowed =
        FLAT_WARP * points_diameter(points, loop) + points_resolution(points, loop);
    for (pwg_index i = 1; i < loop.count; i++)
        if (fabs(vec3_dot(normal, vec3_sub(points[loop.at[i]], points[loop.at[0]]))) > allowed)
            return false;
    return true;
}

bool polygon_is_simple(const vec3 *points, index_span loop) {
    if (loop.count <= 3)
        return true;
    const vec3 normal = vec3_unit(polygon_area_vector(points, loop));
    const double margin = points_resolution(points, loop);
    for (pwg_index j = 2; j < loop.count; j++)
        for (pwg_index i = j + 1 == loop.count; i + 1 < j; i++)
            if (edges_meet(points[loop.at[i]], points[loop.at[i + 1]], points[loop.at[j]],
                           points[loop_next(loop, j)], normal, margin))
                return false;
    return true;
}

bool polygon_holds(const vec3 *points, index_span loop, vec3 normal, vec3 point, double margin) {
    double angle = 0;
    for (pwg_index i = 0; i < loop.count; i++) {
        const vec3 a = flatten(points[loop.at[i]], point, normal);
        const vec3 b = flatten(points[loop_next(loop, i)], point, normal);
        if (edge_distance(a, b, (vec3){{0}}) <= margin)
            return false;
        angle += atan2(vec3_dot(normal, vec3_cross(a, b)), vec3_dot(a, b));
    }
    return fabs(angle) > 3; /* it is 0 or 2 pi */
}

/* Signed area over the sum of squared sides: not positive for a flat or inverted triangle. */
static double triangle_quality(vec3 a, vec3 b, vec3 c, vec3 normal) {
    const vec3 ab = vec3_sub(b, a), bc = vec3_sub(c, b), ca = vec3_sub(a, c);
    return vec3_dot(vec3_cross(ab, bc), normal) /
           (vec3_dot(ab, ab) + vec3_dot(bc, bc) + vec3_dot(ca, ca));
}

/* The best way to fill the part of the polygon that the chord from vertex i to j cuts off. */
typedef struct chord_plan {
    double worst;
    pwg_index apex;
} chord_plan;

/* Triangles that are all positive tile a simple polygon, so no chord needs a test of its own. */
static void plan_chords(const vec3 *points, index_span loop, chord_plan *plans) {
    const pwg_index n = loop.count;
    const vec3 normal = vec3_unit(polygon_area_vector(points, loop));
    for (pwg_index i = 0; i + 1 < n; i++)
        plans[i * n + i + 1].worst = 1;
    for (pwg_index span = 2; span < n; span++)
        for (pwg_index i = 0, j = span; j < n; i++, j++) {
            chord_plan *best = &plans[i * n + j];
            for (pwg_index apex = i + 1; apex < j; apex++) {
                const double rest = MIN(plans[i * n + apex].worst, plans[apex * n + j].worst);
                if (rest <= best->worst * TIE_MARGIN)
                    continue;
                const double own = triangle_quality(points[loop.at[i]], points[loop.at[apex]],
                                                    points[loop.at[j]], normal);
                if (own > best->worst * TIE_MARGIN)
                    *best = (chord_plan){MIN(own, rest), apex};
            }
        }
}

static simplex triangle_on(index_span loop, pwg_index i, pwg_index apex, pwg_index j) {
    return (simplex){{loop.at[i], loop.at[apex], loop.at[j]},
                     {j == apex + 1 ? apex : INNER_SIDE, j - i == loop.count - 1 ? j : INNER_SIDE,
                      apex == i + 1 ? i : INNER_SIDE}};
}

static simplex *emit_triangles(index_span loop, const chord_plan *plans, pwg_index i, pwg_index j,
                               simplex *next) {
    if (j == i + 1)
        return next;
    const pwg_index apex = plans[i * loop.count + j].apex;
    next = emit_triangles(loop, plans, i, apex, next);
    *next = triangle_on(loop, i, apex, j);
    return emit_triangles(loop, plans, apex, j, next + 1);
}

pwg_status polygon_triangulate(const vec3 *points, index_span loop, arena *scratch,
                               simplex *triangles) {
    if (loop.count == 3) {
        *triangles = triangle_on(loop, 0, 1, 2);
        return PWG_OK;
    }
    chord_plan *plans = NULL;
    ARENA_NEW(scratch, plans, loop.count * loop.count);
    plan_chords(points, loop, plans);
    PWG_CHECK(plans[loop.count - 1].worst > DBL_EPSILON, PWG_ERR_MESH,
              "the polygon crosses or touches itself");
    emit_triangles(loop, plans, 0, loop.count - 1, triangles);
    return PWG_OK;
}
