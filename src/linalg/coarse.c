#include "linalg/coarse.h"
#include "base/memory_limit.h"
#include "base/parallel.h"

enum { GRAIN = 512, CLIQUE_GRAIN = 64 };

/* The share of its diagonal that P'AP gains, which makes it definite if P has dependent columns. */
static const double SHIFT = 1e-12;

void coarse_space_free(coarse_space *space) {
    jagged_free(&space->of_block);
    free(space->weights);
    *space = (coarse_space){0};
}

typedef struct projecting {
    const block_matrix *matrix;
    const coarse_space *space;
    block_matrix *coarse;
} projecting;

static pwg_status list_unknowns(const projecting *work, pwg_index *seen_by) {
    jagged *cliques = &work->coarse->cliques;
    LIST_RESERVE(cliques->items, work->space->count);
    for (pwg_index c = 0; c < jagged_count(&work->matrix->cliques); c++) {
        const index_span blocks = jagged_row(&work->matrix->cliques, c);
        for (pwg_index i = 0; i < blocks.count; i++) {
            const index_span drawn = blocks.at[i] == NO_BLOCK
                                         ? (index_span){0}
                                         : jagged_row(&work->space->of_block, blocks.at[i]);
            for (pwg_index j = 0; j < drawn.count; j++)
                if (seen_by[drawn.at[j]] != c + 1) {
                    seen_by[drawn.at[j]] = c + 1;
                    LIST_PUSH(cliques->items, drawn.at[j]);
                }
        }
        PWG_TRY(jagged_end_row(cliques));
    }
    return PWG_OK;
}

/* The rows of P for a clique's blocks, and its columns for `unknowns`. */
static void gather_weights(const projecting *work, index_span blocks, index_span unknowns,
                           dense weights) {
    const jagged *of_block = &work->space->of_block;
    const int size = work->matrix->block_size;
    for (pwg_index i = 0; i < blocks.count; i++) {
        if (blocks.at[i] == NO_BLOCK)
            continue;
        for (pwg_size e = jagged_start(of_block, blocks.at[i]); e < of_block->ends.at[blocks.at[i]];
             e++) {
            const pwg_index column = index_find(unknowns, of_block->items.at[e]);
            for (int a = 0; a < size; a++)
                dense_row(weights, i * size + a)[column] = work->space->weights[e * size + a];
        }
    }
}

static pwg_status project_clique(void *context, pwg_index clique, arena *scratch) {
    const projecting *work = context;
    const index_span unknowns = jagged_row(&work->coarse->cliques, clique);
    const int size = clique_size(work->matrix, clique);
    dense fine, weights, half, projected;
    DENSE_NEW(scratch, fine, size, size);
    DENSE_NEW(scratch, weights, size, unknowns.count);
    DENSE_NEW(scratch, half, size, unknowns.count);
    DENSE_NEW(scratch, projected, unknowns.count, unknowns.count);
    clique_get(work->matrix, clique, fine);
    gather_weights(work, jagged_row(&work->matrix->cliques, clique), unknowns, weights);
    dense_add_product(1, fine, weights, half);
    dense_add_symmetric(1, weights, half, projected);
    for (int i = 0; i < projected.rows; i++)
        dense_row(projected, i)[i] *= 1 + SHIFT;
    clique_set(work->coarse, clique, projected);
    return PWG_OK;
}

pwg_status coarse_matrix_create(const block_matrix *matrix, const coarse_space *space,
                                block_matrix *coarse) {
    projecting work = {matrix, space, coarse};
    pwg_index *seen_by = NULL;
    *coarse = (block_matrix){.block_size = 1, .block_count = space->count};
    PWG_NEW(seen_by, space->count);
    const pwg_status status = list_unknowns(&work, seen_by);
    free(seen_by);
    PWG_TRY(status);
    PWG_TRY(block_matrix_allocate(coarse));
    return parallel_for(jagged_count(&matrix->cliques), CLIQUE_GRAIN, project_clique, &work);
}

typedef struct scaling {
    const scaled_matrix *scaled;
    const coarse_space *space;
    coarse_level *level;
} scaling;

