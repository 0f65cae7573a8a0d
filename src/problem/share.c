#include "problem/share.h"
#include "cluster/ranks.h"
#include "mesh/split.h"
#include "problem/problem.h"
#include "problem/solution.h"

#include <string.h>

/* The order of the groups does not count. */
static uint64_t fingerprint_of_groups(const group_list *groups) {
    uint64_t sum = 0;
    for (pwg_index i = 0; i < groups->count; i++) {
        const mesh_group *group = &groups->at[i];
        sum += fingerprint_add(fingerprint_add(0, group->name, strlen(group->name)),
                               group->members.at, (size_t)group->members.count * sizeof(pwg_index));
    }
    return sum;
}

static uint64_t fingerprint_of_mesh(const pwg_mesh *mesh) {
    const index_list *faces = &mesh->cell_faces.items;
    const uint64_t names[] = {fingerprint_of_groups(&mesh->boundaries),
                              fingerprint_of_groups(&mesh->regions)};
    const uint64_t points =
        fingerprint_add(fingerprint_add(0, names, sizeof names), mesh->points.at,
                        (size_t)mesh->points.count * sizeof(vec3));
    return fingerprint_add(points, faces->at, (size_t)faces->count * sizeof *faces->at);
}

static pwg_status take_cells(pwg_space *space, arena *scratch, cell_share *share) {
    const pwg_index count = space->mesh->cell_count;
    pwg_index *rank_of_cell = NULL, *cells = NULL, own = 0;
    ARENA_NEW(scratch, rank_of_cell, count);
    PWG_TRY(mesh_split(space->mesh, pwg_cluster_size(), scratch, rank_of_cell));
    ARENA_NEW(&space->storage, share->start, (pwg_size)count + 1);
    for (pwg_index cell = 0; cell < count; cell++) {
        const bool is_own = rank_of_cell[cell] == pwg_cluster_rank();
        share->start[cell + 1] = share->start[cell] + (is_own ? space_local_size(space, cell) : 0);
        own += is_own;
    }
    ARENA_NEW(&space->storage, cells, own);
    share->cells.at = cells;
    for (pwg_index cell = 0; cell < count; cell++)
        if (rank_of_cell[cell] == pwg_cluster_rank())
            cells[share->cells.count++] = cell;
    share->fingerprint =
        fingerprint_add(fingerprint_of_mesh(space->mesh) + (uint64_t)space->tensors.degree,
                        rank_of_cell, (size_t)count * sizeof *rank_of_cell);
    return PWG_OK;
}

pwg_status share_create(pwg_space *space) {
    if (!ranks_are_together())
        return PWG_OK;
    arena scratch = {0};
    ARENA_NEW(&space->storage, space->share, 1);
    const pwg_status status = take_cells(space, &scratch, space->share);
    arena_free(&scratch);
    return status;
}

typedef struct own_loop {
    const pwg_index *cells;
    parallel_body body;
    void *context;
} own_loop;

static pwg_status visit_own(void *context, pwg_index i, arena *scratch) {
    const own_loop *loop = context;
    return loop->body(loop->context, loop->cells[i], scratch);
}

pwg_status share_for_cells(const pwg_space *space, pwg_index grain, parallel_body body,
                           void *context) {
    if (!space->share)
        return parallel_for(space->mesh->cell_count, grain, body, context);
    const index_span cells = space->share->cells;
    return parallel_for(cells.count, grain, visit_own, &(own_loop){cells.at, body, context});
}

static pwg_status sweep_own(const pwg_space *space, sweep work, index_list *faces) {
    const bool on_faces = work.rule->dim < space->mesh->dim;
    for (pwg_index face = 0; on_faces && face < space->mesh->face_count; face++)
        if (space_touches(space, face))
            LIST_PUSH(*faces, face);
    const index_span items = on_faces ? (index_span){faces->at, faces->count} : space->share->cells;
    work.items = &items;
    return sweep_run(&work);
}

pwg_status share_sweep(const pwg_space *space, const sweep *work) {
    if (!space->share)
        return sweep_run(work);
    index_list faces = {0};
    ranks_part();
    const pwg_status status = sweep_own(space, *work, &faces);
    ranks_reunite();
    free(faces.at);
    return status;
}

/* What a function returns cannot be compared, as each rank calls it at other points. */
static uint64_t add_datum(uint64_t sum, const pwg_datum *datum) {
    const double head[] = {datum ? (double)datum->kind : -1, datum ? datum->value : 0};
    sum = fingerprint_add(sum, head, sizeof head);
    if (!datum)
        return sum;
    if (datum->solution)
        sum = fingerprint_add(sum, &datum->solution->stamp, sizeof datum->solution->stamp);
    for (pwg_index i = 0; i < datum->formula.nodes.count; i++) {
        const expression_node *node = &datum->formula.nodes.at[i];
        sum = fingerprint_add(sum + node->op, &node->value, sizeof node->value);
    }
    for (pwg_index i = 0; datum->regions && i < datum->count; i++)
        sum = add_datum(sum, datum->regions[i].datum);
    return fingerprint_add(sum, datum->cell_values,
                           datum->cell_values ? (size_t)datum->count * sizeof(double) : 0);
}

static uint64_t add_problem(uint64_t sum, const pwg_problem *problem) {
    sum = add_datum(add_datum(sum, problem->source), problem->reaction);
    for (int i = 0; i < problem->diffusion_rows * problem->diffusion_rows; i++)
        sum = add_datum(sum, problem->diffusion[i]);
    for (pwg_index c = 0; c < problem->conditions.count; c++) {
        const condition *own = &problem->conditions.at[c];
        sum = fingerprint_add(sum, own->label, strlen(own->label));
        sum = add_datum(add_datum(sum, own->value), own->alpha);
    }
    return sum;
}

uint64_t share_stamp(const pwg_space *space) {
    return space->share ? ranks_begun() : 0;
}

pwg_status share_begin_on(const pwg_space *space, uint64_t stamp, const char *task,
                          const pwg_problem *problem, const char *options) {
    if (!space->share)
        return PWG_OK;
    const uint64_t subject = fingerprint_add(space->share->fingerprint, &stamp, sizeof stamp);
    const uint64_t sum = fingerprint_add(subject, options, strlen(options));
    return ranks_begin(task, problem ? add_problem(sum, problem) : sum);
}

pwg_status share_begin(const pwg_space *space, const char *task, const pwg_problem *problem,
                       const char *options) {
    return share_begin_on(space, 0, task, problem, options);
}

pwg_status share_end(const pwg_space *space, pwg_status status) {
    return space->share ? ranks_end(status) : status;
}

pwg_status share_sum(const pwg_space *space, double *values, pwg_size count) {
    return space->share && values ? ranks_reduce(REDUCE_SUM, values, count) : PWG_OK;
}

pwg_status share_largest(const pwg_space *space, double *values, pwg_size count) {
    return space->share && values ? ranks_reduce(REDUCE_LARGEST, values, count) : PWG_OK;
}
