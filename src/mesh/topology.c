/* Glues the cells: two of them are neighbours where they list the same loop of vertices. All
 * threads find the first side with each loop, and the faces are numbered in the order of those. */
#include "base/parallel.h"
#include "base/progress.h"
#include "mesh/build.h"
#include "mesh/sides.h"

enum { HOME_TRIES = 4, GRAIN = 8192 };

/* A hash table of sides, with open addressing. */
typedef struct face_table {
    pwg_mesh *mesh;
    side_list sides;
    _Atomic pwg_index *slots; /* the first side with a loop + 1, or 0 */
    size_t mask, home_size;   /* one less than a power of two, and a power of two */
    uint32_t *slot_of_side;
    jagged marks;
    arena scratch;
} face_table;

static bool same_face(const canonical_loop *a, const canonical_loop *b) {
    bool same = a->loop.count == b->loop.count;
    for (pwg_index i = 0; same && i < a->loop.count; i++)
        same = canonical_vertex(a, i) == canonical_vertex(b, i);
    return same;
}

/* The slot that holds this face, or else an empty one, which `claim` takes unless it is 0. The
 * first few tries are in a stretch that the lowest vertex picks, which in a mesh numbered in order
 * is in the cache. */
static size_t find_slot(const face_table *table, index_span loop, pwg_index claim) {
    const canonical_loop wanted = canonical(loop);
    uint64_t hash = 0;
    for (pwg_index i = 0; i < loop.count; i++)
        hash = (hash + (uint64_t)canonical_vertex(&wanted, i)) * 0x9E3779B97F4A7C15U;
    const size_t home = (size_t)canonical_vertex(&wanted, 0) * table->home_size;
    for (size_t tries = 0, scattered = hash >> 32;; tries++, scattered++) {
        const size_t at =
            (tries < HOME_TRIES ? home + (scattered & (table->home_size - 1)) : scattered) &
            table->mask;
        pwg_index holder = table->slots[at];
        if (holder == 0 && atomic_compare_exchange_strong(&table->slots[at], &holder, claim))
            return at;
        const canonical_loop held = canonical(jagged_row(table->sides.loops, holder - 1));
        if (same_face(&held, &wanted))
            return at;
    }
}

static double enter_sides(void *context, pwg_index begin, pwg_index end) {
    const face_table *table = context;
    for (pwg_index side = begin; side < end; side++) {
        const size_t at = find_slot(table, jagged_row(table->sides.loops, side), side + 1);
        pwg_index holder = table->slots[at];
        while (holder > side + 1 &&
               !atomic_compare_exchange_weak(&table->slots[at], &holder, side + 1))
            continue;
        table->slot_of_side[side] = (uint32_t)at;
    }
    return 0;
}

static pwg_status join_second_cell(pwg_mesh *mesh, pwg_index face, index_span loop,
                                   pwg_index cell) {
    const canonical_loop seen = canonical(loop);
    pwg_index *cells = mesh->sides.at[face].cell;
    PWG_CHECK(cells[1] == NO_CELL, PWG_ERR_MESH,
              "its face at vertex %d already lies between cells %d and %d",
              canonical_vertex(&seen, 0) + 1, cells[0] + 1, cells[1] + 1);
    PWG_CHECK(cells[0] != cell, PWG_ERR_MESH, "it lists its face at vertex %d twice",
              canonical_vertex(&seen, 0) + 1);
    PWG_CHECK(canonical(jagged_row(&mesh->face_vertices, face)).reversed != seen.reversed,
              PWG_ERR_MESH, "it overlaps its neighbour, cell %d: the mesh is folded", cells[0] + 1);
    cells[1] = cell;
    return PWG_OK;
}

