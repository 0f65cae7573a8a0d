/* Glues the cells: two of them are neighbours where they list the same loop of vertices. */
#include "base/progress.h"
#include "mesh/build.h"
#include "mesh/polygon.h"

enum { HOME_TRIES = 4 };

/* A loop read from its lowest vertex toward the lower neighbour, as both of its cells see it. */
typedef struct canonical_loop {
    index_span loop;
    pwg_index first;
    bool reversed;
} canonical_loop;

/* A hash table of faces, with open addressing. */
typedef struct face_table {
    pwg_mesh *mesh;
    const vec3 *points;
    index_list *row_of_face;
    pwg_index *slots;       /* face + 1, or 0 */
    size_t mask, home_size; /* one less than a power of two, and a power of two */
    arena scratch;
} face_table;

typedef pwg_status (*face_visitor)(face_table *table, index_span loop, pwg_index owner);

static canonical_loop canonical(index_span loop) {
    pwg_index first = 0;
    for (pwg_index i = 1; i < loop.count; i++)
        if (loop.at[i] < loop.at[first])
            first = i;
    if (loop.count == 2)
        return (canonical_loop){loop, first, first == 1};
    const pwg_index next = loop.at[first + 1 < loop.count ? first + 1 : 0];
    return (canonical_loop){loop, first, loop.at[(first ? first : loop.count) - 1] < next};
}

static pwg_index canonical_vertex(const canonical_loop *view, pwg_index i) {
    const pwg_index at = view->first + (view->reversed ? view->loop.count - i : i);
    return view->loop.at[at < view->loop.count ? at : at - view->loop.count];
}

static bool same_face(const canonical_loop *a, const canonical_loop *b) {
    bool same = a->loop.count == b->loop.count;
    for (pwg_index i = 0; same && i < a->loop.count; i++)
        same = canonical_vertex(a, i) == canonical_vertex(b, i);
    return same;
}

/* The slot that holds this face, or the empty one where it belongs. The first few tries are in a
 * stretch that the lowest vertex picks, which in a mesh numbered in order is in the cache. */
static pwg_index *find_slot(const face_table *table, const canonical_loop *wanted) {
    uint64_t hash = 0;
    for (pwg_index i = 0; i < wanted->loop.count; i++)
        hash = (hash + (uint64_t)canonical_vertex(wanted, i)) * 0x9E3779B97F4A7C15U;
    const size_t home = (size_t)canonical_vertex(wanted, 0) * table->home_size;
    for (size_t tries = 0, scattered = hash >> 32;; tries++, scattered++) {
        const size_t at =
            tries < HOME_TRIES ? home + (scattered & (table->home_size - 1)) : scattered;
        pwg_index *slot = &table->slots[at & table->mask];
        if (*slot == 0)
            return slot;
        const canonical_loop held = canonical(jagged_row(&table->mesh->face_vertices, *slot - 1));
        if (same_face(&held, wanted))
            return slot;
    }
}

static pwg_status join_second_cell(pwg_mesh *mesh, pwg_index face, const canonical_loop *seen,
                                   pwg_index cell) {
    pwg_index *cells = mesh->sides.at[face].cell;
    PWG_CHECK(cells[1] == NO_CELL, PWG_ERR_MESH,
              "its face at vertex %d already lies between cells %d and %d",
              canonical_vertex(seen, 0) + 1, cells[0] + 1, cells[1] + 1);
    PWG_CHECK(cells[0] != cell, PWG_ERR_MESH, "it lists its face at vertex %d twice",
              canonical_vertex(seen, 0) + 1);
    PWG_CHECK(canonical(jagged_row(&mesh->face_vertices, face)).reversed != seen->reversed,
              PWG_ERR_MESH, "it overlaps its neighbour, cell %d: the mesh is folded", cells[0] + 1);
    cells[1] = cell;
    return PWG_OK;
}

static pwg_status add_face(face_table *table, index_span loop, pwg_index cell) {
    pwg_mesh *mesh = table->mesh;
    const canonical_loop seen = canonical(loop);
    pwg_index *slot = find_slot(table, &seen);
    if (*slot) {
        PWG_TRY(join_second_cell(mesh, *slot - 1, &seen, cell));
    } else {
        PWG_TRY(jagged_add_row(&mesh->face_vertices, loop));
        LIST_PUSH(mesh->sides, (face_sides){{cell, NO_CELL}});
        *slot = ++mesh->face_count;
    }
    LIST_PUSH(mesh->cell_faces.items, *slot - 1);
    return PWG_OK;
}

