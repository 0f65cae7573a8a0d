/* Orients each cell by itself, so that the input's orientation never matters. */
#include "base/parallel.h"
#include "mesh/build.h"
#include "mesh/polygon.h"

/* An edge of one face of a polyhedron. */
typedef struct half_edge {
    pwg_index low, high, face;
    bool ascends;
} half_edge;

/* Faces in sets of agreed orientation: `flipped` tells whether a face disagrees with its parent. */
typedef struct face_link {
    pwg_index parent;
    bool flipped;
} face_link;

static void reverse_loop(mesh_draft *draft, pwg_index loop) {
    pwg_index *vertices = draft->loops.items.at + jagged_start(&draft->loops, loop);
    index_reverse(vertices + 1, jagged_row(&draft->loops, loop).count - 1);
}

static int compare_edges(const void *left, const void *right) {
    const half_edge *a = left, *b = right;
    if (a->low != b->low)
        return a->low < b->low ? -1 : 1;
    return (a->high > b->high) - (a->high < b->high);
}

static void list_edges(const mesh_draft *draft, pwg_index first, pwg_index faces,
                       half_edge *edges) {
    for (pwg_index f = 0; f < faces; f++) {
        const index_span loop = jagged_row(&draft->loops, first + f);
        for (pwg_index i = 0; i < loop.count; i++) {
            const pwg_index a = loop.at[i], b = loop.at[(i + 1) % loop.count];
            *edges++ = (half_edge){MIN(a, b), MAX(a, b), f, a < b};
        }
    }
}

static face_link find_root(const face_link *links, pwg_index face) {
    bool flipped = false;
    for (; links[face].parent != face; face = links[face].parent)
        flipped ^= links[face].flipped;
    return (face_link){face, flipped};
}

/* Two faces agree when they run along their common edge in opposite directions. */
static pwg_status link_faces(const half_edge *edges, pwg_index count, face_link *links) {
    for (pwg_index i = 0; i < count; i += 2) {
        const half_edge *edge = &edges[i];
        PWG_CHECK(i + 1 < count && compare_edges(edge, edge + 1) == 0, PWG_ERR_MESH,
                  "it does not close at the edge from vertex %d to vertex %d", edge->low + 1,
                  edge->high + 1);
        PWG_CHECK(i + 2 == count || compare_edges(edge, edge + 2) != 0, PWG_ERR_MESH,
                  "more than two of its faces meet at the edge from vertex %d to vertex %d",
                  edge->low + 1, edge->high + 1);
        const face_link a = find_root(links, edge[0].face), b = find_root(links, edge[1].face);
        const bool disagree = (a.flipped != b.flipped) != (edge[0].ascends == edge[1].ascends);
        PWG_CHECK(a.parent != b.parent || !disagree, PWG_ERR_MESH, "its surface is one-sided");
        links[MAX(a.parent, b.parent)] = (face_link){MIN(a.parent, b.parent), disagree};
    }
    return PWG_OK;
}

static pwg_status turn_outward(mesh_draft *draft, pwg_index first, pwg_index faces,
                               const face_link *links) {
    const vec3 *points = draft->points.at;
    const vec3 anchor = points[jagged_row(&draft->loops, first).at[0]];
    double volume = 0, uncertainty = 0;
    for (pwg_index f = 0; f < faces; f++) {
        const index_span loop = jagged_row(&draft->loops, first + f);
        const face_link root = find_root(links, f);
        PWG_CHECK(root.parent == 0, PWG_ERR_MESH, "its faces form more than one surface");
        const vec3 area = polygon_area_vector(points, loop);
        const vec3 centre = vec3_sub(points_mean(points, loop), anchor);
        volume += (root.flipped ? -1 : 1) * vec3_dot(area, centre) / 3;
        uncertainty += vec3_norm(area) * points_resolution(points, loop);
    }
    PWG_CHECK(fabs(volume) > uncertainty, PWG_ERR_MESH, "it has zero volume");
    for (pwg_index f = 0; f < faces; f++)
        if (find_root(links, f).flipped != (volume < 0))
            reverse_loop(draft, first + f);
    return PWG_OK;
}

static pwg_status orient_polyhedron(mesh_draft *draft, pwg_index cell, arena *scratch) {
    const pwg_index first = draft_first_loop(draft, cell), end = draft->cell_ends.at[cell];
    const pwg_index count = jagged_start(&draft->loops, end) - jagged_start(&draft->loops, first);
    half_edge *edges = NULL;
    face_link *links = NULL;
    ARENA_NEW(scratch, edges, count);
    ARENA_NEW(scratch, links, end - first);
    for (pwg_index f = 0; f < end - first; f++)
        links[f].parent = f;
    list_edges(draft, first, end - first, edges);
    qsort(edges, (size_t)count, sizeof *edges, compare_edges);
    PWG_TRY(link_faces(edges, count, links));
    return turn_outward(draft, first, end - first, links);
}

static pwg_status orient_cell(void *context, pwg_index cell, arena *scratch) {
    mesh_draft *draft = context;
    if (draft->dim == 3)
        PWG_TRY_AT(orient_polyhedron(draft, cell, scratch), "cell %d", cell + 1);
    else if (polygon_area_vector(draft->points.at, jagged_row(&draft->loops, cell)).at[2] < 0)
        reverse_loop(draft, cell);
    return PWG_OK;
}

pwg_status draft_orient(mesh_draft *draft) {
    return parallel_for(draft->cell_ends.count, 1024, orient_cell, draft);
}
