/* Finds each front's border, and what is summed into it. */
#include "linalg/analysis.h"
#include "linalg/ordering.h"

#include <string.h>

/* METIS takes about a third of this many operations' time for each block. */
static const double FLOPS_WORTH_METIS = 1e6;

/* Row g of `groups` lists the items whose owner is g. */
static pwg_status group_by_owner(const pwg_index *owner, pwg_index count, pwg_index group_count,
                                 arena *scratch, jagged *groups) {
    jagged singles = {.ends.count = count, .items = {(pwg_index *)owner, count, count}};
    ARENA_NEW(scratch, singles.ends.at, count);
    for (pwg_index i = 0; i < count; i++)
        singles.ends.at[i] = i + 1;
    return jagged_transpose(&singles, group_count, groups);
}

static pwg_status find_children(analysis *plan, arena *scratch) {
    pwg_index *parent = NULL;
    ARENA_NEW(scratch, parent, plan->front_count);
    for (pwg_index f = 0; f < plan->front_count; f++)
        parent[f] = plan->fronts[f].parent;
    return group_by_owner(parent, plan->front_count, plan->front_count, scratch, &plan->children);
}

static pwg_status assign_cliques(const block_matrix *matrix, analysis *plan, arena *scratch) {
    const pwg_index count = jagged_count(&matrix->cliques);
    pwg_index *front_at = NULL, *owner = NULL;
    ARENA_NEW(scratch, front_at, plan->block_count);
    ARENA_NEW(scratch, owner, count);
    for (pwg_index f = 0; f < plan->front_count; f++)
        for (pwg_index i = 0; i < plan->fronts[f].width; i++)
            front_at[plan->fronts[f].first + i] = f;
    for (pwg_index c = 0; c < count; c++) {
        const index_span blocks = jagged_row(&matrix->cliques, c);
        pwg_index first = plan->block_count;
        for (pwg_index i = 0; i < blocks.count; i++)
            if (blocks.at[i] != NO_BLOCK)
                first = MIN(first, plan->position[blocks.at[i]]);
        owner[c] = first < plan->block_count ? front_at[first] : NO_FRONT;
    }
    return group_by_owner(owner, count, plan->front_count, scratch, &plan->cliques);
}

/* Merges the positions of `more` from `end` on into the ascending list `at`, by way of `room`, and
 * gives the new count. */
static pwg_index merge(pwg_index *at, pwg_index count, index_span more, pwg_index end,
                       pwg_index *room) {
    pwg_index i = 0, j = 0, merged = 0;
    while (j < more.count && more.at[j] < end)
        j++;
    memcpy(room, at, (size_t)count * sizeof *at);
    while (i < count && j < more.count) {
        const pwg_index least = at[merged++] = MIN(room[i], more.at[j]);
        i += room[i] == least;
        j += more.at[j] == least;
    }
    while (i < count)
        at[merged++] = room[i++];
    while (j < more.count)
        at[merged++] = more.at[j++];
    return merged;
}

/* Arrays over the positions. */
typedef struct border_work {
    pwg_index *border, *room, *seen_by, *slot;
} border_work;

/* The border is what lies beyond the front in its cliques and its children's borders. */
static pwg_index find_border(const block_matrix *matrix, const analysis *plan, pwg_index f,
                             const border_work *work) {
    const index_span cliques = jagged_row(&plan->cliques, f);
    const index_span children = jagged_row(&plan->children, f);
    const pwg_index end = plan->fronts[f].first + plan->fronts[f].width;
    pwg_index count = 0;
    for (pwg_index c = 0; c < cliques.count; c++) {
        const index_span blocks = jagged_row(&matrix->cliques, cliques.at[c]);
        for (pwg_index i = 0; i < blocks.count; i++) {
            const pwg_index position = blocks.at[i] == NO_BLOCK ? 0 : plan->position[blocks.at[i]];
            if (position >= end && work->seen_by[position] != f + 1)
                work->seen_by[position] = f + 1, work->border[count++] = position;
        }
    }
    index_sort(work->border, count);
    for (pwg_index c = 0; c < children.count; c++)
        count =
            merge(work->border, count, jagged_row(&plan->borders, children.at[c]), end, work->room);
    return count;
}

