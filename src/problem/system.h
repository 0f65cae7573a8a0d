/* The condensed system. A cell's matrix [K00 K0b; K0b' Kbb] is held as [U, U'^-1 K0b] with
 * K00 = U'U, and its Schur complement as a clique. The cliques are those of the cells, then one for
 * each Robin face, then one for each floating piece, which pins its constant. Where ranks
 * share the space, the cliques of the others' cells and faces are empty. */
#ifndef PWG_PROBLEM_SYSTEM_H
#define PWG_PROBLEM_SYSTEM_H

#include "linalg/solver.h"
#include "polywg/system.h"
#include "problem/coefficient.h"
#include "problem/kept.h"
#include "problem/share.h"

enum { NOT_FLOATING = -1 };

struct pwg_system {
    reference_count references;
    pwg_space *space;
    uint64_t stamp; /* from share_stamp */
    coefficient *diffusion, *reaction;
    condition_kind *kind_of_face;
    pwg_index *block_of_face; /* NO_BLOCK on Dirichlet faces */
    index_list robin_faces;
    kept_datum alpha;
    block_matrix matrix;
    double *interiors;

    /* The cell's matrix times the constant 1, condensed: local vectors, or NULL with no reaction.
     * Knowing it exactly lets a solve work on differences from a constant. */
    double *sinks;

    /* A piece of the mesh floats if nothing fixes the constant in its solution. */
    pwg_index floating_count;
    pwg_index *floating_of_cell; /* NULL if none does */

    /* The least integral of |reaction| and |alpha| over a piece that nothing else holds; infinite
     * if there is no such piece. */
    double weakest_hold;

    linear_solver *solver;
    double assemble_seconds;
};

static inline dense system_interior(const pwg_system *system, pwg_index cell) {
    const int rows = system->space->tensors.cell_size;
    return dense_view(system->interiors + rows * space_own_start(system->space, cell), rows,
                      space_local_size(system->space, cell));
}

/* Condenses a local vector in place: [f0; fb] <- [y; fb - (U'^-1 K0b)' y], with y = U'^-1 f0. */
static inline void system_condense(const pwg_system *system, pwg_index cell, double *local) {
    dense_forward(system_interior(system, cell), local);
}

/* The coarse space for conjugate gradients. On failure too, the caller frees it. */
pwg_status system_vertex_space(const pwg_system *system, coarse_space *space);

/* Finds the floating pieces, and adds a clique for each; then, once the cells' cliques have their
 * values, gives those theirs. */
pwg_status floating_find(pwg_system *system, const double *robin_masses, arena *scratch);
pwg_status floating_pin(pwg_system *system, arena *scratch);

#endif
