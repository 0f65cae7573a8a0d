/* The weak Galerkin space on the simplices of one cell, with its stiffness matrix factored. */
#ifndef PWG_ELEMENT_SUBMESH_H
#define PWG_ELEMENT_SUBMESH_H

#include "element/local_solver.h"
#include "element/reference.h"

/* A simplex has one node of its own, with its cell unknowns and its sides on the cell's boundary,
 * and shares a node with each neighbour. */
typedef struct sub_simplex {
    double measure;
    pwg_index slot[4]; /* the position of each side among the columns: outer sides come first */
    int node_count, node[5];
    dense gradient; /* its columns follow the nodes */
} sub_simplex;

typedef struct submesh {
    const reference *tensors;
    pwg_index count;
    sub_simplex *simplices;
    local_solver stiffness; /* with one constant pinned, which a load of sum zero does not feel */
} submesh;

pwg_status submesh_create(const reference *tensors, const patch *shape, arena *scratch,
                          submesh *sub);

/* Its first steps, for other problems on the sub-mesh: all but the stiffness, and one simplex's. */
pwg_status submesh_plan(const reference *tensors, const patch *shape, arena *scratch, submesh *sub);
void submesh_add_stiffness(const submesh *sub, pwg_index s, double diffusion);

/* The rows of `x` for the cell unknowns of simplex s, or for one of its outer sides. */
dense submesh_cell_rows(const submesh *sub, pwg_index s, dense x);
dense submesh_side_rows(const submesh *sub, pwg_index s, int side, dense x);

/* fields += alpha grad_w(x), for each column */
void submesh_add_gradient(const submesh *sub, double alpha, dense x, dense fields);

/* loads += (fields, grad_w v) for each unknown v, and each column */
void submesh_add_load(const submesh *sub, dense fields, dense loads);

#endif
