#include "mesh/outline.h"
#include "mesh/clip.h"
#include "mesh/polygon.h"

/* A new cut keeps this share of its length away from the other vertices. */
static const double CUT_CLEARANCE = 1e-6;
static const double FULL_TURN = 6.283185307179586;

typedef struct outline {
    const vec3 *points;
    vec3 normal;
    arc_list *arcs; /* sorted */
    arena scratch;
} outline;

pwg_status arcs_add_loop(arc_list *arcs, index_span loop) {
    for (pwg_index i = 0; i < loop.count; i++)
        LIST_PUSH(*arcs, (arc){loop.at[i], loop_next(loop, i)});
    return PWG_OK;
}

static pwg_status add_cut(arc_list *arcs, pwg_index a, pwg_index b) {
    return arcs_add_loop(arcs, (index_span){(pwg_index[]){a, b}, 2});
}

static int compare_arcs(const void *left, const void *right) {
    const arc *a = left, *b = right;
    return a->from != b->from ? a->from - b->from : a->to - b->to;
}

static int compare_edges(const void *left, const void *right) {
    const arc *a = left, *b = right;
    return compare_arcs(&(arc){MIN(a->from, a->to), MAX(a->from, a->to)},
                        &(arc){MIN(b->from, b->to), MAX(b->from, b->to)});
}

/* Counts the arcs that a ray from the middle of the cut, at right angles to it, crosses. */
pwg_status arcs_cut_if_inside(arc_list *arcs, const vec3 *points, vec3 normal, pwg_index a,
                              pwg_index b) {
    const vec3 along = vec3_sub(points[b], points[a]), middle = vec3_step(points[a], 0.5, along);
    const plane across = {middle, along}, beside = {middle, vec3_cross(normal, along)};
    bool inside = false;
    for (const arc *edge = arcs->at; edge < arcs->at + arcs->count; edge++) {
        if (compare_edges(edge, &(arc){a, b}) == 0)
            return PWG_OK;
        const vec3 from = points[edge->from], to = points[edge->to];
        const double start = plane_height(&across, from), end = plane_height(&across, to);
        if ((start > 0) != (end > 0))
            inside ^= plane_height(&beside,
                                   vec3_step(from, start / (start - end), vec3_sub(to, from))) > 0;
    }
    return inside ? add_cut(arcs, a, b) : PWG_OK;
}

void arcs_cancel(arc_list *arcs) {
    pwg_index kept = 0;
    if (arcs->count > 0)
        qsort(arcs->at, (size_t)arcs->count, sizeof *arcs->at, compare_edges);
    for (pwg_index i = 0; i < arcs->count; i++)
        if (kept > 0 && arcs->at[kept - 1].from == arcs->at[i].to &&
            arcs->at[kept - 1].to == arcs->at[i].from)
            kept--;
        else
            arcs->at[kept++] = arcs->at[i];
    arcs->count = kept;
}

static void sort_and_drop_repeats(arc_list *arcs) {
    pwg_index kept = 0;
    qsort(arcs->at, (size_t)arcs->count, sizeof *arcs->at, compare_arcs);
    for (pwg_index i = 0; i < arcs->count; i++)
        if (kept == 0 || compare_arcs(&arcs->at[kept - 1], &arcs->at[i]) != 0)
            arcs->at[kept++] = arcs->at[i];
    arcs->count = kept;
}

/* The angle on the left of the path from a through b to c. */
static double inner_angle(const outline *shape, pwg_index a, pwg_index b, pwg_index c) {
    const vec3 back = vec3_cross(shape->normal, vec3_sub(shape->points[a], shape->points[b]));
    const vec3 on = vec3_cross(shape->normal, vec3_sub(shape->points[c], shape->points[b]));
    const double angle = atan2(vec3_dot(shape->normal, vec3_cross(on, back)), vec3_dot(on, back));
    return a == c ? FULL_TURN : angle > 0 ? angle : angle + FULL_TURN;
}

/* The arc that turns furthest left after this one, or -1. */
static pwg_index next_arc(const outline *shape, arc last) {
    const arc_list *arcs = shape->arcs;
    pwg_index low = 0, best = -1;
    for (pwg_index high = arcs->count; low < high;) {
        const pwg_index middle = low + (high - low) / 2;
        if (arcs->at[middle].from < last.to)
            low = middle + 1;
        else
            high = middle;
    }
    for (pwg_index i = low; i < arcs->count && arcs->at[i].from == last.to; i++)
        if (best < 0 || inner_angle(shape, last.from, last.to, arcs->at[i].to) <
                            inner_angle(shape, last.from, last.to, arcs->at[best].to))
            best = i;
    return best;
}

