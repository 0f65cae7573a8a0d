/* PETSc's distributed matrices, from the cliques that each rank holds. */
#include "petsc/inside.h"

enum { WEIGHTS_AT_ONCE = 8 };

static PetscErrorCode number_by_owner(numbering *blocks, int rank, int size) {
    PetscInt *next = NULL;
    PetscCall(PetscCalloc1(size + 1, &next));
    for (PetscInt block = 0; block < blocks->count; block++)
        next[blocks->owner[block] + 1]++;
    for (int r = 0; r < size; r++)
        next[r + 1] += next[r];
    blocks->first = next[rank];
    blocks->own_count = next[rank + 1] - next[rank];
    for (PetscInt block = 0; block < blocks->count; block++)
        blocks->number[block] = next[blocks->owner[block]]++;
    return PetscFree(next);
}

/* A block goes to the highest rank that has it in a clique. */
PetscErrorCode numbering_create(MPI_Comm ranks, const block_matrix *matrix, numbering *blocks) {
    const index_list *items = &matrix->cliques.items;
    int rank = 0, size = 0;
    PetscCheck(block_matrix_size(matrix) <= PETSC_MAX_INT, ranks, PETSC_ERR_SUP,
               "so many unknowns need a PETSc with 64-bit indices");
    *blocks = (numbering){.ranks = ranks, .count = matrix->block_count};
    MPI_Comm_rank(ranks, &rank);
    MPI_Comm_size(ranks, &size);
    PetscCall(PetscCalloc1(blocks->count, &blocks->owner));
    PetscCall(PetscMalloc1(blocks->count, &blocks->number));
    for (pwg_index i = 0; i < items->count; i++)
        if (items->at[i] != NO_BLOCK)
            blocks->owner[items->at[i]] = rank;
    MPI_Allreduce(MPI_IN_PLACE, blocks->owner, matrix->block_count, MPI_INT, MPI_MAX, ranks);
    return number_by_owner(blocks, rank, size);
}

PetscErrorCode numbering_free(numbering *blocks) {
    PetscCall(PetscFree(blocks->owner));
    return PetscFree(blocks->number);
}

/* Adds to each row the clique's other blocks: those with the row's owner, and those without. */
static PetscErrorCode count_clique(index_span clique, const numbering *blocks, Vec counts) {
    for (pwg_index i = 0; i < clique.count; i++) {
        PetscScalar found[2] = {0};
        if (clique.at[i] == NO_BLOCK)
            continue;
        for (pwg_index j = 0; j < clique.count; j++)
            if (j != i && clique.at[j] != NO_BLOCK)
                found[blocks->owner[clique.at[j]] != blocks->owner[clique.at[i]]]++;
        PetscCall(VecSetValuesBlocked(counts, 1, &blocks->number[clique.at[i]], found, ADD_VALUES));
    }
    return 0;
}

static PetscErrorCode preallocate(const block_matrix *matrix, const numbering *blocks, Mat made) {
    const PetscInt own = blocks->own_count;
    const PetscScalar *found = NULL;
    PetscInt *near = NULL, *far = NULL;
    Vec counts = NULL;
    PetscCall(VecCreateMPI(blocks->ranks, 2 * own, PETSC_DETERMINE, &counts));
    PetscCall(VecSetBlockSize(counts, 2));
    for (pwg_index c = 0; c < jagged_count(&matrix->cliques); c++)
        PetscCall(count_clique(jagged_row(&matrix->cliques, c), blocks, counts));
    PetscCall(VecAssemblyBegin(counts));
    PetscCall(VecAssemblyEnd(counts));
    PetscCall(PetscMalloc2(own, &near, own, &far));
    PetscCall(VecGetArrayRead(counts, &found));
    for (PetscInt row = 0; row < own; row++) {
        near[row] = PetscMin(1 + (PetscInt)found[2 * row], own);
        far[row] = PetscMin((PetscInt)found[2 * row + 1], blocks->count - own);
    }
    PetscCall(VecRestoreArrayRead(counts, &found));
    PetscCall(MatXAIJSetPreallocation(made, matrix->block_size, near, far, near, far));
    PetscCall(PetscFree2(near, far));
    return VecDestroy(&counts);
}

/* PETSc adds the terms of other ranks as they arrive, and the last bit of a sum follows that order.
 * So the ranks that send to a row take turns, from 1. The owner shares the first, as its terms
 * go in before any arrive. Returns the last turn on any rank. */