/* The sides are the items of `cell_faces`. */
static pwg_status add_cell(const face_table *table, pwg_index cell, index_list *row_of_face) {
    pwg_mesh *mesh = table->mesh;
    index_list *faces = &mesh->cell_faces.items;
    for (pwg_index side = faces->count; side < table->sides.cell_ends[cell]; side++) {
        const index_span loop = jagged_row(table->sides.loops, side);
        const pwg_index first = table->slots[table->slot_of_side[side]] - 1;
        faces->at[faces->count++] = first < side ? faces->at[first] : mesh->face_count++;
        if (first < side) {
            PWG_TRY(join_second_cell(mesh, faces->at[first], loop, cell));
            continue;
        }
        PWG_TRY(jagged_add_row(&mesh->face_vertices, loop));
        LIST_PUSH(mesh->sides, (face_sides){{cell, NO_CELL}});
        if (loop.count > 2)
            LIST_PUSH(*row_of_face, table->sides.rows.at ? table->sides.rows.at[side] : side);
    }
    return jagged_end_row(&mesh->cell_faces);
}

static pwg_status name_boundary(face_table *table, const mesh_draft *draft, pwg_index boundary) {
    const mesh_group *marks = &draft->boundaries.at[boundary];
    pwg_mesh *mesh = table->mesh;
    mesh_group *group = NULL;
    PWG_TRY(groups_open(&mesh->boundaries, marks->name, &group));
    table->marks.ends.count = table->marks.items.count = 0;
    for (pwg_index i = 0; i < marks->members.count; i++) {
        const index_span loop = jagged_row(&draft->marked_faces, marks->members.at[i]);
        if (loop.count >= draft->dim)
            PWG_TRY(sides_add_flat(draft->points.at, loop, &table->scratch, &table->marks));
    }
    for (pwg_index i = 0; i < jagged_count(&table->marks); i++) {
        const pwg_index side = table->slots[find_slot(table, jagged_row(&table->marks, i), 0)] - 1;
        if (side >= 0 && mesh_on_boundary(mesh, mesh->cell_faces.items.at[side]))
            LIST_PUSH(group->members, mesh->cell_faces.items.at[side]);
    }
    return PWG_OK;
}

/* Lists that grow by doubling would touch twice the memory. Most faces have two sides. */
static pwg_status reserve_faces(const face_table *table, pwg_index side_count) {
    pwg_mesh *mesh = table->mesh;
    const pwg_size corners = table->sides.loops->items.count;
    LIST_RESERVE(mesh->cell_faces.items, side_count);
    LIST_RESERVE(mesh->sides, side_count / 2 + side_count / 16);
    LIST_RESERVE(mesh->face_vertices.ends, mesh->sides.capacity);
    LIST_RESERVE(mesh->face_vertices.items, corners / 2 + corners / 16);
    return PWG_OK;
}

static pwg_status connect(face_table *table, const mesh_draft *draft, index_list *row_of_face) {
    PWG_TRY(sides_create(draft, &table->sides));
    const pwg_index count = jagged_count(table->sides.loops);
    while (table->mask < (size_t)count + (size_t)count / 4)
        table->mask = 2 * table->mask + 1;
    for (table->home_size = 1; 2 * table->home_size * (size_t)draft->points.count <= table->mask;)
        table->home_size *= 2;
    PWG_NEW(table->slots, table->mask + 1);
    PWG_NEW(table->slot_of_side, count);
    PWG_TRY(reserve_faces(table, count));
    parallel_sum(count, GRAIN, enter_sides, table);
    for (pwg_index cell = 0; cell < draft->cell_ends.count; cell++) {
        PWG_TRY(progress_item(cell, draft->cell_ends.count));
        PWG_TRY_AT(add_cell(table, cell, row_of_face), "cell %d", cell + 1);
    }
    for (pwg_index b = 0; b < draft->boundaries.count; b++)
        PWG_TRY_AT(name_boundary(table, draft, b), "boundary '%s'", draft->boundaries.at[b].name);
    groups_tidy(&table->mesh->boundaries);
    return PWG_OK;
}

pwg_status mesh_connect(const mesh_draft *draft, pwg_mesh *mesh, index_list *row_of_face) {
    face_table table = {.mesh = mesh};
    jagged_free(&mesh->face_vertices);
    jagged_free(&mesh->cell_faces);
    groups_free(&mesh->boundaries);
    mesh->face_count = mesh->sides.count = row_of_face->count = 0;
    const pwg_status status = connect(&table, draft, row_of_face);
    sides_free(&table.sides);
    free((void *)table.slots);
    free(table.slot_of_side);
    jagged_free(&table.marks);
    arena_free(&table.scratch);
    return status;
}