/* Tells the front's cliques and children where in it their blocks go. */
static void find_slots(const block_matrix *matrix, analysis *plan, pwg_index f, pwg_index *slot) {
    const front *own = &plan->fronts[f];
    const index_span border = jagged_row(&plan->borders, f);
    const index_span cliques = jagged_row(&plan->cliques, f);
    const index_span children = jagged_row(&plan->children, f);
    for (pwg_index i = 0; i < own->width; i++)
        slot[own->first + i] = i;
    for (pwg_index i = 0; i < border.count; i++)
        slot[border.at[i]] = own->width + i;
    for (const pwg_index *c = cliques.at; c < cliques.at + cliques.count; c++)
        for (pwg_index i = jagged_start(&matrix->cliques, *c); i < matrix->cliques.ends.at[*c];
             i++) {
            const pwg_index block = matrix->cliques.items.at[i];
            plan->clique_slot[i] = block == NO_BLOCK ? NO_BLOCK : slot[plan->position[block]];
        }
    for (const pwg_index *c = children.at; c < children.at + children.count; c++)
        for (pwg_index i = jagged_start(&plan->borders, *c); i < plan->borders.ends.at[*c]; i++)
            plan->parent_slot[i] = slot[plan->borders.items.at[i]];
}

static pwg_status connect_fronts(const block_matrix *matrix, arena *scratch, analysis *plan) {
    border_work work;
    ARENA_NEW(scratch, work.border, plan->block_count);
    ARENA_NEW(scratch, work.room, plan->block_count);
    ARENA_NEW(scratch, work.seen_by, plan->block_count);
    ARENA_NEW(scratch, work.slot, plan->block_count);
    PWG_TRY(find_children(plan, scratch));
    PWG_TRY(assign_cliques(matrix, plan, scratch));
    LIST_RESERVE(plan->borders.items, plan->block_count);
    for (pwg_index f = 0; f < plan->front_count; f++) {
        const index_span border = {work.border, find_border(matrix, plan, f, &work)};
        plan->flops += front_flops((double)plan->fronts[f].width * plan->block_size,
                                   (double)border.count * plan->block_size);
        PWG_TRY(jagged_add_row(&plan->borders, border));
    }
    PWG_NEW(plan->parent_slot, plan->borders.items.count);
    PWG_NEW(plan->clique_slot, matrix->cliques.items.count);
    for (pwg_index f = 0; f < plan->front_count; f++)
        find_slots(matrix, plan, f, work.slot);
    return PWG_OK;
}

/* METIS gives the order, unless the caller has. */
static pwg_status order_by_graph(const block_matrix *matrix, const pwg_index *order, arena *scratch,
                                 analysis *plan) {
    jagged graph = {0};
    pwg_index *dissection = NULL;
    ARENA_NEW(scratch, dissection, order ? 0 : plan->block_count);
    pwg_status status = block_matrix_graph(matrix, &graph);
    if (status == PWG_OK && !order)
        status = order_by_dissection(&graph, scratch, dissection);
    if (status == PWG_OK)
        status = analysis_find_fronts(&graph, order ? order : dissection, scratch, plan);
    jagged_free(&graph);
    return status;
}

static pwg_status analyse(const block_matrix *matrix, bool by_planes, const pwg_index *order,
                          analysis *plan) {
    arena scratch = {0};
    *plan = (analysis){.block_size = matrix->block_size, .block_count = matrix->block_count};
    PWG_NEW(plan->order, plan->block_count);
    PWG_NEW(plan->position, plan->block_count);
    pwg_status status = by_planes ? analysis_dissect(matrix, &scratch, plan)
                                  : order_by_graph(matrix, order, &scratch, plan);
    arena_free(&scratch);
    if (status == PWG_OK)
        status = connect_fronts(matrix, &scratch, plan);
    arena_free(&scratch);
    return status;
}

pwg_status analysis_create(const block_matrix *matrix, analysis *plan) {
    return analyse(matrix, matrix->centres != NULL, NULL, plan);
}

pwg_status analysis_create_in_order(const block_matrix *matrix, const pwg_index *order,
                                    analysis *plan) {
    return analyse(matrix, false, order, plan);
}

bool analysis_is_heavy(const analysis *plan) {
    return plan->flops > FLOPS_WORTH_METIS * plan->block_count;
}

pwg_status analysis_improve(const block_matrix *matrix, analysis *plan) {
    if (!analysis_is_heavy(plan))
        return PWG_OK;
    analysis other;
    const pwg_status status = analyse(matrix, false, NULL, &other);
    if (status == PWG_OK && other.flops < plan->flops) {
        const analysis worse = *plan;
        *plan = other;
        other = worse;
    }
    analysis_free(&other);
    return status;
}

size_t analysis_bytes(const analysis *plan) {
    return 2 * jagged_bytes(&plan->borders) + 2 * jagged_bytes(&plan->cliques) +
           (size_t)plan->front_count * sizeof(front) +
           2 * (size_t)plan->block_count * sizeof(pwg_index);
}

void analysis_free(analysis *plan) {
    free(plan->order);
    free(plan->position);
    free(plan->fronts);
    jagged_free(&plan->borders);
    free(plan->parent_slot);
    jagged_free(&plan->children);
    jagged_free(&plan->cliques);
    free(plan->clique_slot);
    *plan = (analysis){0};
}