static int deal_turns(const block_matrix *matrix, const numbering *blocks, int *turn_of) {
    const index_list *items = &matrix->cliques.items;
    int last = 1;
    for (pwg_index i = 0; i < items->count; i++)
        if (items->at[i] != NO_BLOCK)
            turn_of[items->at[i]] = !numbering_owns(blocks, items->at[i]);
    MPI_Scan(MPI_IN_PLACE, turn_of, matrix->block_count, MPI_INT, MPI_SUM, blocks->ranks);
    for (PetscInt block = 0; block < blocks->count; block++) {
        if (numbering_owns(blocks, block))
            turn_of[block] = 1;
        last = PetscMax(last, turn_of[block]);
    }
    MPI_Allreduce(MPI_IN_PLACE, &last, 1, MPI_INT, MPI_MAX, blocks->ranks);
    return last;
}

size_t largest_clique(const block_matrix *matrix) {
    int largest = 0;
    for (pwg_index c = 0; c < jagged_count(&matrix->cliques); c++)
        largest = PetscMax(largest, clique_size(matrix, c));
    return (size_t)largest;
}

/* Room for a clique in PETSc's terms. PETSc passes over negative rows and columns. */
typedef struct clique_room {
    PetscInt *rows, *columns;
    double *values;
} clique_room;

/* Tells whether any row has this turn. */
static bool place_clique(index_span clique, const numbering *blocks, const int *turn_of, int turn,
                         const clique_room *room) {
    bool has_rows = false;
    for (pwg_index i = 0; i < clique.count; i++) {
        const pwg_index block = clique.at[i];
        const bool is_due = block != NO_BLOCK && turn_of[block] == turn;
        room->columns[i] = block == NO_BLOCK ? -1 : blocks->number[block];
        room->rows[i] = is_due ? room->columns[i] : -1;
        has_rows |= is_due;
    }
    return has_rows;
}

/* Both triangles of the square whose diagonal starts in row `top` of a clique. */
static void copy_square(const block_matrix *matrix, pwg_index clique, int top, int size,
                        double *values) {
    for (int i = 0; i < size; i++) {
        const double *row = clique_row(matrix, clique, top + i) + top;
        for (int j = i; j < size; j++)
            values[(pwg_size)i * size + j] = values[(pwg_size)j * size + i] = row[j];
    }
}

static PetscErrorCode add_clique(const block_matrix *matrix, pwg_index clique,
                                 const clique_room *room, Mat made) {
    const PetscInt count = jagged_row(&matrix->cliques, clique).count;
    copy_square(matrix, clique, 0, clique_size(matrix, clique), room->values);
    return MatSetValuesBlocked(made, count, room->rows, count, room->columns, room->values,
                               ADD_VALUES);
}

static PetscErrorCode flush(Mat made) {
    PetscCall(MatAssemblyBegin(made, MAT_FLUSH_ASSEMBLY));
    return MatAssemblyEnd(made, MAT_FLUSH_ASSEMBLY);
}

static PetscErrorCode add_cliques(const block_matrix *matrix, const numbering *blocks, Mat made) {
    const size_t largest = largest_clique(matrix);
    clique_room room = {0};
    int *turn_of = NULL;
    PetscCall(PetscCalloc4(largest, &room.rows, largest, &room.columns, largest * largest,
                           &room.values, blocks->count, &turn_of));
    const int last = deal_turns(matrix, blocks, turn_of);
    for (int turn = 1; turn <= last; turn++) {
        for (pwg_index c = 0; c < jagged_count(&matrix->cliques); c++)
            if (place_clique(jagged_row(&matrix->cliques, c), blocks, turn_of, turn, &room))
                PetscCall(add_clique(matrix, c, &room, made));
        PetscCall(flush(made));
    }
    return PetscFree4(room.rows, room.columns, room.values, turn_of);
}

static PetscErrorCode finish(Mat made) {
    PetscCall(MatAssemblyBegin(made, MAT_FINAL_ASSEMBLY));
    return MatAssemblyEnd(made, MAT_FINAL_ASSEMBLY);
}

