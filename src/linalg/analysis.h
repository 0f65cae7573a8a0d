/* The structure of a Cholesky factor: an order of the blocks, and a tree of dense fronts. It
 * depends on the matrix's pattern alone. All counts are in blocks, unless they say otherwise. */
#ifndef PWG_LINALG_ANALYSIS_H
#define PWG_LINALG_ANALYSIS_H

#include "linalg/block_matrix.h"

enum { NO_FRONT = -1 };

/* A front eliminates the positions from `first` up to first + width, and hands the update of its
 * border, the later positions that these touch, to its parent. Children come before parents. */
typedef struct front {
    pwg_index first, width, parent;
    pwg_index subtree_start; /* its subtree is the fronts from here to itself */
} front;

typedef struct analysis {
    int block_size;
    pwg_index block_count, front_count;
    pwg_index *order, *position; /* the block at each position, and the inverse */
    front *fronts;
    jagged borders;         /* for each front, ascending positions */
    pwg_index *parent_slot; /* for each item of `borders`, its place in the parent's front */
    jagged children;
    jagged cliques;         /* those whose first block the front eliminates */
    pwg_index *clique_slot; /* for each item of the matrix's cliques, its place in that front */
    double flops;
} analysis;

/* Orders by planes where the matrix has centres, and else by METIS. On failure too, the caller
 * frees `plan`. */
pwg_status analysis_create(const block_matrix *matrix, analysis *plan);

/* The same for a given order of elimination. */
pwg_status analysis_create_in_order(const block_matrix *matrix, const pwg_index *order,
                                    analysis *plan);

/* Whether the factorization will take far longer than METIS. If so, analysis_improve tries its
 * order, and keeps the better one. */
bool analysis_is_heavy(const analysis *plan);
pwg_status analysis_improve(const block_matrix *matrix, analysis *plan);
size_t analysis_bytes(const analysis *plan);
void analysis_free(analysis *plan);

/* The numbers of scalar unknowns that a front eliminates, and in its border. */
static inline int front_pivots(const analysis *plan, pwg_index f) {
    return plan->fronts[f].width * plan->block_size;
}

static inline int front_border(const analysis *plan, pwg_index f) {
    return jagged_row(&plan->borders, f).count * plan->block_size;
}

static inline double front_flops(double pivots, double border) {
    return pivots * (pivots * pivots / 3 + pivots * border + border * border);
}

static inline index_span front_parent_slots(const analysis *plan, pwg_index f) {
    return (index_span){plan->parent_slot + jagged_start(&plan->borders, f),
                        jagged_row(&plan->borders, f).count};
}

/* These fill `order` and `position`, and make the fronts: by planes, in dissection.c, or from any
 * order of elimination, in supernodes.c. */
pwg_status analysis_dissect(const block_matrix *matrix, arena *scratch, analysis *plan);
pwg_status analysis_find_fronts(const jagged *graph, const pwg_index *dissection, arena *scratch,
                                analysis *plan);

#endif
