/* Cells that are shifted copies of one another, as in a grid, share one element. */
#ifndef PWG_PROBLEM_CONGRUENCE_H
#define PWG_PROBLEM_CONGRUENCE_H

#include "element/element.h"
#include "element/recover.h"
#include "mesh/mesh.h"

typedef struct cell_class {
    pwg_index first, size; /* its first cell, and how many it has */
    double tolerance;
    bool built;
    element local;
    dense stiffness; /* for a diffusion of 1 */
    potentials candidates;
    arena storage;
} cell_class;

/* All zero shares nothing. */
typedef struct congruence {
    int count;
    cell_class *classes;
    unsigned char *class_of_cell; /* counted from 1, with 0 for none */
} congruence;

/* On failure too, the caller frees `shared`. */
pwg_status congruence_create(const pwg_mesh *mesh, const reference *tensors, congruence *shared);
size_t congruence_bytes(const congruence *shared);
void congruence_free(congruence *shared);

/* NULL for a cell that must build its own element. */
static inline const cell_class *congruence_find(const congruence *shared, pwg_index cell) {
    const int number = shared->class_of_cell ? shared->class_of_cell[cell] : 0;
    return number && shared->classes[number - 1].built ? &shared->classes[number - 1] : NULL;
}

pwg_status shape_of_cell(const pwg_mesh *mesh, pwg_index cell, arena *scratch, cell_shape *shape);
pwg_status element_of_cell(const pwg_mesh *mesh, const reference *tensors, pwg_index cell,
                           arena *scratch, element *made);

#endif
