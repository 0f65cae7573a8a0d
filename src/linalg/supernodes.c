/* Groups the columns of the elimination tree into fronts, and numbers them in postorder. */
#include "linalg/analysis.h"

/* A column, in the order of the dissection. A group of columns goes by its last. */
typedef struct column {
    pwg_index parent;
    pwg_index below;      /* entries under the diagonal */
    pwg_index width;      /* of its group */
    double zeros;         /* that its group stores needlessly */
    pwg_index leader;     /* the last column of its group */
    pwg_index front_span; /* fronts in its group's subtree */
    pwg_index front, next_free;
} column;

/* Row i of the factor is the union of the tree paths from the entries of row i of the matrix up to
 * i. Walking them finds the tree and counts the columns, in time proportional to the blocks. */
static pwg_status find_tree(const jagged *graph, const pwg_index *dissection, arena *scratch,
                            column *columns) {
    const pwg_index count = jagged_count(graph);
    pwg_index *rank = NULL;
    struct {
        pwg_index parent, below, visited_by;
    } *walk = NULL;
    ARENA_NEW(scratch, rank, count);
    ARENA_NEW(scratch, walk, count);
    for (pwg_index i = 0; i < count; i++)
        rank[dissection[i]] = i;
    for (pwg_index i = 0; i < count; i++) {
        const index_span row = jagged_row(graph, dissection[i]);
        walk[i].parent = NO_FRONT;
        for (pwg_index n = 0; n < row.count; n++)
            for (pwg_index j = rank[row.at[n]]; j < i && walk[j].visited_by != i;
                 j = walk[j].parent) {
                walk[j].visited_by = i;
                walk[j].below++;
                if (walk[j].parent == NO_FRONT)
                    walk[j].parent = i;
            }
    }
    for (pwg_index j = 0; j < count; j++)
        columns[j] = (column){.parent = walk[j].parent, .below = walk[j].below, .width = 1};
    return PWG_OK;
}

/* A narrow front costs more in copying than in arithmetic, so it may hold a larger share of zeros.
 */
static double tolerated_zeros(int pivots) {
    return pivots <= 12 ? 0.3 : pivots <= 32 ? 0.15 : pivots <= 96 ? 0.05 : 0.01;
}

static bool try_merge(const column *child, column *parent, int block_size) {
    const double width = child->width + parent->width;
    const double added = (double)child->width * (parent->width + parent->below - child->below);
    const double zeros = child->zeros + parent->zeros + added;
    const double entries = width * ((width + 1) / 2 + parent->below);
    if (added > 0 && zeros > tolerated_zeros((int)width * block_size) * entries)
        return false;
    parent->width += child->width;
    parent->zeros = zeros;
    return true;
}

static pwg_index merge_columns(column *columns, pwg_index count, int block_size) {
    pwg_index front_count = 0;
    for (pwg_index j = 0; j < count; j++) {
        column *own = &columns[j];
        const bool merged =
            own->parent != NO_FRONT && try_merge(own, &columns[own->parent], block_size);
        own->leader = merged ? NO_FRONT : j;
        own->front_span += !merged;
        front_count += !merged;
        if (own->parent != NO_FRONT)
            columns[own->parent].front_span += own->front_span;
    }
    return front_count;
}

/* From the roots down, each subtree takes the last free stretch of its parent's fronts. */
static void number_fronts(column *columns, analysis *plan) {
    pwg_index next_root = plan->front_count;
    for (pwg_index j = plan->block_count - 1; j >= 0; j--) {
        column *own = &columns[j];
        column *above = own->parent == NO_FRONT ? NULL : &columns[columns[own->parent].leader];
        if (above && own->leader == NO_FRONT) {
            own->leader = above->leader;
            continue;
        }
        pwg_index *free_end = above ? &above->next_free : &next_root;
        own->front = own->next_free = *free_end - 1;
        *free_end -= own->front_span;
        plan->fronts[own->front] = (front){.width = own->width,
                                           .parent = above ? above->front : NO_FRONT,
                                           .subtree_start = *free_end};
    }
}

static void place_blocks(const column *columns, const pwg_index *dissection, analysis *plan) {
    for (pwg_index f = 0, end = 0; f < plan->front_count; f++)
        plan->fronts[f].first = end += plan->fronts[f].width;
    for (pwg_index j = plan->block_count - 1; j >= 0; j--) {
        const pwg_index position = --plan->fronts[columns[columns[j].leader].front].first;
        plan->order[position] = dissection[j];
        plan->position[dissection[j]] = position;
    }
}

pwg_status analysis_find_fronts(const jagged *graph, const pwg_index *dissection, arena *scratch,
                                analysis *plan) {
    column *columns = NULL;
    ARENA_NEW(scratch, columns, plan->block_count);
    PWG_TRY(find_tree(graph, dissection, scratch, columns));
    plan->front_count = merge_columns(columns, plan->block_count, plan->block_size);
    PWG_NEW(plan->fronts, plan->front_count);
    number_fronts(columns, plan);
    place_blocks(columns, dissection, plan);
    return PWG_OK;
}
