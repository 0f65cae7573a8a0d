/* The statement of a problem, and the faces that its conditions fall on. */
#ifndef PWG_PROBLEM_PROBLEM_H
#define PWG_PROBLEM_PROBLEM_H

#include "mesh/mesh.h"
#include "polywg/problem.h"

/* Inner faces and insulated ones are NEUMANN too: no flux is lost there. */
typedef enum condition_kind { NEUMANN, DIRICHLET, ROBIN } condition_kind;

typedef struct condition {
    condition_kind kind;
    char *boundary; /* NULL for the rest */
    pwg_datum *value, *alpha;
    char label[128]; /* for messages: "dirichlet on 'left'" */
} condition;

/* A datum that is not set is NULL. */
struct pwg_problem {
    pwg_datum *source, *reaction, *capacity;
    int diffusion_rows; /* 1 for a scalar */
    pwg_datum *diffusion[9];
    LIST(condition) conditions;
    int quadrature;

    /* Borrowed. Where set, they stand in for the data: time steps and eigenvalue iterations make
     * their own coefficients and right-hand sides. */
    const struct coefficient *sampled_diffusion, *sampled_reaction;
    const struct load *integrated;
};

/* Lives in an arena. */
typedef struct boundary_layout {
    condition_kind *kind_of_face;
    index_span *faces; /* of each condition */
} boundary_layout;

pwg_status problem_lay_out(const pwg_problem *problem, const pwg_mesh *mesh, arena *storage,
                           boundary_layout *layout);
const char *condition_kind_name(condition_kind kind);

#endif
