/* Joins a mesh and the element. */
#ifndef PWG_PROBLEM_SPACE_H
#define PWG_PROBLEM_SPACE_H

#include "polywg/space.h"
#include "problem/congruence.h"

enum { MAX_DEGREE_2D = 6, MAX_DEGREE_3D = 4 };

struct pwg_space {
    reference_count references;
    pwg_mesh *mesh;
    reference tensors;
    congruence shared;
    arena storage;
    struct cell_share *share;        /* NULL unless several ranks share the cells */
    pwg_index grain;                 /* cells whose elements are worth a thread's while */
    struct locator *_Atomic locator; /* made when a point is first looked for */
};

pwg_space *space_retain(const pwg_space *space);
pwg_status space_element(const pwg_space *space, pwg_index cell, arena *scratch, element *made);
pwg_status space_potentials(const pwg_space *space, pwg_index cell, arena *scratch,
                            potentials *made);
pwg_status space_locator(const pwg_space *space, const struct locator **index);

/* Arrays of local vectors hold the unknowns of each cell's element in turn. */
static inline pwg_size space_local_start(const pwg_space *space, pwg_index cell) {
    return (pwg_size)cell * space->tensors.cell_size +
           (pwg_size)jagged_start(&space->mesh->cell_faces, cell) * space->tensors.face_size;
}

static inline int space_local_size(const pwg_space *space, pwg_index cell) {
    return (int)(space_local_start(space, cell + 1) - space_local_start(space, cell));
}

/* The rules for data on cells and on faces. */
typedef struct data_rules {
    quadrature cell, face;
} data_rules;

/* Turns PWG_DEFAULT_QUADRATURE into 2k + 3, the least that leaves all four errors as they are. */
int space_quadrature_degree(const pwg_space *space, int asked);
pwg_status space_data_rules(const pwg_space *space, int degree, arena *storage, data_rules *rules);

#endif
