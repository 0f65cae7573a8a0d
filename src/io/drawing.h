/* A solution sampled for a VTK file. The fields jump between cells, so each cell has points of its
 * own, which its simplices share. */
#ifndef PWG_IO_DRAWING_H
#define PWG_IO_DRAWING_H

#include "io/lattice.h"
#include "io/stored_mesh.h"
#include "polywg/view.h"
#include "problem/share.h"
#include "problem/solution.h"

enum { DRAWING_MOST_STEPS = 64, NO_POINT = -1 };

/* All of it lives in `storage`. */
typedef struct drawing {
    const pwg_solution *solution;
    const pwg_mesh *mesh;
    const pwg_write_options *options;
    bool is_partial;                            /* it has only this rank's cells */
    pwg_index *cells_before, *simplices_before; /* drawn ones, before each cell and the end */
    lattice cut;
    pwg_index grain;        /* cells that are worth a thread's while */
    pwg_index *point_start; /* for each cell, and one past the last */
    pwg_index *numbers;     /* for each simplex and lattice point: which of its cell's points */
    stored_mesh grid;
    arena storage;
} drawing;

static inline bool drawing_has(const drawing *picture, pwg_index cell) {
    return !picture->is_partial || space_owns(picture->solution->space, cell);
}

static inline pwg_status drawing_for_cells(const drawing *picture, parallel_body body,
                                           const void *context) {
    return picture->is_partial
               ? share_for_cells(picture->solution->space, picture->grain, body, (void *)context)
               : parallel_for(picture->mesh->cell_count, picture->grain, body, (void *)context);
}

/* For the cell's simplex s, counted within the cell. */
static inline pwg_index *drawing_numbers(const drawing *picture, pwg_index cell, pwg_index s) {
    return picture->numbers +
           ((pwg_size)picture->simplices_before[cell] + s) * picture->cut.points.cols;
}

/* The first VTK cell that stands for a cell of the mesh. */
static inline pwg_index drawing_first_piece(const drawing *picture, pwg_index cell) {
    return picture->options->cells == PWG_CELLS_POLYTOPE
               ? picture->cells_before[cell]
               : picture->simplices_before[cell] * picture->cut.piece_count;
}

/* The subdivision at which the recovered solution looks smooth, as far as the size allows. */
pwg_status drawing_choose_steps(const drawing *picture, int *steps);

/* Given the lattice, the first makes the points and cells, and then the second their arrays. */
pwg_status drawing_make_cells(drawing *picture);
pwg_status drawing_make_arrays(drawing *picture);

/* The edges of the cells as lines with the lattice's steps, and the array u. */
pwg_status drawing_make_outlines(drawing *picture, stored_mesh *grid);

#endif
