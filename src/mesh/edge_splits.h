/* Vertices put on edges. Every loop that has the edge gains them, so the cells stay matched. */
#ifndef PWG_MESH_EDGE_SPLITS_H
#define PWG_MESH_EDGE_SPLITS_H

#include "mesh/draft.h"

/* A hash table from an edge to the vertex that splits it; each half may be split again. All zero
 * is empty, and free(slots) is all its clean-up. */
typedef struct edge_splits {
    struct edge_split *slots;
    size_t mask;
    pwg_index count;
} edge_splits;

/* Puts `vertex`, which lies between a and b, on the piece of that edge where it belongs. */
pwg_status edge_splits_add(edge_splits *splits, const vec3 *points, pwg_index a, pwg_index b,
                           pwg_index vertex);

bool edge_splits_has(const edge_splits *splits, pwg_index a, pwg_index b);

/* Appends a, and the vertices between a and b in order. */
pwg_status edge_splits_walk(const edge_splits *splits, pwg_index a, pwg_index b, index_list *out);

/* Appends the loop with all the vertices on its edges. */
pwg_status edge_splits_loop(const edge_splits *splits, index_span loop, index_list *out);

/* Puts the vertices into the draft's cells and marked faces. */
pwg_status draft_split_edges(mesh_draft *draft, const edge_splits *splits);

#endif