PetscErrorCode matrix_create(const block_matrix *matrix, const numbering *blocks, MatType type,
                             Mat *made) {
    const PetscInt rows = blocks->own_count * matrix->block_size;
    PetscCall(MatCreate(blocks->ranks, made));
    PetscCall(MatSetSizes(*made, rows, rows, PETSC_DETERMINE, PETSC_DETERMINE));
    PetscCall(MatSetBlockSize(*made, matrix->block_size));
    PetscCall(MatSetType(*made, type));
    PetscCall(preallocate(matrix, blocks, *made));
    PetscCall(add_cliques(matrix, blocks, *made));
    PetscCall(finish(*made));
    return strcmp(type, MATAIJ) == 0 ? MatSetOption(*made, MAT_SPD, PETSC_TRUE) : 0;
}

/* A face has two cells, so a row has one sender at most, and needs no turns. */
PetscErrorCode diagonal_create(const block_matrix *matrix, const numbering *blocks, Mat *made) {
    const int size = matrix->block_size;
    const PetscInt rows = blocks->own_count * size;
    double *values = NULL;
    PetscCall(MatCreateBAIJ(blocks->ranks, size, rows, rows, PETSC_DETERMINE, PETSC_DETERMINE, 1,
                            NULL, 0, NULL, made));
    PetscCall(PetscMalloc1(size * size, &values));
    for (pwg_index c = 0; c < jagged_count(&matrix->cliques); c++) {
        const index_span clique = jagged_row(&matrix->cliques, c);
        for (pwg_index i = 0; i < clique.count; i++) {
            if (clique.at[i] == NO_BLOCK)
                continue;
            const PetscInt *number = &blocks->number[clique.at[i]];
            copy_square(matrix, c, i * size, size, values);
            PetscCall(MatSetValuesBlocked(*made, 1, number, 1, number, values, ADD_VALUES));
        }
    }
    PetscCall(PetscFree(values));
    return finish(*made);
}

static PetscErrorCode preallocate_prolongation(const coarse_space *space, int size,
                                               const numbering *blocks, const numbering *coarse,
                                               Mat *made) {
    const PetscInt rows = blocks->own_count * size;
    PetscInt *near = NULL, *far = NULL;
    PetscCall(PetscCalloc2(rows, &near, rows, &far));
    for (pwg_index block = 0; block < blocks->count; block++) {
        const index_span drawn = jagged_row(&space->of_block, block);
        const PetscInt first_row = (blocks->number[block] - blocks->first) * size;
        for (pwg_index i = 0; numbering_owns(blocks, block) && i < drawn.count; i++)
            for (int a = 0; a < size; a++)
                (numbering_owns(coarse, drawn.at[i]) ? near : far)[first_row + a]++;
    }
    PetscCall(MatCreateAIJ(blocks->ranks, rows, coarse->own_count, PETSC_DETERMINE, PETSC_DETERMINE,
                           0, near, 0, far, made));
    return PetscFree2(near, far);
}

/* A hat has no terms of higher degree on a face that is one simplex, so many weights are zero. */
static PetscErrorCode set_weights(PetscInt row, index_span drawn, const double *weights, int stride,
                                  const numbering *coarse, Mat made) {
    PetscInt columns[WEIGHTS_AT_ONCE], count = 0;
    double values[WEIGHTS_AT_ONCE];
    for (pwg_index i = 0; i < drawn.count; i++, weights += stride) {
        columns[count] = coarse->number[drawn.at[i]];
        values[count] = *weights;
        count += fabs(*weights) > 64 * PETSC_MACHINE_EPSILON;
        if (count == WEIGHTS_AT_ONCE || (count > 0 && i + 1 == drawn.count)) {
            PetscCall(MatSetValues(made, 1, &row, count, columns, values, INSERT_VALUES));
            count = 0;
        }
    }
    return 0;
}

PetscErrorCode prolongation_create(const coarse_space *space, int block_size,
                                   const numbering *blocks, const numbering *coarse, Mat *made) {
    PetscCall(preallocate_prolongation(space, block_size, blocks, coarse, made));
    for (pwg_index block = 0; block < blocks->count; block++) {
        const index_span drawn = jagged_row(&space->of_block, block);
        const double *weights =
            space->weights + (pwg_size)jagged_start(&space->of_block, block) * block_size;
        for (int a = 0; numbering_owns(blocks, block) && a < block_size; a++)
            PetscCall(set_weights(blocks->number[block] * block_size + a, drawn, weights + a,
                                  block_size, coarse, *made));
    }
    return finish(*made);
}
