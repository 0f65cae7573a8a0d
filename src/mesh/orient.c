/* Orients each cell by itself, so that the input's orientation never matters. */
#include "base/parallel.h"
#include "mesh/build.h"
#include "mesh/polygon.h"

/* Faces in sets of agreed orientation: `flipped` tells whether a face disagrees with its parent. */
typedef struct face_link {
    pwg_index parent;
    bool flipped;
} face_link;

static void reverse_loop(mesh_draft *draft, pwg_index loop) {
    pwg_index *vertices = draft->loops.items.at + jagged_start(&draft->loops, loop);
    index_reverse(vertices + 1, jagged_row(&draft->loops, loop).count - 1);
}

static face_link find_root(const face_link *links, pwg_index face) {
    bool flipped = false;
    for (; links[face].parent != face; face = links[face].parent)
        flipped ^= links[face].flipped;
    return (face_link){face, flipped};
}

/* Faces that follow each other about an edge agree when they run along it in opposite directions.
 */
static pwg_status link_faces(const half_edge *run, pwg_index count, face_link *links) {
    PWG_CHECK(
        count % 2 == 0, PWG_ERR_MESH,
        "it does not close at the edge from vertex %d to vertex %d, which is in %d of its faces",
        run->low + 1, run->high + 1, count);
    for (const half_edge *edge = run; edge + 1 < run + count; edge++) {
        const face_link a = find_root(links, edge[0].face), b = find_root(links, edge[1].face);
        const bool disagree = (a.flipped != b.flipped) != (edge[0].ascends == edge[1].ascends);
        PWG_CHECK(a.parent != b.parent || !disagree, PWG_ERR_MESH,
                  "its surface is one-sided, or crosses itself");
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
    PWG_CHECK(fabs(volume) > uncertainty, PWG_ERR_MESH, "it has zero volume, or crosses itself");
    for (pwg_index f = 0; f < faces; f++)
        if (find_root(links, f).flipped != (volume < 0))
            reverse_loop(draft, first + f);
    return PWG_OK;
}

static pwg_status check_solid(const shell *faces, arena *scratch) {
    pwg_index *surface_of_face = NULL, count = 0;
    PWG_TRY(shell_find_surfaces(faces, scratch, &surface_of_face, &count));
    PWG_CHECK(count == 1, PWG_ERR_MESH, "it is %d solids that only touch along edges", count);
    return PWG_OK;
}

static pwg_status orient_polyhedron(mesh_draft *draft, pwg_index cell, arena *scratch) {
    const shell faces = draft_shell(draft, cell);
    half_edges edges;
    face_link *links = NULL;
    bool touches_itself = false;
    PWG_TRY(shell_list_edges(&faces, scratch, &edges));
    ARENA_NEW(scratch, links, faces.count);
    for (pwg_index f = 0; f < faces.count; f++)
        links[f].parent = f;
    for (pwg_index begin = 0, end = 0; begin < edges.count; begin = end) {
        end = half_edges_run_end(edges, begin);
        touches_itself |= end - begin > 2;
        PWG_TRY(link_faces(edges.at + begin, end - begin, links));
    }
    PWG_TRY(turn_outward(draft, faces.first, faces.count, links));
    return touches_itself ? check_solid(&faces, scratch) : PWG_OK;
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
