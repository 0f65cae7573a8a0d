/* The plug-in that holds all use of MPI and PETSc, as a table of functions. It is built from
 * src/petsc, loaded on first need, and calls nothing of the engine's. */
#ifndef PWG_CLUSTER_PLUGIN_H
#define PWG_CLUSTER_PLUGIN_H

#include "base/status.h"

#include <stdbool.h>

/* Raise the number whenever the table, or a struct that passes through it, changes. */
#define PLUGIN_VERSION PWG_VERSION "/3"

typedef enum reduction_kind { REDUCE_SUM, REDUCE_LARGEST } reduction_kind;

/* All ranks have the same outcome, but for PLUGIN_BROKEN: then the others may still be in PETSc. */
typedef enum plugin_outcome {
    PLUGIN_DONE,
    PLUGIN_DIVERGED,
    PLUGIN_NOT_DEFINITE,
    PLUGIN_BROKEN
} plugin_outcome;

struct block_matrix;
typedef void clique_multiplier(const struct block_matrix *matrix, pwg_index clique, double alpha,
                               const double *x, double *y);

/* The matrix is the sum of all ranks' cliques. Blocks and coarse unknowns have the same numbers on
 * all ranks, and `space` needs rows only for the blocks of this rank's cliques. Each solve
 * reads `matrix` again; the coarse level is copied. */
typedef struct plugin_system {
    bool is_shared; /* or else this rank has it all */
    const char *options;
    const struct block_matrix *matrix, *coarse_matrix;
    const struct coarse_space *space; /* NULL, as is the coarse matrix, to factor */
    clique_multiplier *multiply;      /* clique_multiply */
} plugin_system;

typedef struct plugin_solver plugin_solver;

typedef struct plugin_table {
    const char *version;
    const char *(*message)(void); /* of the last outcome other than PLUGIN_DONE */

    /* With `joins` unset, PETSc serves this process alone. */
    plugin_outcome (*start)(bool joins, int *rank, int *size);
    void (*stop)(void);
    void (*abort)(void);

    /* Replaces each value by the largest on any rank. False if some rank has not come within
     * `patience` seconds; only `claim_voice` and `abort` may follow then. If they have not come
     * within `grace` seconds, `is_summoned` turns true on them until they do. */
    bool (*meet)(int64_t *values, int count, double grace, double patience);
    bool (*is_summoned)(void);
    void (*reduce)(reduction_kind kind, double *values, pwg_size count);
    void (*broadcast)(void *bytes, int count, int root);

    /* True on one of the ranks that call it, whatever the others are doing. */
    bool (*claim_voice)(void);

    /* On failure too, the caller releases the solver. */
    plugin_outcome (*create)(const plugin_system *system, plugin_solver **solver);

    /* x <- A^-1 x on this rank's blocks, and 0 on the others. A failure leaves x as it was.
     * After PLUGIN_BROKEN the solver can only be released, and PETSc keeps some of its memory. */
    plugin_outcome (*solve)(plugin_solver *solver, double reduction, int limit, double *x,
                            pwg_size *iterations);

    /* After a solve: appends the system's options that PETSc has not read, each after a space. */
    void (*find_unused)(const plugin_solver *solver, char *list, size_t size);

    /* Ranks may release a shared solver at different times. It is destroyed by the first `collect`,
     * which they call together, after all have. */
    void (*release)(plugin_solver *solver);
    void (*collect)(void);
} plugin_table;

/* Loads and starts the plug-in, unless that has been done. */
pwg_status plugin_start(bool joins, int *rank, int *size, const plugin_table **table);

#endif
