/* Finds each front's border, and what is summed into it. */
#include "linalg/analysis.h"
#include "linalg/ordering.h"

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

static pwg_status add_to_border(analysis *plan, pwg_index f, pwg_index position,
                                pwg_index *seen_by) {
    if (position >= plan->fronts[f].first + plan->fronts[f].width && seen_by[position] != f + 1) {
        seen_by[position] = f + 1;
        LIST_PUSH(plan->borders.items, position);
    }
    return PWG_OK;
}

/* The border is what lies beyond the front among its blocks' neighbours and its children's borders.
 */
static pwg_status find_border(const jagged *graph, analysis *plan, pwg_index f,
                              pwg_index *seen_by) {
    const index_span children = jagged_row(&plan->children, f);
    index_list *items = &plan->borders.items;
    const pwg_index start = items->count;
    for (pwg_index c = 0; c < children.count; c++)
        for (pwg_index i = jagged_start(&plan->borders, children.at[c]);
             i < plan->borders.ends.at[children.at[c]]; i++)
            PWG_TRY(add_to_border(plan, f, items->at[i], seen_by));
    for (pwg_index i = 0; i < plan->fronts[f].width; i++) {
        const index_span neighbours = jagged_row(graph, plan->order[plan->fronts[f].first + i]);
        for (pwg_index n = 0; n < neighbours.count; n++)
            PWG_TRY(add_to_border(plan, f, plan->position[neighbours.at[n]], seen_by));
    }
    index_sort(items->at + start, items->count - start);
    return jagged_end_row(&plan->borders);
}

pwg_index analysis_slot(const analysis *plan, pwg_index f, pwg_index position) {
    const front *own = &plan->fronts[f];
    if (position < own->first + own->width)
        return position - own->first;
    const index_span border = jagged_row(&plan->borders, f);
    pwg_index low = 0;
    for (pwg_index span = border.count; span > 1; span -= span / 2)
        low += border.at[low + span / 2] <= position ? span / 2 : 0;
    return own->width + low;
}

static void link_to_parent(analysis *plan, pwg_index f) {
    front *own = &plan->fronts[f];
    const double pivots = front_pivots(plan, f), border = front_border(plan, f);
    const double flops = pivots * (pivots * pivots / 3 + pivots * border + border * border);
    plan->flops += flops;
    own->subtree_flops += flops;
    if (own->parent == NO_FRONT)
        return;
    plan->fronts[own->parent].subtree_flops += own->subtree_flops;
    for (pwg_index i = jagged_start(&plan->borders, f); i < plan->borders.ends.at[f]; i++)
        plan->parent_slot[i] = analysis_slot(plan, own->parent, plan->borders.items.at[i]);
}

static pwg_status analyse(const block_matrix *matrix, jagged *graph, arena *scratch,
                          analysis *plan) {
    pwg_index *dissection = NULL, *seen_by = NULL;
    ARENA_NEW(scratch, dissection, plan->block_count);
    ARENA_NEW(scratch, seen_by, plan->block_count);
    PWG_TRY(block_matrix_graph(matrix, graph));
    PWG_TRY(order_by_dissection(graph, scratch, dissection));
    PWG_TRY(analysis_find_fronts(graph, dissection, scratch, plan));
    PWG_TRY(find_children(plan, scratch));
    PWG_TRY(assign_cliques(matrix, plan, scratch));
    LIST_RESERVE(plan->borders.items, plan->block_count);
    for (pwg_index f = 0; f < plan->front_count; f++)
        PWG_TRY(find_border(graph, plan, f, seen_by));
    PWG_NEW(plan->parent_slot, plan->borders.items.count);
    for (pwg_index f = 0; f < plan->front_count; f++)
        link_to_parent(plan, f);
    return PWG_OK;
}

pwg_status analysis_create(const block_matrix *matrix, analysis *plan) {
    *plan = (analysis){.block_size = matrix->block_size, .block_count = matrix->block_count};
    jagged graph = {0};
    arena scratch = {0};
    const pwg_status status = analyse(matrix, &graph, &scratch, plan);
    jagged_free(&graph);
    arena_free(&scratch);
    return status;
}

void analysis_free(analysis *plan) {
    free(plan->order);
    free(plan->position);
    free(plan->fronts);
    jagged_free(&plan->borders);
    free(plan->parent_slot);
    jagged_free(&plan->children);
    jagged_free(&plan->cliques);
    *plan = (analysis){0};
}
