/* The diffusion, reaction or capacity, sampled once. Solutions share the samples with their system,
 * so their fluxes and errors do not depend on what a user's function would return later. */
#ifndef PWG_PROBLEM_COEFFICIENT_H
#define PWG_PROBLEM_COEFFICIENT_H

#include "problem/problem.h"
#include "problem/space.h"

typedef struct coefficient {
    reference_count references;
    pwg_space *space;
    int rows;       /* 1 for a scalar */
    bool pointwise; /* sampled at the rule's points; or else once for each cell */
    int rule_degree;
    quadrature rule;
    double *values;
    arena storage;
} coefficient;

/* Both give NULL where the problem has no such datum. The diffusion must be symmetric and positive
 * definite. */
pwg_status coefficient_of_diffusion(const pwg_space *space, const pwg_problem *problem,
                                    coefficient **diffusion);
pwg_status coefficient_of_reaction(const pwg_space *space, const pwg_problem *problem,
                                   coefficient **reaction);

/* It must be positive, and is 1 where the problem has none. */
pwg_status coefficient_of_capacity(const pwg_space *space, const pwg_problem *problem,
                                   coefficient **capacity);

/* a + factor b, for scalars of one problem. A NULL `a` is 0. */
pwg_status coefficient_sum(const coefficient *a, double factor, const coefficient *b,
                           coefficient **sum);

/* Whether two readings of one datum gave the same values. */
bool coefficient_equal(const coefficient *a, const coefficient *b);

coefficient *coefficient_retain(const coefficient *sampled);
void coefficient_release(coefficient *sampled);
size_t coefficient_bytes(const coefficient *sampled);

/* A row for each of the rows x rows entries, and a column for each sample in the cell. */
dense coefficient_samples(const coefficient *sampled, pwg_index cell);
double coefficient_mean(const coefficient *sampled, pwg_index cell, int entry);

/* weighted += the projection of a times each column of `fields`, simplex by simplex. A NULL
 * diffusion is 1. */
pwg_status diffusion_apply(const coefficient *diffusion, pwg_index cell, const element *local,
                           dense fields, arena *scratch, dense weighted);

/* The upper triangle of energy += (a fields, fields). */
pwg_status diffusion_add_energy(const coefficient *diffusion, pwg_index cell, const element *local,
                                dense fields, arena *scratch, dense energy);

#endif
