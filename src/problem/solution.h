/* A function of a space, held cell by cell as a level and the differences from it. Gradients and
 * fluxes come from the differences alone, so they keep their digits where u is nearly constant. */
#ifndef PWG_PROBLEM_SOLUTION_H
#define PWG_PROBLEM_SOLUTION_H

#include "polywg/solution.h"
#include "problem/coefficient.h"
#include "problem/kept.h"
#include "problem/sampler.h"
#include "problem/share.h"

/* What a user sees, as coefficients on one simplex or on several in turn. */
typedef struct recovered_fields {
    double *value, *gradient, *flux;
} recovered_fields;

struct pwg_solution {
    reference_count references;
    pwg_space *space;
    uint64_t stamp; /* from share_stamp; 0 for a projection */
    coefficient *diffusion, *reaction;
    kept_problem kept;
    double *levels;      /* for each cell */
    double *differences; /* local vectors */
    bool has_time;       /* a state of an evolution */
    double time;

    /* NULL for a projection */
    double *outflows;   /* for each item of mesh->cell_faces */
    double *net_source; /* for each cell, the integral of f - c u0 */
    double flux_floor;  /* fluxes below this are round-off of the levels or the sources */
    char warning[256];
    const char *solver;
    pwg_size unknowns, iterations;
    double operations, residual, seconds[PWG_STAGE_SOLVE + 1];

    double *_Atomic recovered; /* all values, then all gradients, then all fluxes; made on demand */
    double *_Atomic *recovered_cells; /* on a shared space, the same for single cells */
};

pwg_status solution_create(const pwg_space *space, pwg_solution **solution);
pwg_solution *solution_retain(const pwg_solution *solution);

static inline double *solution_differences(const pwg_solution *solution, pwg_index cell) {
    return solution->differences + space_local_start(solution->space, cell);
}

/* A solution in the making has differences and a kept source for the own cells only, so
 * solution_differences and solution_mean do not apply. All ranks complete it together. That comes
 * last, so that the whole arrays reuse the memory that the solve has freed. */
pwg_status solution_create_own(const pwg_space *space, pwg_solution **solution);
pwg_status solution_complete(pwg_solution *solution);

static inline double *solution_own_differences(const pwg_solution *solution, pwg_index cell) {
    return solution->differences + space_own_start(solution->space, cell);
}

/* The mean of u0 on a cell, which is that of u* too. */
static inline double solution_mean(const pwg_solution *solution, pwg_index cell) {
    return solution->levels[cell] + solution_differences(solution, cell)[0];
}

/* Adds u*, the weak gradient and, unless fields.flux is NULL, the flux on the cell's simplices. */
pwg_status solution_recover_cell(const pwg_solution *solution, pwg_index cell, const element *local,
                                 arena *scratch, recovered_fields fields);

/* Recovers all cells, or this rank's own, once. */
pwg_status solution_recover(const pwg_solution *solution);
pwg_status solution_recover_own(const pwg_solution *solution);

/* Comes before any sample. Where ranks share the space, a cell is recovered when first sampled. */
pwg_status solution_prepare_samples(const pwg_solution *solution);

/* The simplex's cell must have been recovered. */
recovered_fields solution_fields(const pwg_solution *solution, pwg_index s);
pwg_status solution_sample(const pwg_solution *solution, const sample_site *site, arena *scratch,
                           double *values);

/* Adds the cell's part of the face coefficients `faces`, less `level`, to a local vector. */
void space_gather_faces(const pwg_space *space, pwg_index cell, const double *faces, double level,
                        double *local);

#endif
