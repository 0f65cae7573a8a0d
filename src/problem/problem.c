#include "problem/problem.h"
#include "polywg/space.h"
#include "problem/datum.h"

#include <stdio.h>

pwg_status pwg_problem_create(pwg_problem **problem) {
    PWG_REQUIRE(problem);
    pwg_problem *made = NULL;
    PWG_NEW(made, 1);
    made->diffusion_rows = 1;
    made->quadrature = PWG_DEFAULT_QUADRATURE;
    *problem = made;
    return PWG_OK;
}

void pwg_problem_release(pwg_problem *problem) {
    if (!problem)
        return;
    pwg_datum_release(problem->source);
    pwg_datum_release(problem->reaction);
    pwg_datum_release(problem->capacity);
    for (int i = 0; i < LENGTH(problem->diffusion); i++)
        pwg_datum_release(problem->diffusion[i]);
    for (pwg_index i = 0; i < problem->conditions.count; i++) {
        free(problem->conditions.at[i].boundary);
        pwg_datum_release(problem->conditions.at[i].value);
        pwg_datum_release(problem->conditions.at[i].alpha);
    }
    free(problem->conditions.at);
    free(problem);
}

static void replace(pwg_datum **slot, const pwg_datum *datum) {
    pwg_datum *old = *slot;
    *slot = datum_retain(datum);
    pwg_datum_release(old);
}

void pwg_problem_set_source(pwg_problem *problem, const pwg_datum *source) {
    if (!problem)
        return;
    replace(&problem->source, source);
}

void pwg_problem_set_reaction(pwg_problem *problem, const pwg_datum *reaction) {
    if (!problem)
        return;
    replace(&problem->reaction, reaction);
}

void pwg_problem_set_capacity(pwg_problem *problem, const pwg_datum *capacity) {
    if (!problem)
        return;
    replace(&problem->capacity, capacity);
}

void pwg_problem_set_diffusion(pwg_problem *problem, const pwg_datum *diffusion) {
    if (!problem)
        return;
    problem->diffusion_rows = 1;
    replace(&problem->diffusion[0], diffusion);
}

pwg_status pwg_problem_set_diffusion_tensor(pwg_problem *problem, int dim,
                                            pwg_datum *const *entries) {
    PWG_REQUIRE(problem, entries);
    PWG_CHECK(dim == 2 || dim == 3, PWG_ERR_ARGUMENT, "diffusion: a tensor has 2 or 3 rows, not %d",
              dim);
    for (int i = 0; i < dim * dim; i++)
        PWG_CHECK(entries[i], PWG_ERR_ARGUMENT, "diffusion: an entry is NULL");
    problem->diffusion_rows = dim;
    for (int i = 0; i < dim * dim; i++)
        replace(&problem->diffusion[i], entries[i]);
    return PWG_OK;
}

void pwg_problem_set_quadrature(pwg_problem *problem, int degree) {
    if (!problem)
        return;
    problem->quadrature = degree;
}

const char *condition_kind_name(condition_kind kind) {
    return kind == DIRICHLET ? "dirichlet" : kind == ROBIN ? "robin" : "neumann";
}

static pwg_status add_condition(pwg_problem *problem, condition_kind kind, const char *boundary,
                                const pwg_datum *alpha, const pwg_datum *value) {
    condition added = {.kind = kind};
    LIST_RESERVE(problem->conditions, problem->conditions.count + 1);
    if (boundary) {
        PWG_TRY(memory_copy_text(boundary, &added.boundary));
        snprintf(added.label, sizeof added.label, "%s on '%.100s'", condition_kind_name(kind),
                 boundary);
    } else {
        snprintf(added.label, sizeof added.label, "%s", condition_kind_name(kind));
    }
    added.alpha = datum_retain(alpha);
    added.value = datum_retain(value);
    problem->conditions.at[problem->conditions.count++] = added;
    return PWG_OK;
}

pwg_status pwg_problem_add_dirichlet(pwg_problem *problem, const char *boundary,
                                     const pwg_datum *value) {
    PWG_REQUIRE(problem);
    return add_condition(problem, DIRICHLET, boundary, NULL, value);
}

pwg_status pwg_problem_add_neumann(pwg_problem *problem, const char *boundary,
                                   const pwg_datum *value) {
    PWG_REQUIRE(problem);
    return add_condition(problem, NEUMANN, boundary, NULL, value);
}

pwg_status pwg_problem_add_robin(pwg_problem *problem, const char *boundary, const pwg_datum *alpha,
                                 const pwg_datum *value) {
    PWG_REQUIRE(problem);
    return add_condition(problem, ROBIN, boundary, alpha, value);
}
