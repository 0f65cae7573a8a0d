/* A shell matrix that multiplies by the cliques where they lie. An assembled copy would be 1.7
 * times their size in 3D, and ranks that share a memory bus would wait for it. */
#include "petsc/inside.h"

typedef struct clique_sum {
    const block_matrix *matrix;
    clique_multiplier *multiply;

    /* For each item of the cliques: NO_BLOCK, an own block, or own_count plus a ghost. A ghost
     * stands for another rank's block. A face has two cells, so a block has one ghost at most, and
     * its sum does not depend on the order of messages. */
    PetscInt *place, own_count;
    Vec ghost_x, ghost_y;
    VecScatter to_ghosts;
    double *x, *y; /* on one clique */
} clique_sum;

typedef struct operands {
    const double *x, *ghost_x;
    double *y, *ghost_y;
} operands;

static void add_product(const clique_sum *sum, pwg_index clique, const operands *at) {
    const jagged *cliques = &sum->matrix->cliques;
    const PetscInt *place = sum->place + jagged_start(cliques, clique);
    const pwg_size count = jagged_row(cliques, clique).count, size = sum->matrix->block_size;
    for (pwg_size i = 0; i < count; i++) {
        const pwg_size ghost = place[i] - sum->own_count;
        for (pwg_size a = 0; a < size; a++) {
            sum->x[i * size + a] = place[i] == NO_BLOCK ? 0
                                   : ghost < 0          ? at->x[place[i] * size + a]
                                                        : at->ghost_x[ghost * size + a];
            sum->y[i * size + a] = 0;
        }
    }
    sum->multiply(sum->matrix, clique, 1, sum->x, sum->y);
    for (pwg_size i = 0; i < count; i++) {
        if (place[i] == NO_BLOCK)
            continue;
        const pwg_size ghost = place[i] - sum->own_count;
        double *y = ghost < 0 ? at->y + place[i] * size : at->ghost_y + ghost * size;
        for (pwg_size a = 0; a < size; a++)
            y[a] += sum->y[i * size + a];
    }
}

static PetscErrorCode add_products(const clique_sum *sum, Vec x, Vec y) {
    operands at = {0};
    PetscCall(VecGetArrayRead(x, &at.x));
    PetscCall(VecGetArrayRead(sum->ghost_x, &at.ghost_x));
    PetscCall(VecGetArray(y, &at.y));
    PetscCall(VecGetArray(sum->ghost_y, &at.ghost_y));
    for (pwg_index c = 0; c < jagged_count(&sum->matrix->cliques); c++)
        if (jagged_row(&sum->matrix->cliques, c).count > 0)
            add_product(sum, c, &at);
    PetscCall(VecRestoreArrayRead(x, &at.x));
    PetscCall(VecRestoreArrayRead(sum->ghost_x, &at.ghost_x));
    PetscCall(VecRestoreArray(y, &at.y));
    return VecRestoreArray(sum->ghost_y, &at.ghost_y);
}

static PetscErrorCode multiply(Mat shell, Vec x, Vec y) {
    clique_sum *sum = NULL;
    PetscCall(MatShellGetContext(shell, &sum));
    PetscCall(VecScatterBegin(sum->to_ghosts, x, sum->ghost_x, INSERT_VALUES, SCATTER_FORWARD));
    PetscCall(VecSet(y, 0));
    PetscCall(VecSet(sum->ghost_y, 0));
    PetscCall(VecScatterEnd(sum->to_ghosts, x, sum->ghost_x, INSERT_VALUES, SCATTER_FORWARD));
    PetscCall(add_products(sum, x, y));
    PetscCall(VecScatterBegin(sum->to_ghosts, sum->ghost_y, y, ADD_VALUES, SCATTER_REVERSE));
    return VecScatterEnd(sum->to_ghosts, sum->ghost_y, y, ADD_VALUES, SCATTER_REVERSE);
}

/* The cliques may be gone by now. */
static PetscErrorCode destroy(Mat shell) {
    clique_sum *sum = NULL;
    PetscCall(MatShellGetContext(shell, &sum));
    if (!sum)
        return 0;
    PetscCall(VecScatterDestroy(&sum->to_ghosts));
    PetscCall(VecDestroy(&sum->ghost_x));
    PetscCall(VecDestroy(&sum->ghost_y));
    PetscCall(PetscFree3(sum->place, sum->x, sum->y));
    return PetscFree(sum);
}

/* Sets the places, and lists PETSc's numbers for the ghosts. */
static PetscErrorCode find_ghosts(clique_sum *sum, const numbering *blocks, IS *ghosts) {
    const index_list *items = &sum->matrix->cliques.items;
    PetscInt *numbers = NULL, count = 0;
    PetscCall(PetscMalloc1(items->count, &numbers));
    for (pwg_index i = 0; i < items->count; i++) {
        const pwg_index block = items->at[i];
        if (block == NO_BLOCK) {
            sum->place[i] = NO_BLOCK;
        } else if (numbering_owns(blocks, block)) {
            sum->place[i] = blocks->number[block] - blocks->first;
        } else {
            sum->place[i] = blocks->own_count + count;
            numbers[count++] = blocks->number[block];
        }
    }
    return ISCreateBlock(PETSC_COMM_SELF, sum->matrix->block_size, count, numbers,
                         PETSC_OWN_POINTER, ghosts);
}

static PetscErrorCode connect_ghosts(clique_sum *sum, const numbering *blocks, Mat shell) {
    PetscInt size = 0;
    Vec own = NULL;
    IS ghosts = NULL;
    PetscCall(find_ghosts(sum, blocks, &ghosts));
    PetscCall(ISGetLocalSize(ghosts, &size));
    PetscCall(VecCreateSeq(PETSC_COMM_SELF, size, &sum->ghost_x));
    PetscCall(VecDuplicate(sum->ghost_x, &sum->ghost_y));
    PetscCall(MatCreateVecs(shell, &own, NULL));
    PetscCall(VecScatterCreate(own, ghosts, sum->ghost_x, NULL, &sum->to_ghosts));
    PetscCall(VecDestroy(&own));
    return ISDestroy(&ghosts);
}

PetscErrorCode product_create(const plugin_system *system, const numbering *blocks, Mat *made) {
    const block_matrix *matrix = system->matrix;
    const PetscInt rows = blocks->own_count * matrix->block_size;
    const size_t largest = largest_clique(matrix);
    clique_sum *sum = NULL;
    PetscCall(
        MatCreateShell(blocks->ranks, rows, rows, PETSC_DETERMINE, PETSC_DETERMINE, NULL, made));
    PetscCall(MatSetBlockSize(*made, matrix->block_size));
    PetscCall(MatShellSetOperation(*made, MATOP_MULT, (void (*)(void))multiply));
    PetscCall(MatShellSetOperation(*made, MATOP_MULT_TRANSPOSE, (void (*)(void))multiply));
    PetscCall(MatShellSetOperation(*made, MATOP_DESTROY, (void (*)(void))destroy));
    PetscCall(PetscNew(&sum));
    *sum = (clique_sum){matrix, system->multiply, .own_count = blocks->own_count};
    PetscCall(MatShellSetContext(*made, sum));
    PetscCall(
        PetscMalloc3(matrix->cliques.items.count, &sum->place, largest, &sum->x, largest, &sum->y));
    return connect_ghosts(sum, blocks, *made);
}