static pwg_status scale_weights(void *context, pwg_index position, arena *scratch) {
    const scaling *work = context;
    const pwg_size size = work->scaled->plan->block_size;
    const pwg_index block = work->scaled->plan->order[position];
    const pwg_index count = jagged_row(&work->space->of_block, block).count;
    const double *weights =
        work->space->weights + jagged_start(&work->space->of_block, block) * size;
    const dense root = scaled_root(work->scaled, position);
    double *scaled = NULL;
    ARENA_NEW(scratch, scaled, count * size);
    for (pwg_size e = 0; e < count; e++)
        for (int a = 0; a < size; a++)
            for (int b = a; b < size; b++)
                scaled[e * size + a] += dense_row(root, a)[b] * weights[e * size + b];
    precision_store(work->scaled->stored, work->level->weights,
                    jagged_start(&work->level->of_position, position) * size, count * (int)size,
                    scaled);
    return PWG_OK;
}

static pwg_status scale_space(const scaled_matrix *scaled, const coarse_space *space,
                              coarse_level *level) {
    const analysis *plan = scaled->plan;
    PWG_TRY(scaled_allocate((pwg_size)space->of_block.items.count * plan->block_size,
                            scaled->stored, &level->weights));
    for (pwg_index position = 0; position < plan->block_count; position++)
        PWG_TRY(jagged_add_row(&level->of_position,
                               jagged_row(&space->of_block, plan->order[position])));
    return parallel_for(plan->block_count, GRAIN, scale_weights, &(scaling){scaled, space, level});
}

/* An unknown is eliminated with the lowest front that has all the blocks which draw on it below it,
 * so the separators of the blocks become those of the coarse unknowns. */
static pwg_status inherit_order(const analysis *fine, const jagged *of_position, pwg_index count,
                                arena *scratch, pwg_index **order) {
    pwg_index *home = NULL, *next = NULL; /* an unknown's front + 1; a front's next place */
    ARENA_NEW(scratch, home, count);
    ARENA_NEW(scratch, next, (pwg_size)fine->front_count + 2);
    ARENA_NEW(scratch, *order, count);
    for (pwg_index f = 0, e = 0; f < fine->front_count; f++)
        for (; e < jagged_start(of_position, fine->fronts[f].first + fine->fronts[f].width); e++) {
            pwg_index *own = &home[of_position->items.at[e]];
            *own = *own ? *own : f + 1;
            while (*own <= f && fine->fronts[*own - 1].parent != NO_FRONT)
                *own = fine->fronts[*own - 1].parent + 1;
        }
    for (pwg_index i = 0; i < count; i++)
        next[home[i] + 1]++;
    for (pwg_index f = 0; f <= fine->front_count; f++)
        next[f + 1] += next[f];
    for (pwg_index i = 0; i < count; i++)
        (*order)[next[home[i]]++] = i;
    return PWG_OK;
}

static pwg_status factor(const block_matrix *coarse, const analysis *fine, arena *scratch,
                         coarse_level *level) {
    pwg_index *order = NULL;
    PWG_TRY(inherit_order(fine, &level->of_position, coarse->block_count, scratch, &order));
    PWG_TRY(analysis_create_in_order(coarse, order, &level->plan));
    PWG_TRY(analysis_improve(coarse, &level->plan));
    PWG_TRY(memory_require(cholesky_peak_bytes(&level->plan, DOUBLE_PRECISION), "fewer cells",
                           "the coarse level of conjugate gradients"));
    const pwg_status status =
        cholesky_factor(coarse, &level->plan, DOUBLE_PRECISION, NULL, &level->factor);
    PWG_CHECK(status != PWG_ERR_SOLVER, status,
              "the matrix is not positive definite, or too ill-conditioned");
    return status;
}

pwg_status coarse_level_create(const block_matrix *matrix, const scaled_matrix *scaled,
                               const coarse_space *space, coarse_level *level) {
    block_matrix coarse;
    arena scratch = {0};
    *level = (coarse_level){0};
    PWG_TRY(scale_space(scaled, space, level));
    pwg_status status = coarse_matrix_create(matrix, space, &coarse);
    if (status == PWG_OK)
        status = factor(&coarse, scaled->plan, &scratch, level);
    arena_free(&scratch);
    block_matrix_free(&coarse);
    return status;
}

size_t coarse_level_bytes(const coarse_level *level, const scaled_matrix *scaled) {
    const pwg_size weights = (pwg_size)level->of_position.items.count * scaled->plan->block_size;
    return analysis_bytes(&level->plan) + cholesky_bytes(&level->factor) +
           jagged_bytes(&level->of_position) + (size_t)(weights * precision_bytes(scaled->stored));
}

void coarse_level_free(coarse_level *level) {
    jagged_free(&level->of_position);
    free(level->weights);
    cholesky_free(&level->factor);
    analysis_free(&level->plan);
    *level = (coarse_level){0};
}
