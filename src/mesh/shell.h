/* The faces of one polyhedron as loops, and how they hang together. */
#ifndef PWG_MESH_SHELL_H
#define PWG_MESH_SHELL_H

#include "base/arena.h"
#include "base/jagged.h"
#include "base/vec3.h"

/* Face f is row first + f of `loops`. */
typedef struct shell {
    const vec3 *points;
    const jagged *loops;
    pwg_index first, count;
} shell;

static inline index_span shell_face(const shell *faces, pwg_index f) {
    return jagged_row(faces->loops, faces->first + f);
}

/* An edge of one face. */
typedef struct half_edge {
    pwg_index low, high, face;
    bool ascends;
} half_edge;

typedef struct half_edges {
    half_edge *at;
    pwg_index count;
} half_edges;

/* Sorted by their ends. More than two on an edge run counter-clockwise about it, from low to high.
 */
pwg_status shell_list_edges(const shell *faces, arena *scratch, half_edges *edges);

/* The position after the last half edge that has the ends of the one at `begin`. */
pwg_index half_edges_run_end(half_edges edges, pwg_index begin);

/* Of closed faces that are turned outward, numbers from 0 the surfaces that bound the inside.
 * Solids that only touch along edges have a surface each, and so has a cavity. */
pwg_status shell_find_surfaces(const shell *faces, arena *scratch, pwg_index **surface_of_face,
                               pwg_index *count);

#endif