static pwg_status walk_loops(outline *shape, jagged *loops) {
    const arc_list *arcs = shape->arcs;
    bool *walked = NULL;
    ARENA_NEW(&shape->scratch, walked, arcs->count);
    for (pwg_index first = 0; first < arcs->count; first++) {
        if (walked[first])
            continue;
        pwg_index i = first;
        for (; i >= 0 && !walked[i]; i = next_arc(shape, arcs->at[i])) {
            walked[i] = true;
            LIST_PUSH(loops->items, arcs->at[i].from);
        }
        PWG_CHECK(i == first, PWG_ERR_MESH, "the edges near %s enclose no polygon",
                  vec3_format(shape->points[arcs->at[first].from], 3).text);
        PWG_TRY(jagged_end_row(loops));
    }
    return PWG_OK;
}

static bool cut_is_clear(const outline *shape, arc cut, double margin) {
    const vec3 *p = shape->points;
    for (const arc *other = shape->arcs->at; other < shape->arcs->at + shape->arcs->count;
         other++) {
        if (compare_edges(other, &cut) == 0)
            return false;
        if (other->from == cut.from || other->from == cut.to)
            continue;
        const pwg_index end =
            other->to == cut.from || other->to == cut.to ? other->from : other->to;
        if (edges_meet(p[cut.from], p[cut.to], p[other->from], p[end], shape->normal, margin))
            return false;
    }
    return true;
}

/* Adds the shortest cut from the positions [begin, end) of the loop to a vertex not in `barred`. */
static pwg_status add_bridge(outline *shape, index_span loop, pwg_index begin, pwg_index end,
                             index_span barred) {
    double shortest = INFINITY;
    arc best = {0, 0};
    for (pwg_index j = 0; j < shape->arcs->count; j++) {
        const pwg_index to = shape->arcs->at[j].from;
        for (pwg_index i = index_find(barred, to) < 0 ? begin : end; i < end; i++) {
            const pwg_index before = loop.at[(i > 0 ? i : loop.count) - 1], from = loop.at[i];
            const double length = vec3_distance(shape->points[from], shape->points[to]);
            if (length < shortest &&
                inner_angle(shape, before, from, to) <
                    inner_angle(shape, before, from, loop_next(loop, i)) &&
                cut_is_clear(shape, (arc){from, to}, CUT_CLEARANCE * length)) {
                shortest = length;
                best = (arc){from, to};
            }
        }
    }
    PWG_CHECK(isfinite(shortest), PWG_ERR_MESH, "the edges near %s cross",
              vec3_format(shape->points[loop.at[begin]], 3).text);
    return add_cut(shape->arcs, best.from, best.to);
}

/* A hole is tied to something else; so is the stretch between two visits to one vertex. */
static pwg_status bridge_if_needed(outline *shape, index_span loop) {
    if (vec3_dot(polygon_area_vector(shape->points, loop), shape->normal) <= 0)
        return add_bridge(shape, loop, 0, loop.count, loop);
    for (pwg_index j = 1; j < loop.count; j++) {
        const pwg_index i = index_find(loop, loop.at[j]);
        if (i < j)
            return add_bridge(shape, loop, i + 1, j, (index_span){loop.at + i, j - i});
    }
    return PWG_OK;
}

static pwg_status trace(outline *shape, jagged *loops) {
    const pwg_index first = jagged_count(loops);
    for (pwg_index traced = 0; traced < shape->arcs->count;) {
        loops->ends.count = first;
        loops->items.count = jagged_start(loops, first);
        sort_and_drop_repeats(shape->arcs);
        traced = shape->arcs->count;
        PWG_TRY(walk_loops(shape, loops));
        for (pwg_index i = first; i < jagged_count(loops) && traced == shape->arcs->count; i++)
            PWG_TRY(bridge_if_needed(shape, jagged_row(loops, i)));
    }
    return PWG_OK;
}

pwg_status outline_trace(const vec3 *points, vec3 normal, arc_list *arcs, jagged *loops) {
    outline shape = {points, normal, arcs, {0}};
    const pwg_status status = trace(&shape, loops);
    arena_free(&shape.scratch);
    return status;
}
