/* Files write a triangle as a quadrilateral, or a wedge as a hexahedron, by repeating vertices. */
#include "mesh/build.h"

/* Returns the number of vertices kept. `to` may be `loop.at`, or before it. */
static pwg_index copy_distinct(index_span loop, pwg_index *to) {
    pwg_index kept = 0;
    for (pwg_index i = 0; i < loop.count; i++)
        if (kept == 0 || loop.at[i] != to[kept - 1])
            to[kept++] = loop.at[i];
    return kept > 1 && to[kept - 1] == to[0] ? kept - 1 : kept;
}

static void shorten_loops(jagged *loops) {
    pwg_index start = 0, kept = 0;
    for (pwg_index i = 0; i < jagged_count(loops); i++) {
        const index_span loop = {loops->items.at + start, loops->ends.at[i] - start};
        start = loops->ends.at[i];
        kept += copy_distinct(loop, loops->items.at + kept);
        loops->ends.at[i] = kept;
    }
    loops->items.count = kept;
}

static void drop_collapsed_faces(mesh_draft *draft) {
    jagged *loops = &draft->loops;
    pwg_index start = 0, kept_items = 0, kept_loops = 0;
    for (pwg_index cell = 0, i = 0; cell < draft->cell_ends.count; cell++) {
        for (; i < draft->cell_ends.at[cell]; i++) {
            const pwg_index end = loops->ends.at[i];
            if (end - start >= 3) {
                while (start < end)
                    loops->items.at[kept_items++] = loops->items.at[start++];
                loops->ends.at[kept_loops++] = kept_items;
            }
            start = end;
        }
        draft->cell_ends.at[cell] = kept_loops;
    }
    loops->ends.count = kept_loops;
    loops->items.count = kept_items;
}

void draft_drop_repeats(mesh_draft *draft) {
    shorten_loops(&draft->loops);
    shorten_loops(&draft->marked_faces);
    if (draft->dim == 3)
        drop_collapsed_faces(draft);
}
