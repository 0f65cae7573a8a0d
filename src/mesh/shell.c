#include "mesh/shell.h"
#include "mesh/polygon.h"
#include "mesh/sets.h"

enum { FEW_EDGES = 48 };

static int compare_edges(const void *left, const void *right) {
    const half_edge *a = left, *b = right;
    if (a->low != b->low)
        return a->low < b->low ? -1 : 1;
    return (a->high > b->high) - (a->high < b->high);
}

/* Most cells have few edges, and then qsort's calls cost more than its comparisons save. */
static void sort_edges(half_edges edges) {
    if (edges.count > FEW_EDGES) {
        qsort(edges.at, (size_t)edges.count, sizeof *edges.at, compare_edges);
        return;
    }
    for (pwg_index i = 1; i < edges.count; i++) {
        const half_edge moving = edges.at[i];
        pwg_index j = i;
        for (; j > 0 && compare_edges(&edges.at[j - 1], &moving) > 0; j--)
            edges.at[j] = edges.at[j - 1];
        edges.at[j] = moving;
    }
}

pwg_index half_edges_run_end(half_edges edges, pwg_index begin) {
    pwg_index end = begin + 1;
    while (end < edges.count && compare_edges(&edges.at[begin], &edges.at[end]) == 0)
        end++;
    return end;
}

/* The direction from the edge into its face, whichever way the face is turned. */
static vec3 into_face(const shell *faces, const half_edge *edge, vec3 axis) {
    const vec3 area = polygon_area_vector(faces->points, shell_face(faces, edge->face));
    return vec3_scale(edge->ascends ? 1 : -1, vec3_unit(vec3_cross(area, axis)));
}

static double angle_about(const shell *faces, const half_edge *zero, const half_edge *edge) {
    const vec3 axis = vec3_unit(vec3_sub(faces->points[edge->high], faces->points[edge->low]));
    const vec3 from = into_face(faces, zero, axis), to = into_face(faces, edge, axis);
    return atan2(vec3_dot(axis, vec3_cross(from, to)), vec3_dot(from, to));
}

static void sort_about_edge(const shell *faces, half_edge *run, pwg_index count) {
    const half_edge zero = run[0];
    for (pwg_index i = 1; i < count; i++) {
        const half_edge moving = run[i];
        const double angle = angle_about(faces, &zero, &moving);
        pwg_index j = i;
        for (; j > 0 && angle_about(faces, &zero, &run[j - 1]) > angle; j--)
            run[j] = run[j - 1];
        run[j] = moving;
    }
}

pwg_status shell_list_edges(const shell *faces, arena *scratch, half_edges *edges) {
    edges->count = jagged_start(faces->loops, faces->first + faces->count) -
                   jagged_start(faces->loops, faces->first);
    ARENA_NEW(scratch, edges->at, edges->count);
    half_edge *next = edges->at;
    for (pwg_index f = 0; f < faces->count; f++) {
        const index_span loop = shell_face(faces, f);
        for (pwg_index i = 0; i < loop.count; i++) {
            const pwg_index a = loop.at[i], b = loop_next(loop, i);
            *next++ = (half_edge){MIN(a, b), MAX(a, b), f, a < b};
        }
    }
    sort_edges(*edges);
    for (pwg_index begin = 0, end = 0; begin < edges->count; begin = end) {
        end = half_edges_run_end(*edges, begin);
        if (end - begin > 2)
            sort_about_edge(faces, edges->at + begin, end - begin);
    }
    return PWG_OK;
}

/* The inside lies counter-clockwise from each face that runs down the edge, up to the next face. */
pwg_status shell_find_surfaces(const shell *faces, arena *scratch, pwg_index **surface_of_face,
                               pwg_index *count) {
    half_edges edges;
    PWG_TRY(shell_list_edges(faces, scratch, &edges));
    PWG_TRY(sets_new(faces->count, scratch, surface_of_face));
    for (pwg_index begin = 0, end = 0; begin < edges.count; begin = end) {
        end = half_edges_run_end(edges, begin);
        for (pwg_index i = begin; i < end; i++)
            if (!edges.at[i].ascends)
                sets_join(*surface_of_face, edges.at[i].face,
                          edges.at[i + 1 < end ? i + 1 : begin].face);
    }
    *count = sets_number(*surface_of_face, faces->count);
    return PWG_OK;
}
