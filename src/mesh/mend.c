/* Closes polyhedra in which one face lists a vertex on an edge and the next face does not. */
#include "mesh/build.h"
#include "mesh/edge_splits.h"
#include "mesh/polygon.h"

/* Keeps the edges that an odd number of faces have. */
static void keep_open(half_edges *edges) {
    pwg_index kept = 0;
    for (pwg_index begin = 0, end = 0; begin < edges->count; begin = end) {
        end = half_edges_run_end(*edges, begin);
        if ((end - begin) % 2)
            edges->at[kept++] = edges->at[begin];
    }
    edges->count = kept;
}

/* Puts on an open edge those ends of another that lie on it. */
static pwg_status mend_edge(const shell *faces, const half_edge *edge, const half_edge *other,
                            edge_splits *splits) {
    const vec3 *p = faces->points, a = p[edge->low], b = p[edge->high];
    const pwg_index ends[] = {other->low, other->high};
    const double reach =
        COINCIDENT * MIN(vec3_distance(a, b), vec3_distance(p[ends[0]], p[ends[1]])) +
        points_resolution(p, (index_span){ends, 2});
    for (int i = 0; i < 2; i++)
        if (edge_holds(a, b, p[ends[i]], reach) &&
            index_find(shell_face(faces, edge->face), ends[i]) < 0)
            PWG_TRY(edge_splits_add(splits, p, edge->low, edge->high, ends[i]));
    return PWG_OK;
}

static pwg_status find_splits(const mesh_draft *draft, arena *scratch, edge_splits *splits) {
    for (pwg_index cell = 0; cell < draft->cell_ends.count; cell++) {
        const shell faces = draft_shell(draft, cell);
        half_edges open;
        arena_reset(scratch);
        PWG_TRY(shell_list_edges(&faces, scratch, &open));
        keep_open(&open);
        for (pwg_index i = 0; i < open.count; i++)
            for (pwg_index j = 0; j < open.count; j++)
                PWG_TRY(mend_edge(&faces, &open.at[i], &open.at[j], splits));
    }
    return PWG_OK;
}

pwg_status draft_mend_edges(mesh_draft *draft, bool *changed) {
    edge_splits splits = {0};
    arena scratch = {0};
    pwg_status status = find_splits(draft, &scratch, &splits);
    *changed = splits.count > 0;
    if (status == PWG_OK && *changed)
        status = draft_split_edges(draft, &splits);
    free(splits.slots);
    arena_free(&scratch);
    return status;
}
