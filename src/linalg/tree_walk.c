/* Subtrees of little work go to one thread each; the fronts above them are taken one by one. */
#include "linalg/tree_walk.h"
#include "base/parallel.h"

static const double LEAST_PARALLEL_FLOPS = 4e6;
enum { SUBTREES_PER_THREAD = 64 };

typedef struct walk {
    const analysis *plan;
    front_visitor visit;
    void *context;
    double subtree_flops;
} walk;

static walk start_walk(const analysis *plan, front_visitor visit, void *context) {
    return (walk){plan, visit, context,
                  plan->flops / (SUBTREES_PER_THREAD * parallel_thread_count())};
}

static bool is_top(const walk *tour, pwg_index f) {
    return tour->plan->fronts[f].subtree_flops > tour->subtree_flops &&
           tour->plan->fronts[f].subtree_start < f;
}

static bool is_subtree_root(const walk *tour, pwg_index f) {
    const pwg_index parent = tour->plan->fronts[f].parent;
    return !is_top(tour, f) && (parent == NO_FRONT || is_top(tour, parent));
}

/* The thread that finishes a front's last child goes on with that front, so none ever waits. */
static void climb_from(const walk *tour, pwg_index root, atomic_int *finished_children) {
    const analysis *plan = tour->plan;
    for (pwg_index f = plan->fronts[root].subtree_start; f <= root; f++)
        tour->visit(tour->context, f);
    for (pwg_index f = plan->fronts[root].parent; f != NO_FRONT; f = plan->fronts[f].parent) {
        if (atomic_fetch_add(&finished_children[f], 1) + 1 < jagged_row(&plan->children, f).count)
            return;
        tour->visit(tour->context, f);
    }
}

pwg_status tree_walk_up(const analysis *plan, front_visitor visit, void *context) {
    const walk tour = start_walk(plan, visit, context);
    atomic_int *finished_children = NULL;
    PWG_NEW(finished_children, plan->front_count);
#pragma omp parallel if (plan->flops > LEAST_PARALLEL_FLOPS)
#pragma omp for schedule(dynamic)
    for (pwg_index f = 0; f < plan->front_count; f++)
        if (is_subtree_root(&tour, f))
            climb_from(&tour, f, finished_children);
    free(finished_children);
    return PWG_OK;
}

/* The loop follows the child with the most work, so a long chain of fronts needs no deep stack. */
static void descend_from(const walk *tour, pwg_index f) {
    const front *fronts = tour->plan->fronts;
    while (is_top(tour, f)) {
        tour->visit(tour->context, f);
        const index_span children = jagged_row(&tour->plan->children, f);
        f = children.at[0];
        for (pwg_index c = 1; c < children.count; c++) {
            const bool heavier = fronts[children.at[c]].subtree_flops > fronts[f].subtree_flops;
            const pwg_index lighter = heavier ? f : children.at[c];
            f = heavier ? children.at[c] : f;
#pragma omp task
            descend_from(tour, lighter);
        }
    }
    for (pwg_index below = f; below >= fronts[f].subtree_start; below--)
        tour->visit(tour->context, below);
}

void tree_walk_down(const analysis *plan, front_visitor visit, void *context) {
    const walk tour = start_walk(plan, visit, context);
#pragma omp parallel if (plan->flops > LEAST_PARALLEL_FLOPS)
#pragma omp for schedule(dynamic, 1024)
    for (pwg_index f = 0; f < plan->front_count; f++)
        if (plan->fronts[f].parent == NO_FRONT)
            descend_from(&tour, f);
}
