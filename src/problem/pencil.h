/* The matrices A + shift M, where A is a problem's own and M is the mass (capacity u0, v0). Time
 * steps and eigenvalue iterations both solve with these. M acts on the cell unknowns alone, so it
 * joins the reaction, and the system is assembled and solved as any other. */
#ifndef PWG_PROBLEM_PENCIL_H
#define PWG_PROBLEM_PENCIL_H

#include "problem/load.h"
#include "problem/problem_in_time.h"

/* All zero but for `space`, which is borrowed, is an empty pencil. A cell vector holds the
 * coefficients of u0, or the moments of a source, of each cell in turn. */
typedef struct pencil {
    const pwg_space *space;
    coefficient *diffusion, *reaction, *capacity;
    double *alphas; /* the moments of Robin's alpha on each face; NULL until it has been read */
    double *roots;  /* M = U'U: U of each cell, or one number if it is a multiple of I */
    double shift;
    pwg_system *system; /* NULL while out of date */
    int factorizations;
} pencil;

/* Reads from `now`, which is `problem` at some time, the coefficients that vary at least as `due`
 * says. The system is dropped only if their values have changed. */
pwg_status pencil_read(pencil *pair, const pwg_problem *problem, const pwg_problem *now,
                       variation due);

/* Assembles A + shift M, unless that is the system already. */
pwg_status pencil_shift(pencil *pair, const pwg_problem *now, double shift);

/* The solution of (A + shift M) u = right, with the problem's own reaction on record. */
pwg_status pencil_solve(pencil *pair, const pwg_problem *now, const load *right, const char *solver,
                        pwg_solution **solution);

/* x <- U x and x <- U'x, on cell vectors */
void pencil_apply_root(const pencil *pair, double *x);
void pencil_apply_root_transposed(const pencil *pair, double *x);

void pencil_free(pencil *pair);

static inline pwg_size cell_vector_size(const pwg_space *space) {
    return (pwg_size)space->mesh->cell_count * space->tensors.cell_size;
}

static inline pwg_size face_vector_size(const pwg_space *space) {
    return (pwg_size)space->mesh->face_count * space->tensors.face_size;
}

/* The warning of the lowest mode that has one, or NULL. */
const char *modes_warning(int count, pwg_solution *const *modes);

/* Fills a cell vector with u0. */
void cell_vector_of(const pwg_solution *solution, double *x);

#endif
