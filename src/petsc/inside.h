/* The parts of the plug-in. cluster/plugin.h says what the functions of its table do. */
#ifndef PWG_PETSC_INSIDE_H
#define PWG_PETSC_INSIDE_H

#include "cluster/plugin.h"
#include "linalg/coarse.h"

#undef MIN /* PETSc's headers bring the system's */
#undef MAX
#include <petscksp.h>

#if defined(PETSC_USE_COMPLEX) || !defined(PETSC_USE_REAL_DOUBLE)
#error "polywg needs a PETSc with real numbers in double precision"
#endif

/* job.c */

MPI_Comm job_ranks(void);
plugin_outcome job_fail(plugin_outcome outcome, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* matrices.c */

/* PETSc's numbers for blocks: each rank has a run of them. */
typedef struct numbering {
    MPI_Comm ranks;
    PetscInt count, first, own_count;
    PetscInt *number;
    int *owner;
} numbering;

static inline bool numbering_owns(const numbering *blocks, PetscInt block) {
    const PetscInt number = blocks->number[block];
    return number >= blocks->first && number < blocks->first + blocks->own_count;
}

size_t largest_clique(const block_matrix *matrix);

/* On failure too, the caller frees what these make. */
PetscErrorCode numbering_create(MPI_Comm ranks, const block_matrix *matrix, numbering *blocks);
PetscErrorCode numbering_free(numbering *blocks);
PetscErrorCode matrix_create(const block_matrix *matrix, const numbering *blocks, MatType type,
                             Mat *made);
PetscErrorCode diagonal_create(const block_matrix *matrix, const numbering *blocks, Mat *made);
PetscErrorCode prolongation_create(const coarse_space *space, int block_size,
                                   const numbering *blocks, const numbering *coarse, Mat *made);

/* product.c */

/* A matrix that can only multiply, and holds no entries. On failure too, the caller frees it. */
PetscErrorCode product_create(const plugin_system *system, const numbering *blocks, Mat *made);

/* solver.c */

plugin_outcome solver_create(const plugin_system *system, plugin_solver **solver);
plugin_outcome solver_solve(plugin_solver *solver, double reduction, int limit, double *x,
                            pwg_size *iterations);
void solver_find_unused(const plugin_solver *solver, char *list, size_t size);
void solver_release(plugin_solver *solver);
void solver_collect(void);

/* Destroys the shared solvers, released or not. */
void solver_destroy_all(void);

#endif
