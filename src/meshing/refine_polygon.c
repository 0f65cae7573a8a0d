/* Splits a polygon in four. A triangle or a quadrilateral, told by its corners and not by its
 * hanging nodes, is split at the middles of its sides. Any other is halved twice by chords. */
#include "mesh/polygon.h"
#include "meshing/chord.h"
#include "meshing/refine.h"

/* A hanging node within this share of a side from its middle serves as the middle. */
static const double NEAR_MIDDLE = 0.02;

/* The polygon with all the vertices that its edges have by now. */
static pwg_status load_ring(refinement *work, index_span loop, index_list *list, index_span *ring) {
    pwg_index *copy = NULL;
    list->count = 0;
    PWG_TRY(edge_splits_loop(&work->splits, loop, list));
    ARENA_NEW(&work->scratch, copy, list->count);
    for (pwg_index i = 0; i < list->count; i++)
        copy[i] = list->at[i];
    *ring = (index_span){copy, list->count};
    return PWG_OK;
}

/* Appends the vertices of the ring from one to another, both included. */
static pwg_status add_stretch(index_span ring, pwg_index from, pwg_index to, index_list *out) {
    for (pwg_index i = index_find(ring, from); ring.at[i] != to; i = (i + 1) % ring.count)
        LIST_PUSH(*out, ring.at[i]);
    LIST_PUSH(*out, to);
    return PWG_OK;
}

/* The number of corners if the polygon is a triangle or a fair quadrilateral, or else 0. */
static int find_corners(const vec3 *p, index_span ring, pwg_index corners[4]) {
    int count = 0;
    for (pwg_index i = 0; i < ring.count; i++) {
        const vec3 a = p[ring.at[(i > 0 ? i : ring.count) - 1]], b = p[ring.at[i]];
        const vec3 c = p[loop_next(ring, i)];
        if (edge_distance(a, c, b) <= ALIGNED * fmin(vec3_distance(a, b), vec3_distance(b, c)))
            continue;
        if (count == 4)
            return 0;
        corners[count++] = ring.at[i];
    }
    double least = INFINITY, most = 0;
    for (int i = 0; i < count; i++) {
        const pwg_index ear[] = {corners[i], corners[(i + 1) % count], corners[(i + 2) % count]};
        const double area = polygon_area_vector(p, (index_span){ear, 3}).at[2];
        least = fmin(least, area);
        most = fmax(most, area);
    }
    return least > LEAST_TAPER * most ? count : 0;
}

static pwg_status find_middle(refinement *work, index_span ring, pwg_index from, pwg_index to,
                              pwg_index *middle) {
    const vec3 *p = work->points->at, side = vec3_sub(p[to], p[from]);
    pwg_index i = index_find(ring, from);
    double before = 0, after = 0; /* shares of the side at the ends of edge i */
    for (;; i = (i + 1) % ring.count, before = after) {
        after = vec3_dot(vec3_sub(p[loop_next(ring, i)], p[from]), side) / vec3_dot(side, side);
        if (after >= 0.5)
            break;
    }
    *middle = 0.5 - before < after - 0.5 ? ring.at[i] : loop_next(ring, i);
    if (fmin(0.5 - before, after - 0.5) <= NEAR_MIDDLE)
        return PWG_OK;
    *middle = work->points->count;
    return refinement_split_edge(work, ring.at[i], loop_next(ring, i),
                                 (0.5 - before) / (after - before));
}

static pwg_status split_at_middles(refinement *work, index_span ring, index_span corners,
                                   index_list *list) {
    pwg_index at[4];
    const index_span middles = {at, corners.count};
    for (int i = 0; i < corners.count; i++)
        PWG_TRY(find_middle(work, ring, corners.at[i], loop_next(corners, i), &at[i]));
    PWG_TRY(load_ring(work, ring, list, &ring));
    if (corners.count == 4) {
        const vec3 centre = points_mean(work->points->at, middles);
        LIST_PUSH(*work->points, centre);
    }
    for (int i = 0; i < corners.count; i++) {
        PWG_TRY(add_stretch(ring, at[(i > 0 ? i : corners.count) - 1], at[i], &work->cells.items));
        if (corners.count == 4)
            LIST_PUSH(work->cells.items, work->points->count - 1);
        PWG_TRY(jagged_end_row(&work->cells));
    }
    return corners.count == 3 ? jagged_add_row(&work->cells, middles) : PWG_OK;
}

static pwg_status halve(refinement *work, index_span loop, int times, index_list *list) {
    if (times == 0)
        return jagged_add_row(&work->cells, loop);
    index_span ring;
    chord_end best[2];
    pwg_index ends[2];
    PWG_TRY(load_ring(work, loop, list, &ring));
    PWG_TRY(chord_choose(work->points->at, ring, &work->scratch, best));
    for (int e = 0; e < 2; e++) {
        const pwg_index i = best[e].position;
        ends[e] = best[e].halfway ? work->points->count : ring.at[i];
        if (best[e].halfway)
            PWG_TRY(refinement_split_edge(work, ring.at[i], loop_next(ring, i), 0.5));
    }
    PWG_TRY(load_ring(work, ring, list, &ring));
    for (int e = 0; e < 2; e++) {
        pwg_index *half = NULL;
        ARENA_NEW(&work->scratch, half, ring.count);
        list->count = 0;
        PWG_TRY(add_stretch(ring, ends[e], ends[!e], list));
        for (pwg_index i = 0; i < list->count; i++)
            half[i] = list->at[i];
        PWG_TRY(halve(work, (index_span){half, list->count}, times - 1, list));
    }
    return PWG_OK;
}

static pwg_status split(refinement *work, index_span loop, index_list *list) {
    index_span ring;
    pwg_index corners[4];
    PWG_TRY(load_ring(work, loop, list, &ring));
    const int count = find_corners(work->points->at, ring, corners);
    return count >= 3 ? split_at_middles(work, ring, (index_span){corners, count}, list)
                      : halve(work, ring, 2, list);
}

pwg_status refine_polygon(refinement *work, index_span loop) {
    index_list list = {0};
    const pwg_status status = split(work, loop, &list);
    free(list.at);
    return status;
}