static pwg_status name_face(face_table *table, index_span loop, pwg_index boundary) {
    const canonical_loop seen = canonical(loop);
    const pwg_index face = *find_slot(table, &seen) - 1;
    if (face >= 0 && mesh_on_boundary(table->mesh, face))
        LIST_PUSH(table->mesh->boundaries.at[boundary].members, face);
    return PWG_OK;
}

/* Visits the loop, or its triangles if it is warped. Working on the canonical order gives every
 * cell and name that lists the face the same verdict and the same triangles. */
static pwg_status visit_flat_faces(face_table *table, index_span loop, face_visitor visit,
                                   pwg_index owner) {
    if (loop.count <= 3)
        return visit(table, loop, owner);
    const canonical_loop view = canonical(loop);
    const vec3 *points = table->points;
    pwg_index *vertices = NULL;
    simplex *triangles = NULL;
    arena_reset(&table->scratch);
    ARENA_NEW(&table->scratch, vertices, loop.count);
    for (pwg_index i = 0; i < loop.count; i++)
        vertices[i] = canonical_vertex(&view, i);
    const index_span ordered = {vertices, loop.count};
    if (polygon_is_flat(points, ordered))
        return visit(table, loop, owner);
    ARENA_NEW(&table->scratch, triangles, loop.count - 2);
    PWG_TRY(polygon_triangulate(points, ordered, &table->scratch, triangles));
    for (pwg_index t = 0; t < loop.count - 2; t++) {
        if (view.reversed)
            index_reverse(triangles[t].vertex, 3);
        PWG_TRY(visit(table, (index_span){triangles[t].vertex, 3}, owner));
    }
    return PWG_OK;
}

static pwg_status add_cell(face_table *table, const mesh_draft *draft, pwg_index cell) {
    for (pwg_index i = draft_first_loop(draft, cell); i < draft->cell_ends.at[cell]; i++) {
        const index_span loop = jagged_row(&draft->loops, i);
        if (draft->dim == 3)
            PWG_TRY(visit_flat_faces(table, loop, add_face, cell));
        while (draft->dim == 3 && table->row_of_face->count < table->mesh->face_count)
            LIST_PUSH(*table->row_of_face, i);
        for (pwg_index j = 0; draft->dim == 2 && j < loop.count; j++) {
            const pwg_index ends[2] = {loop.at[j], loop.at[j + 1 < loop.count ? j + 1 : 0]};
            PWG_TRY(add_face(table, (index_span){ends, 2}, cell));
        }
    }
    return jagged_end_row(&table->mesh->cell_faces);
}

static pwg_status name_boundary(face_table *table, const mesh_draft *draft, pwg_index boundary) {
    const mesh_group *marks = &draft->boundaries.at[boundary];
    mesh_group *group = NULL;
    PWG_TRY(groups_open(&table->mesh->boundaries, marks->name, &group));
    for (pwg_index i = 0; i < marks->members.count; i++) {
        const index_span loop = jagged_row(&draft->marked_faces, marks->members.at[i]);
        if (loop.count >= draft->dim)
            PWG_TRY(visit_flat_faces(table, loop, name_face, boundary));
    }
    return PWG_OK;
}

static pwg_status connect(face_table *table, const mesh_draft *draft) {
    const size_t most_faces = (size_t)draft->loops.items.count -
                              (draft->dim == 3 ? 2 * (size_t)jagged_count(&draft->loops) : 0);
    while (table->mask < most_faces + most_faces / 4)
        table->mask = 2 * table->mask + 1;
    for (table->home_size = 1; 2 * table->home_size * (size_t)draft->points.count <= table->mask;)
        table->home_size *= 2;
    PWG_NEW(table->slots, table->mask + 1);
    for (pwg_index cell = 0; cell < draft->cell_ends.count; cell++) {
        PWG_TRY(progress_item(cell, draft->cell_ends.count));
        PWG_TRY_AT(add_cell(table, draft, cell), "cell %d", cell + 1);
    }
    for (pwg_index b = 0; b < draft->boundaries.count; b++)
        PWG_TRY_AT(name_boundary(table, draft, b), "boundary '%s'", draft->boundaries.at[b].name);
    groups_tidy(&table->mesh->boundaries);
    return PWG_OK;
}

pwg_status mesh_connect(const mesh_draft *draft, pwg_mesh *mesh, index_list *row_of_face) {
    face_table table = {.mesh = mesh, .points = draft->points.at, .row_of_face = row_of_face};
    jagged_free(&mesh->face_vertices);
    jagged_free(&mesh->cell_faces);
    groups_free(&mesh->boundaries);
    mesh->face_count = mesh->sides.count = row_of_face->count = 0;
    const pwg_status status = connect(&table, draft);
    free(table.slots);
    arena_free(&table.scratch);
    return status;
}
