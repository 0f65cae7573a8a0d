/* The cells that are this rank's, when several ranks share a space. Each builds elements, reads
 * data and holds matrices for its own cells only. What a user's objects hold is whole on every
 * rank: each fills its part of a zeroed array, and a sum completes it. On a space that is not
 * shared, all cells are own and the exchanges do nothing. */
#ifndef PWG_PROBLEM_SHARE_H
#define PWG_PROBLEM_SHARE_H

#include "base/parallel.h"
#include "polywg/problem.h"
#include "problem/space.h"
#include "problem/sweep.h"

typedef struct cell_share {
    index_span cells;
    pwg_size *start;      /* as space_local_start, with no room for others' cells */
    uint64_t fingerprint; /* of the mesh with its names, the degree and the partition */
} cell_share;

/* Shares out a new space's cells, if this process works together with other ranks. */
pwg_status share_create(pwg_space *space);

/* Where a cell starts in an array of local vectors for the own cells. */
static inline pwg_size space_own_start(const pwg_space *space, pwg_index cell) {
    return space->share ? space->share->start[cell] : space_local_start(space, cell);
}

static inline bool space_owns(const pwg_space *space, pwg_index cell) {
    return !space->share || space->share->start[cell + 1] > space->share->start[cell];
}

/* A face is the rank's that has its first cell. */
static inline bool space_owns_face(const pwg_space *space, pwg_index face) {
    return space_owns(space, space->mesh->sides.at[face].cell[0]);
}

/* Whether one of the face's cells is own. */
static inline bool space_touches(const pwg_space *space, pwg_index face) {
    return space_owns_face(space, face) || (!mesh_on_boundary(space->mesh, face) &&
                                            space_owns(space, space->mesh->sides.at[face].cell[1]));
}

pwg_status share_for_cells(const pwg_space *space, pwg_index grain, parallel_body body,
                           void *context);

/* Runs a sweep over all cells or faces on the own cells, or on the faces that they touch. */
pwg_status share_sweep(const pwg_space *space, const sweep *work);

/* As ranks_begin and ranks_end. The problem may be NULL. */
pwg_status share_begin(const pwg_space *space, const char *task, const pwg_problem *problem,
                       const char *options);
pwg_status share_end(const pwg_space *space, pwg_status status);

/* A system or solution takes a stamp from the shared work that makes it, and later work on it
 * begins with that stamp. So ranks that come with different ones notice. */
uint64_t share_stamp(const pwg_space *space);
pwg_status share_begin_on(const pwg_space *space, uint64_t stamp, const char *task,
                          const pwg_problem *problem, const char *options);

/* Between those two: over all ranks, in place. NULL stands for no values. */
pwg_status share_sum(const pwg_space *space, double *values, pwg_size count);
pwg_status share_largest(const pwg_space *space, double *values, pwg_size count);

#endif
