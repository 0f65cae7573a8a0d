/* Points that coincide: merged on request, and otherwise reported. */
#include "mesh/box_tree.h"
#include "mesh/build.h"
#include "mesh/polygon.h"

typedef struct twin_search {
    const vec3 *points;
    double *reach;   /* zero for a point that takes no part */
    pwg_index *twin; /* a coincident point of lower number, or the point itself */
} twin_search;

static pwg_status start_search(const vec3 *points, pwg_index count, arena *scratch,
                               twin_search *search) {
    search->points = points;
    ARENA_NEW(scratch, search->reach, count);
    ARENA_NEW(scratch, search->twin, count);
    for (pwg_index v = 0; v < count; v++)
        search->twin[v] = v;
    return PWG_OK;
}

static void take_part(twin_search *search, index_span loop) {
    for (pwg_index i = 0; i < loop.count; i++) {
        const pwg_index ends[2] = {loop.at[i], loop_next(loop, i)};
        const double length = vec3_distance(search->points[ends[0]], search->points[ends[1]]);
        const double resolution = points_resolution(search->points, (index_span){ends, 2});
        const double reach = COINCIDENT * length + resolution;
        for (int e = 0; e < 2 && length > resolution; e++)
            if (search->reach[ends[e]] == 0 || reach < search->reach[ends[e]])
                search->reach[ends[e]] = reach;
    }
}

static pwg_status note_twin(void *context, pwg_index v, pwg_index other) {
    const twin_search *search = context;
    const double distance = vec3_distance(search->points[v], search->points[other]);
    if (other < search->twin[v] && distance <= MIN(search->reach[v], search->reach[other]))
        search->twin[v] = other;
    return PWG_OK;
}

static pwg_status find_twins(twin_search *search, pwg_index point_count, arena *scratch) {
    tree_box *boxes = NULL;
    pwg_index count = 0;
    for (pwg_index v = 0; v < point_count; v++)
        count += search->reach[v] > 0;
    ARENA_NEW(scratch, boxes, count);
    for (pwg_index v = 0, i = 0; v < point_count; v++)
        if (search->reach[v] > 0)
            boxes[i++] = tree_box_around(search->points, (index_span){&v, 1}, search->reach[v], v);
    box_tree tree;
    PWG_TRY(box_tree_build(boxes, count, scratch, &tree));
    PWG_TRY(box_tree_pairs(&tree, note_twin, search));
    for (pwg_index v = 0; v < point_count; v++)
        search->twin[v] = search->twin[search->twin[v]];
    return PWG_OK;
}

static void rename_vertices(index_list *vertices, const pwg_index *twin) {
    for (pwg_index i = 0; i < vertices->count; i++)
        vertices->at[i] = twin[vertices->at[i]];
}

pwg_status draft_glue(mesh_draft *draft, arena *scratch) {
    twin_search search;
    PWG_TRY(start_search(draft->points.at, draft->points.count, scratch, &search));
    for (pwg_index i = 0; i < jagged_count(&draft->loops); i++)
        take_part(&search, jagged_row(&draft->loops, i));
    PWG_TRY(find_twins(&search, draft->points.count, scratch));
    rename_vertices(&draft->loops.items, search.twin);
    rename_vertices(&draft->marked_faces.items, search.twin);
    return PWG_OK;
}

static pwg_status warn(pwg_mesh *mesh, pwg_index twins, vec3 place, arena *scratch) {
    pwg_index *piece_of_cell = NULL, pieces = 0;
    ARENA_NEW(scratch, piece_of_cell, mesh->cell_count);
    PWG_TRY(mesh_find_pieces(mesh, piece_of_cell, &pieces));
    const point_text first = vec3_format(place, mesh->dim);
    const char *plural = twins > 1 ? "s" : "";
    if (pieces > 1)
        return mesh_warn(mesh,
                         "the mesh is in %d pieces and has %d coincident point%s, the first at %s; "
                         "the option glue = true joins the pieces there",
                         pieces, twins, plural, first.text);
    return mesh_warn(mesh,
                     "the mesh has %d coincident point%s, the first at %s, and is slit there; the "
                     "option glue = true closes the slit",
                     twins, plural, first.text);
}

static pwg_status find_boundary_twins(const pwg_mesh *mesh, const vec3 *points, arena *scratch,
                                      twin_search *search) {
    PWG_TRY(start_search(points, mesh->vertex_count, scratch, search));
    /* Inner faces count too: the edges across a thin layer keep its two sides apart. */
    for (pwg_index face = 0; face < mesh->face_count; face++) {
        if (!mesh_on_boundary(mesh, face))
            continue;
        const index_span faces = jagged_row(&mesh->cell_faces, mesh->sides.at[face].cell[0]);
        for (pwg_index f = 0; f < faces.count; f++)
            take_part(search, jagged_row(&mesh->face_vertices, faces.at[f]));
    }
    return find_twins(search, mesh->vertex_count, scratch);
}

pwg_status mesh_report_twins(pwg_mesh *mesh, const vec3 *former, arena *scratch) {
    twin_search now, before = {0};
    PWG_TRY(find_boundary_twins(mesh, mesh->points.at, scratch, &now));
    if (former)
        PWG_TRY(find_boundary_twins(mesh, former, scratch, &before));
    pwg_index twins = 0, first = 0;
    for (pwg_index v = 0; v < mesh->vertex_count; v++)
        if (now.twin[v] != v && (!former || before.twin[v] == v) && twins++ == 0)
            first = v;
    return twins > 0 ? warn(mesh, twins, mesh->points.at[first], scratch) : PWG_OK;
}
