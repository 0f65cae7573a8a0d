/* A solution sampled for a VTK file. The fields jump between cells, so each cell has points of its
 * own, which its simplices share. */
#ifndef PWG_IO_DRAWING_H
#define PWG_IO_DRAWING_H

#include "io/lattice.h"
#include "io/stored_mesh.h"
#include "polywg/view.h"
#include "problem/solution.h"

enum { DRAWING_MOST_STEPS = 64, NO_POINT = -1 };

/* All of it lives in `storage`. */
typedef struct drawing {
    const pwg_solution *solution;
    const pwg_mesh *mesh;
    const pwg_write_options *options;
    lattice cut;
    pwg_index grain;        /* cells that are worth a thread's while */
    pwg_index *point_start; /* for each cell, and one past the last */
    pwg_index *numbers;     /* for each simplex and lattice point: which of its cell's points */
    stored_mesh grid;
    arena storage;
} drawing;

static inline pwg_index *drawing_numbers(const drawing *picture, pwg_index s) {
    return picture->numbers + (pwg_size)s * picture->cut.points.cols;
}

/* The first VTK cell that stands for a cell of the mesh. */
static inline pwg_index drawing_first_piece(const drawing *picture, pwg_index cell) {
    return picture->options->cells == PWG_CELLS_POLYTOPE
               ? cell
               : picture->mesh->cell_parts.start[cell] * picture->cut.piece_count;
}

/* The subdivision at which the recovered solution looks smooth, as far as the size allows. */
int drawing_choose_steps(const pwg_solution *solution);

/* Given the lattice, the first makes the points and cells, and then the second their arrays. */
pwg_status drawing_make_cells(drawing *picture);
pwg_status drawing_make_arrays(drawing *picture);

/* The edges of the cells as lines of `steps` segments, with the array u. */
pwg_status drawing_make_outlines(const pwg_solution *solution, int steps, arena *storage,
                                 stored_mesh *grid);

#endif
