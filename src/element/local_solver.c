#include "element/local_solver.h"

#include <limits.h>

enum { ELIMINATED = INT_MAX };

pwg_status local_solver_create(int count, arena *scratch, local_solver *solver) {
    *solver = (local_solver){.count = count};
    ARENA_NEW(scratch, solver->nodes, count);
    ARENA_NEW(scratch, solver->order, count);
    ARENA_NEW(scratch, solver->column, (ptrdiff_t)count * count);
    return PWG_OK;
}

static int *link_between(const local_solver *solver, int a, int b) {
    return &solver->column[(ptrdiff_t)a * solver->count + b];
}

/* Until a node is eliminated, its `column` row marks its neighbours and later_count counts them. */
void local_solver_connect(local_solver *solver, int a, int b) {
    if (a == b || *link_between(solver, a, b))
        return;
    *link_between(solver, a, b) = *link_between(solver, b, a) = 1;
    solver->nodes[a].later_count++;
    solver->nodes[b].later_count++;
}

static int least_degree(const local_solver *solver) {
    int best = 0, least = ELIMINATED;
    for (int a = 0; a < solver->count; a++) {
        const int degree = solver->nodes[a].later ? ELIMINATED : solver->nodes[a].later_count;
        if (degree < least)
            best = a, least = degree;
    }
    return best;
}

/* Lays out the node's panel, and joins its neighbours to one another. */
static pwg_status eliminate(local_solver *solver, int a, arena *scratch) {
    local_node *node = &solver->nodes[a];
    int width = node->size, count = 0;
    ARENA_NEW(scratch, node->later, node->later_count);
    for (int b = 0; b < solver->count; b++) {
        if (!*link_between(solver, a, b))
            continue;
        *link_between(solver, a, b) = width;
        *link_between(solver, b, a) = 0;
        width += solver->nodes[b].size;
        solver->nodes[b].later_count--;
        for (int i = 0; i < count; i++)
            local_solver_connect(solver, b, node->later[i]);
        node->later[count++] = b;
    }
    DENSE_NEW(scratch, node->panel, node->size, width);
    node->first_row = solver->rows;
    solver->rows += node->size;
    return PWG_OK;
}

pwg_status local_solver_plan(local_solver *solver, arena *scratch) {
    for (int step = 0; step < solver->count; step++) {
        solver->order[step] = least_degree(solver);
        PWG_TRY(eliminate(solver, solver->order[step], scratch));
    }
    return PWG_OK;
}

bool local_solver_factor(const local_solver *solver) {
    for (int step = 0; step < solver->count; step++) {
        const int a = solver->order[step];
        const local_node *node = &solver->nodes[a];
        if (dense_cholesky(node->panel) != 0)
            return false;
        for (int i = 0; i < node->later_count; i++)
            for (int j = 0; j < node->later_count; j++) {
                const int b = node->later[i], c = node->later[j];
                if (local_solver_holds(solver, b, c))
                    dense_add_inner(-1, local_solver_block(solver, a, b),
                                    local_solver_block(solver, a, c),
                                    local_solver_block(solver, b, c));
            }
    }
    return true;
}

void local_solver_forward(const local_solver *solver, dense x) {
    for (int step = 0; step < solver->count; step++) {
        const int a = solver->order[step];
        const local_node *node = &solver->nodes[a];
        const dense own = local_solver_rows(solver, a, x);
        dense_solve_lower(node->panel, own);
        for (int i = 0; i < node->later_count; i++)
            dense_add_inner(-1, local_solver_block(solver, a, node->later[i]), own,
                            local_solver_rows(solver, node->later[i], x));
    }
}

void local_solver_backward(const local_solver *solver, dense x) {
    for (int step = solver->count - 1; step >= 0; step--) {
        const int a = solver->order[step];
        const local_node *node = &solver->nodes[a];
        const dense own = local_solver_rows(solver, a, x);
        for (int i = 0; i < node->later_count; i++)
            dense_add_product(-1, local_solver_block(solver, a, node->later[i]),
                              local_solver_rows(solver, node->later[i], x), own);
        dense_solve_upper(node->panel, own);
    }
}
