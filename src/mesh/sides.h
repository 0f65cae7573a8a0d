/* The flat sides of a draft's cells, cell by cell: the steps before they are glued into faces. */
#ifndef PWG_MESH_SIDES_H
#define PWG_MESH_SIDES_H

#include "mesh/draft.h"

/* A loop read from its lowest vertex toward the lower neighbour, as both of its cells see it. */
typedef struct canonical_loop {
    index_span loop;
    pwg_index first;
    bool reversed;
} canonical_loop;

static inline canonical_loop canonical(index_span loop) {
    pwg_index first = 0;
    for (pwg_index i = 1; i < loop.count; i++)
        if (loop.at[i] < loop.at[first])
            first = i;
    if (loop.count == 2)
        return (canonical_loop){loop, first, first == 1};
    const pwg_index next = loop.at[first + 1 < loop.count ? first + 1 : 0];
    return (canonical_loop){loop, first, loop.at[(first ? first : loop.count) - 1] < next};
}

static inline pwg_index canonical_vertex(const canonical_loop *view, pwg_index i) {
    const pwg_index at = view->first + (view->reversed ? view->loop.count - i : i);
    return view->loop.at[at < view->loop.count ? at : at - view->loop.count];
}

typedef struct side_list {
    const jagged *loops;        /* the draft's own, or else `made` */
    const pwg_index *cell_ends; /* cell c has the sides before cell_ends[c] */
    jagged made;                /* edges, or the loops with warped ones cut into triangles */
    index_list made_ends, rows; /* for those: `cell_ends`, and the draft's loop of each side */
} side_list;

/* On failure too, the caller frees `sides`, which must stay where it is. */
pwg_status sides_create(const mesh_draft *draft, side_list *sides);
void sides_free(side_list *sides);

/* Adds a row for the loop, or one for each of its triangles if it is warped. */
pwg_status sides_add_flat(const vec3 *points, index_span loop, arena *scratch, jagged *rows);

#endif
