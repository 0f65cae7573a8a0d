/* Subtrees of little work go to one thread each; the fronts above them are taken one by one. */
#include "linalg/tree_walk.h"
#include "base/parallel.h"

enum { LEAST_PARALLEL_UNKNOWNS = 8000, SUBTREES_PER_THREAD = 24 };
static const double LEAST_PARALLEL_FLOPS = 2e7;

typedef struct walk {
    const analysis *plan;
    front_visitor visit;
    void *context;
    pwg_index subtree_blocks;
    _Atomic pwg_index unclaimed; /* the fronts before this one */
    atomic_int *finished_children;
} walk;

static void run_walk(walk *tour, team_work work) {
    const analysis *plan = tour->plan;
    tour->subtree_blocks = plan->block_count / SUBTREES_PER_THREAD / parallel_thread_count();
    tour->unclaimed = plan->front_count;
    parallel_team(plan->flops > LEAST_PARALLEL_FLOPS ||
                      (pwg_size)plan->block_count * plan->block_size > LEAST_PARALLEL_UNKNOWNS,
                  work, tour);
}

static pwg_index subtree_blocks(const analysis *plan, pwg_index f) {
    const front *own = &plan->fronts[f];
    return own->first + own->width - plan->fronts[own->subtree_start].first;
}

static bool is_top(const walk *tour, pwg_index f) {
    return subtree_blocks(tour->plan, f) > tour->subtree_blocks &&
           tour->plan->fronts[f].subtree_start < f;
}

/* The root of the last subtree that no thread has taken, or NO_FRONT. With `whole`, of a tree. */
static pwg_index claim_subtree(walk *tour, bool whole) {
    pwg_index end = tour->unclaimed, root = NO_FRONT;
    do {
        for (root = end - 1; !whole && root >= 0 && is_top(tour, root);)
            root--;
    } while (root >= 0 && !atomic_compare_exchange_weak(&tour->unclaimed, &end,
                                                        tour->plan->fronts[root].subtree_start));
    return root;
}

/* The thread that finishes a front's last child goes on with that front, so none ever waits. */
static void climb_from(const walk *tour, pwg_index root) {
    const analysis *plan = tour->plan;
    tour->visit(tour->context, plan->fronts[root].subtree_start, root);
    for (pwg_index f = plan->fronts[root].parent; f != NO_FRONT; f = plan->fronts[f].parent) {
        if (atomic_fetch_add(&tour->finished_children[f], 1) + 1 <
            jagged_row(&plan->children, f).count)
            return;
        tour->visit(tour->context, f, f);
    }
}

static void climb(void *context, bool is_caller) {
    (void)is_caller;
    for (pwg_index root = 0; (root = claim_subtree(context, false)) != NO_FRONT;)
        climb_from(context, root);
}

pwg_status tree_walk_up(const analysis *plan, front_visitor visit, void *context) {
    walk tour = {.plan = plan, .visit = visit, .context = context};
    PWG_NEW(tour.finished_children, plan->front_count);
    run_walk(&tour, climb);
    free(tour.finished_children);
    return PWG_OK;
}

/* The loop follows the child with the most work, so a long chain of fronts needs no deep stack. */
static void descend_from(const walk *tour, pwg_index f) {
    const front *fronts = tour->plan->fronts;
    while (is_top(tour, f)) {
        tour->visit(tour->context, f, f);
        const index_span children = jagged_row(&tour->plan->children, f);
        f = children.at[0];
        for (pwg_index c = 1; c < children.count; c++) {
            const bool heavier =
                subtree_blocks(tour->plan, children.at[c]) > subtree_blocks(tour->plan, f);
            const pwg_index lighter = heavier ? f : children.at[c];
            f = heavier ? children.at[c] : f;
#pragma omp task
            descend_from(tour, lighter);
        }
    }
    tour->visit(tour->context, fronts[f].subtree_start, f);
}

static void descend(void *context, bool is_caller) {
    (void)is_caller;
    for (pwg_index root = 0; (root = claim_subtree(context, true)) != NO_FRONT;)
        descend_from(context, root);
}

void tree_walk_down(const analysis *plan, front_visitor visit, void *context) {
    run_walk(&(walk){.plan = plan, .visit = visit, .context = context}, descend);
}
