/* Time steps through the public headers: a failed step leaves the state, and can be taken again. */
#include "check.h"
#include "polywg/polywg.h"

#include <string.h>

static pwg_status ramp(void *is_broken, int count, const double *x, const double *y,
                       const double *z, double t, double *values) {
    (void)x, (void)y, (void)z;
    for (int i = 0; i < count; i++)
        values[i] = 2 * t;
    return *(const int *)is_broken ? pwg_error_set(PWG_ERR_DATA, "broken") : PWG_OK;
}

static pwg_evolution *start(int *is_broken) {
    const double from[2] = {0, 0}, to[2] = {1, 1};
    pwg_mesh *mesh = NULL;
    pwg_space *space = NULL;
    pwg_problem *problem = NULL;
    pwg_datum *source = NULL, *zero = NULL;
    pwg_evolution *evolution = NULL;
    CHECK_OK(pwg_mesh_rectangle((pwg_index[]){3, 3}, "hexagon", from, to, &mesh));
    CHECK_OK(pwg_space_create(mesh, 1, &space));
    CHECK_OK(pwg_problem_create(&problem));
    CHECK_OK(pwg_datum_function_of_time(ramp, is_broken, PWG_CALLING_THREAD, &source));
    CHECK_OK(pwg_datum_constant(0, &zero));
    CHECK_OK(pwg_problem_add_neumann(problem, NULL, zero));
    pwg_problem_set_source(problem, source);
    CHECK(pwg_evolution_create(space, problem, zero, 0, "leapfrog", NULL, &evolution) != PWG_OK);
    CHECK_OK(pwg_evolution_create(space, problem, zero, 0, NULL, NULL, &evolution));
    pwg_datum_release(source);
    pwg_datum_release(zero);
    pwg_problem_release(problem);
    pwg_space_release(space);
    pwg_mesh_release(mesh);
    return evolution;
}

static void check_state(const pwg_evolution *evolution, double time) {
    pwg_solution *state = pwg_evolution_state(evolution);
    double heat = 0;
    CHECK_OK(pwg_solution_integral(state, NULL, &heat));
    CHECK_NEAR(heat, time * time, 1e-13);
    CHECK_NEAR(pwg_solution_time(state), time, 0);
    pwg_solution_release(state);
}

int main(void) {
    int is_broken = 0;
    pwg_evolution *evolution = start(&is_broken);
    CHECK_OK(pwg_evolution_advance(evolution, 1));
    CHECK(pwg_evolution_advance(evolution, 0.5) == PWG_ERR_ARGUMENT);
    CHECK(pwg_evolution_advance(evolution, NAN) == PWG_ERR_ARGUMENT);
    is_broken = 1;
    CHECK(pwg_evolution_advance(evolution, 2) == PWG_ERR_DATA);
    CHECK(strstr(pwg_error_message(), "the step to t = 2: source: broken"));
    check_state(evolution, 1);
    is_broken = 0;
    CHECK_OK(pwg_evolution_advance(evolution, 2));
    check_state(evolution, 2);
    CHECK(pwg_evolution_factorizations(evolution) == 1);
    pwg_evolution_release(evolution);
    return 0;
}
