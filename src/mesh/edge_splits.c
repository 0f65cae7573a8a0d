#include "mesh/edge_splits.h"
#include "mesh/polygon.h"

/* An empty slot has high = 0. */
typedef struct edge_split {
    pwg_index low, high, middle;
} edge_split;

static edge_split *find_slot(const edge_splits *splits, pwg_index a, pwg_index b) {
    const pwg_index low = MIN(a, b), high = MAX(a, b);
    const uint64_t mixer = 0x9E3779B97F4A7C15U;
    for (size_t at = ((uint64_t)low * mixer + (uint64_t)high) * mixer >> 32;; at++) {
        edge_split *slot = &splits->slots[at & splits->mask];
        if (slot->high == 0 || (slot->low == low && slot->high == high))
            return slot;
    }
}

static pwg_index middle_of(const edge_splits *splits, pwg_index a, pwg_index b) {
    const edge_split *slot = splits->slots ? find_slot(splits, a, b) : NULL;
    return slot && slot->high > 0 ? slot->middle : -1;
}

bool edge_splits_has(const edge_splits *splits, pwg_index a, pwg_index b) {
    return middle_of(splits, a, b) >= 0;
}

static pwg_status make_room(edge_splits *splits) {
    if (2 * (size_t)splits->count < splits->mask)
        return PWG_OK;
    edge_splits larger = {NULL, 4 * splits->mask + 3, splits->count};
    PWG_NEW(larger.slots, larger.mask + 1);
    for (size_t i = 0; splits->slots && i <= splits->mask; i++)
        if (splits->slots[i].high > 0)
            *find_slot(&larger, splits->slots[i].low, splits->slots[i].high) = splits->slots[i];
    free(splits->slots);
    *splits = larger;
    return PWG_OK;
}

pwg_status edge_splits_add(edge_splits *splits, const vec3 *points, pwg_index a, pwg_index b,
                           pwg_index vertex) {
    const vec3 along = vec3_sub(points[b], points[a]);
    for (pwg_index middle = 0, depth = 0; (middle = middle_of(splits, a, b)) >= 0; depth++) {
        if (middle == vertex)
            return PWG_OK;
        PWG_CHECK(depth < MAX_LOOP_SIZE, PWG_ERR_MESH,
                  "a polygon is limited to %d vertices, and more lie on one edge at %s",
                  MAX_LOOP_SIZE, vec3_format(points[vertex], 3).text);
        *(vec3_dot(vec3_sub(points[vertex], points[middle]), along) < 0 ? &b : &a) = middle;
    }
    PWG_TRY(make_room(splits));
    *find_slot(splits, a, b) = (edge_split){MIN(a, b), MAX(a, b), vertex};
    splits->count++;
    return PWG_OK;
}

pwg_status edge_splits_walk(const edge_splits *splits, pwg_index a, pwg_index b, index_list *out) {
    for (pwg_index middle = 0; (middle = middle_of(splits, a, b)) >= 0; a = middle)
        PWG_TRY(edge_splits_walk(splits, a, middle, out));
    LIST_PUSH(*out, a);
    return PWG_OK;
}

pwg_status edge_splits_loop(const edge_splits *splits, index_span loop, index_list *out) {
    for (pwg_index i = 0; i < loop.count; i++)
        PWG_TRY(edge_splits_walk(splits, loop.at[i], loop_next(loop, i), out));
    return PWG_OK;
}

static pwg_status mark_pieces(const edge_splits *splits, const char *name, index_span face,
                              index_list *path, mesh_draft *split) {
    path->count = 0;
    if (split->dim == 3 || face.count != 2) {
        PWG_TRY(edge_splits_loop(splits, face, path));
        return draft_mark_face(split, name, (index_span){path->at, path->count});
    }
    PWG_TRY(edge_splits_walk(splits, face.at[0], face.at[1], path));
    LIST_PUSH(*path, face.at[1]);
    for (pwg_index i = 0; i + 1 < path->count; i++)
        PWG_TRY(draft_mark_face(split, name, (index_span){path->at + i, 2}));
    return PWG_OK;
}

static pwg_status split_loops(const mesh_draft *draft, const edge_splits *splits, index_list *path,
                              mesh_draft *split) {
    for (pwg_index i = 0; i < jagged_count(&draft->loops); i++) {
        PWG_TRY(edge_splits_loop(splits, jagged_row(&draft->loops, i), &split->loops.items));
        PWG_TRY(jagged_end_row(&split->loops));
    }
    for (pwg_index b = 0; b < draft->boundaries.count; b++) {
        const mesh_group *group = &draft->boundaries.at[b];
        for (pwg_index i = 0; i < group->members.count; i++)
            PWG_TRY(mark_pieces(splits, group->name,
                                jagged_row(&draft->marked_faces, group->members.at[i]), path,
                                split));
    }
    return PWG_OK;
}

pwg_status draft_split_edges(mesh_draft *draft, const edge_splits *splits) {
    mesh_draft split = {.dim = draft->dim};
    index_list path = {0};
    const pwg_status status = split_loops(draft, splits, &path, &split);
    if (status == PWG_OK)
        draft_swap_loops(draft, &split);
    free(path.at);
    draft_free(&split);
    return status;
}
