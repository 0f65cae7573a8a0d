#include "problem/sweep.h"
#include "base/parallel.h"
#include "base/progress.h"

enum { POINTS_PER_BATCH = 1 << 15, POINTS_PER_GRAIN = 1 << 9 };

/* The values of a run of items; only the rows of the serial data are filled ahead. */
typedef struct batch {
    pwg_index begin, end;
    dense *values;
    arena storage;
} batch;

typedef struct sweeping {
    const sweep *work;
    const pwg_mesh *mesh;
    bool on_faces;
    batch *current, *next; /* NULL if no datum is serial */
} sweeping;

static pwg_index item_at(const sweeping *state, pwg_index i) {
    return state->work->items ? state->work->items->at[i] : i;
}

static pwg_status make_site(const sweeping *state, pwg_index item, arena *scratch,
                            sample_site *site) {
    const pwg_mesh *mesh = state->mesh;
    const quadrature *rule = state->work->rule;
    site->rule = rule;
    site->cell = state->on_faces
                     ? mesh->sides.at[item].cell[state->work->side && !mesh_on_boundary(mesh, item)]
                     : item;
    site->shape = state->on_faces ? mesh_face_patch(mesh, item) : mesh_cell_patch(mesh, item);
    DENSE_NEW(scratch, site->points, mesh->dim, site->shape.count * rule->count);
    for (pwg_index s = 0; s < site->shape.count; s++) {
        const affine_map map = patch_map(&site->shape, s);
        quadrature_map(rule, &map, dense_columns(site->points, s * rule->count, rule->count));
    }
    return PWG_OK;
}

static pwg_status evaluate(const sweep *work, bool serial, const sample_site *site, arena *scratch,
                           dense values) {
    for (int d = 0; d < work->datum_count; d++)
        if (work->data[d].serial == serial)
            PWG_TRY(sampler_evaluate(&work->data[d], site, scratch, dense_row(values, d)));
    return PWG_OK;
}

static pwg_status fill_next_batch(void *context) {
    const sweeping *state = context;
    batch *next = state->next;
    arena_reset(&next->storage);
    ARENA_NEW(&next->storage, next->values, next->end - next->begin);
    for (pwg_index i = next->begin; i < next->end; i++) {
        sample_site site;
        dense *values = &next->values[i - next->begin];
        PWG_TRY(progress_check()); /* a slow function makes a batch long */
        PWG_TRY(make_site(state, item_at(state, i), &next->storage, &site));
        DENSE_NEW(&next->storage, *values, state->work->datum_count, site.points.cols);
        PWG_TRY(evaluate(state->work, true, &site, &next->storage, *values));
    }
    return PWG_OK;
}

static pwg_status visit_item(void *context, pwg_index i, arena *scratch) {
    const sweeping *state = context;
    const sweep *work = state->work;
    sample_site site;
    dense values;
    PWG_TRY(make_site(state, item_at(state, i), scratch, &site));
    if (state->current)
        values = state->current->values[i - state->current->begin];
    else
        DENSE_NEW(scratch, values, work->datum_count, site.points.cols);
    PWG_TRY(evaluate(work, false, &site, scratch, values));
    return work->visit(work->context, item_at(state, i), &site, values, scratch);
}

static pwg_status run_in_batches(sweeping state, parallel_loop loop, pwg_index batch_size) {
    const pwg_index count = loop.end;
    batch batches[2] = {{0}};
    pwg_status status = PWG_OK;
    loop.context = &state;
    loop.lead = fill_next_batch;
    loop.total = count;
    loop.end = 0;
    for (int turn = 0; status == PWG_OK && loop.end < count; turn = !turn) {
        state.current = &batches[turn];
        state.next = &batches[!turn];
        state.next->begin = loop.end = state.current->end;
        state.next->end = loop.end + MIN(batch_size, count - loop.end);
        loop.begin = state.current->begin;
        status = parallel_run(&loop);
    }
    arena_free(&batches[0].storage);
    arena_free(&batches[1].storage);
    return status;
}

pwg_status sweep_run(const sweep *work) {
    const pwg_mesh *mesh = work->data->mesh;
    sweeping state = {.work = work, .mesh = mesh, .on_faces = work->rule->dim < mesh->dim};
    const pwg_index all = state.on_faces ? mesh->face_count : mesh->cell_count;
    const subdivision *parts = state.on_faces ? &mesh->face_parts : &mesh->cell_parts;
    const pwg_index points_per_item = parts->simplices.count / all * work->rule->count;
    const parallel_loop loop = {.end = work->items ? work->items->count : all,
                                .grain = MAX(POINTS_PER_GRAIN / points_per_item, 1),
                                .body = visit_item,
                                .context = &state};
    for (int d = 0; d < work->datum_count; d++)
        if (work->data[d].serial)
            return run_in_batches(
                state, loop, MAX(POINTS_PER_BATCH / points_per_item, 8 * parallel_thread_count()));
    return parallel_run(&loop);
}
