#include "problem/problem_in_time.h"

#include <string.h>

static void raise_to(variation *most, const pwg_datum *datum) {
    const variation own = datum_variation(datum);
    *most = MAX(*most, own);
}

problem_variation problem_variation_of(const pwg_problem *problem) {
    problem_variation varies = {VARIES_NEVER, VARIES_NEVER, VARIES_NEVER};
    for (int i = 0; i < problem->diffusion_rows * problem->diffusion_rows; i++)
        raise_to(&varies.diffusion, problem->diffusion[i]);
    for (pwg_index c = 0; c < problem->conditions.count; c++) {
        raise_to(&varies.alphas, problem->conditions.at[c].alpha);
        raise_to(&varies.boundary_values, problem->conditions.at[c].value);
    }
    return varies;
}

static pwg_status copy_datum(const pwg_datum *datum, const double *time, pwg_datum **copy) {
    if (time)
        return pwg_datum_at_time(datum, *time, copy);
    *copy = datum_retain(datum);
    return PWG_OK;
}

static pwg_status copy_condition(const condition *own, const double *time, condition *copy) {
    memcpy(copy->label, own->label, sizeof copy->label);
    if (own->boundary)
        PWG_TRY(memory_copy_text(own->boundary, &copy->boundary));
    PWG_TRY(copy_datum(own->alpha, time, &copy->alpha));
    return copy_datum(own->value, time, &copy->value);
}

static pwg_status copy_parts(const pwg_problem *problem, const double *time, pwg_problem *copy) {
    copy->quadrature = problem->quadrature;
    copy->diffusion_rows = problem->diffusion_rows;
    PWG_TRY(copy_datum(problem->source, time, &copy->source));
    PWG_TRY(copy_datum(problem->reaction, time, &copy->reaction));
    PWG_TRY(copy_datum(problem->capacity, time, &copy->capacity));
    for (int i = 0; i < problem->diffusion_rows * problem->diffusion_rows; i++)
        PWG_TRY(copy_datum(problem->diffusion[i], time, &copy->diffusion[i]));
    for (pwg_index c = 0; c < problem->conditions.count; c++) {
        LIST_PUSH(copy->conditions, (condition){.kind = problem->conditions.at[c].kind});
        PWG_TRY(copy_condition(&problem->conditions.at[c], time, &copy->conditions.at[c]));
    }
    return PWG_OK;
}

pwg_status problem_copy(const pwg_problem *problem, const double *time, pwg_problem **copy) {
    pwg_problem *made = NULL;
    PWG_TRY(pwg_problem_create(&made));
    const pwg_status status = copy_parts(problem, time, made);
    if (status == PWG_OK)
        *copy = made;
    else
        pwg_problem_release(made);
    return status;
}
