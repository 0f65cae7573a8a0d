/* What a solution keeps of its source and boundary data, for the error estimate: their projections
 * on each simplex, one degree higher than the solve needs. They come from the values that the solve
 * took, so the estimate calls no function of the user's, and holds none alive. */
#ifndef PWG_PROBLEM_KEPT_H
#define PWG_PROBLEM_KEPT_H

#include "problem/problem.h"
#include "problem/sampler.h"
#include "problem/space.h"

/* All zero is a datum that was not given. */
typedef struct kept_datum {
    int size;         /* coefficients on a simplex */
    pwg_index count;  /* of cells or faces */
    pwg_index *start; /* the first simplex of each, and the end; those without room have none */
    double *values;
} kept_datum;

/* All zero unless the solution came from a source and boundary values. */
typedef struct kept_problem {
    kept_datum source, boundary, alpha;
    condition_kind *kind_of_face;
} kept_problem;

/* Makes room on the own cells or all boundary faces, in place of what it held. A rule too coarse
 * for the extra degree keeps only what it can project. */
pwg_status kept_datum_create(const pwg_space *space, const quadrature *rule, kept_datum *kept);

/* Gives every rank the rows of all cells. */
pwg_status kept_source_complete(const pwg_space *space, kept_datum *source);
void kept_datum_take(const kept_datum *kept, pwg_index item, const sample_site *site, dense values);
pwg_status kept_datum_copy(const kept_datum *kept, kept_datum *copy);
void kept_datum_free(kept_datum *kept);

/* A row of coefficients for each simplex of a cell or a face. */
static inline dense kept_pieces(const kept_datum *kept, pwg_index item) {
    return dense_view(kept->values + (pwg_size)kept->start[item] * kept->size,
                      kept->start[item + 1] - kept->start[item], kept->size);
}

/* Makes room for the source and the boundary values, and copies the rest from the system. */
struct pwg_system;
pwg_status kept_problem_create(const struct pwg_system *system, const pwg_problem *problem,
                               const data_rules *rules, kept_problem *kept);
size_t kept_problem_bytes(const kept_problem *kept);
void kept_problem_free(kept_problem *kept);

#endif
