/* Cholesky for the sparse block system of one cell's sub-mesh, with many right-hand sides. It
 * lives in an arena. The steps are: create, connect, plan, add, factor, solve. */
#ifndef PWG_ELEMENT_LOCAL_SOLVER_H
#define PWG_ELEMENT_LOCAL_SOLVER_H

#include "base/dense.h"

typedef struct local_node {
    int size, first_row;
    int later_count, *later; /* the neighbours that are eliminated after it */
    dense panel;             /* its diagonal block, then its block with each of those */
} local_node;

typedef struct local_solver {
    int count, rows;
    local_node *nodes; /* the caller sets each size before planning */
    int *order;
    int *column; /* [a * count + b]: where b starts in the panel of a, or 0 */
} local_solver;

pwg_status local_solver_create(int count, arena *scratch, local_solver *solver);
void local_solver_connect(local_solver *solver, int a, int b);

/* Orders by minimum degree, and makes room for the fill. */
pwg_status local_solver_plan(local_solver *solver, arena *scratch);

/* Whether block (a, b) is stored; of two mirror blocks, one is. */
static inline bool local_solver_holds(const local_solver *solver, int a, int b) {
    return a == b || solver->column[(ptrdiff_t)a * solver->count + b] > 0;
}

static inline dense local_solver_block(const local_solver *solver, int a, int b) {
    return dense_columns(solver->nodes[a].panel, solver->column[(ptrdiff_t)a * solver->count + b],
                         solver->nodes[b].size);
}

/* The rows of a right-hand side that belong to node a. */
static inline dense local_solver_rows(const local_solver *solver, int a, dense x) {
    return dense_rows(x, solver->nodes[a].first_row, solver->nodes[a].size);
}

/* A = U'U; false if it is not positive definite. */
bool local_solver_factor(const local_solver *solver);

/* X <- U'^-1 X, and X <- U^-1 X */
void local_solver_forward(const local_solver *solver, dense x);
void local_solver_backward(const local_solver *solver, dense x);

#endif
