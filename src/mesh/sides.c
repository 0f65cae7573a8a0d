/* A verdict on flatness and a cut work on the canonical order of a loop, so every cell and name
 * that lists a face gets the same triangles. */
#include "mesh/sides.h"
#include "base/parallel.h"
#include "base/progress.h"
#include "mesh/build.h"
#include "mesh/polygon.h"

enum { GRAIN = 4096 };

static pwg_status put_in_order(index_span loop, arena *scratch, index_span *ordered) {
    const canonical_loop view = canonical(loop);
    pwg_index *vertices = NULL;
    ARENA_NEW(scratch, vertices, loop.count);
    for (pwg_index i = 0; i < loop.count; i++)
        vertices[i] = canonical_vertex(&view, i);
    *ordered = (index_span){vertices, loop.count};
    return PWG_OK;
}

pwg_status sides_add_flat(const vec3 *points, index_span loop, arena *scratch, jagged *rows) {
    index_span ordered;
    simplex *triangles = NULL;
    arena_reset(scratch);
    PWG_TRY(put_in_order(loop, scratch, &ordered));
    if (polygon_is_flat(points, ordered))
        return jagged_add_row(rows, loop);
    ARENA_NEW(scratch, triangles, loop.count - 2);
    PWG_TRY(polygon_triangulate(points, ordered, scratch, triangles));
    for (pwg_index t = 0; t < loop.count - 2; t++) {
        if (canonical(loop).reversed)
            index_reverse(triangles[t].vertex, 3);
        PWG_TRY(jagged_add_row(rows, (index_span){triangles[t].vertex, 3}));
    }
    return PWG_OK;
}

typedef struct listing {
    const mesh_draft *draft;
    side_list *sides;
    atomic_bool any_warped;
} listing;

static double list_edges(void *context, pwg_index begin, pwg_index end) {
    const listing *work = context;
    const jagged *loops = &work->draft->loops, *edges = &work->sides->made;
    for (pwg_index cell = begin; cell < end; cell++)
        for (pwg_index first = jagged_start(loops, cell), i = first; i < loops->ends.at[cell];
             i++) {
            edges->items.at[2 * i] = loops->items.at[i];
            edges->items.at[2 * i + 1] =
                loops->items.at[i + 1 < loops->ends.at[cell] ? i + 1 : first];
            edges->ends.at[i] = 2 * i + 2;
        }
    return 0;
}

static pwg_status make_edges(listing *work) {
    const jagged *loops = &work->draft->loops;
    jagged *edges = &work->sides->made;
    LIST_RESERVE(edges->items, 2 * (pwg_size)loops->items.count);
    LIST_RESERVE(edges->ends, loops->items.count);
    edges->ends.count = loops->items.count;
    edges->items.count = 2 * loops->items.count;
    parallel_sum(jagged_count(loops), GRAIN, list_edges, work);
    work->sides->loops = edges;
    work->sides->cell_ends = loops->ends.at;
    return PWG_OK;
}

static pwg_status look_for_warp(void *context, pwg_index row, arena *scratch) {
    listing *work = context;
    index_span loop = jagged_row(&work->draft->loops, row);
    if (loop.count <= 3 || work->any_warped)
        return PWG_OK;
    PWG_TRY(put_in_order(loop, scratch, &loop));
    if (!polygon_is_flat(work->draft->points.at, loop))
        work->any_warped = true;
    return PWG_OK;
}

/* The new edges can pinch a cell in two, or pass through its other side. */
static pwg_status check_cut_cells(const mesh_draft *draft, const side_list *sides) {
    mesh_draft cut = {
        .dim = 3, .points = draft->points, .loops = sides->made, .cell_ends = sides->made_ends};
    const pwg_status status = draft_orient(&cut);
    PWG_CHECK(status != PWG_ERR_MESH, status, "%s, once its warped faces are cut into triangles",
              pwg_error_message());
    return status;
}

static pwg_status cut_warped(const mesh_draft *draft, arena *scratch, side_list *sides) {
    for (pwg_index cell = 0, row = 0; cell < draft->cell_ends.count; cell++) {
        PWG_TRY(progress_item(cell, draft->cell_ends.count));
        for (; row < draft->cell_ends.at[cell]; row++) {
            PWG_TRY_AT(sides_add_flat(draft->points.at, jagged_row(&draft->loops, row), scratch,
                                      &sides->made),
                       "cell %d", cell + 1);
            while (sides->rows.count < jagged_count(&sides->made))
                LIST_PUSH(sides->rows, row);
        }
        LIST_PUSH(sides->made_ends, sides->rows.count);
    }
    sides->loops = &sides->made;
    sides->cell_ends = sides->made_ends.at;
    return check_cut_cells(draft, sides);
}

pwg_status sides_create(const mesh_draft *draft, side_list *sides) {
    listing work = {.draft = draft, .sides = sides};
    arena scratch = {0};
    *sides = (side_list){.loops = &draft->loops, .cell_ends = draft->cell_ends.at};
    if (draft->dim == 2)
        return make_edges(&work);
    PWG_TRY(parallel_for(jagged_count(&draft->loops), GRAIN, look_for_warp, &work));
    const pwg_status status = work.any_warped ? cut_warped(draft, &scratch, sides) : PWG_OK;
    arena_free(&scratch);
    return status;
}

void sides_free(side_list *sides) {
    jagged_free(&sides->made);
    free(sides->made_ends.at);
    free(sides->rows.at);
    *sides = (side_list){0};
}
