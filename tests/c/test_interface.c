/* A solve through the public headers alone, releasing each object as early as it may be. */
#include "check.h"
#include "polywg/polywg.h"

#include <string.h>

static pwg_status parabola(void *context, int count, const double *x, const double *y,
                           const double *z, double *values) {
    if (z)
        return pwg_error_set(PWG_ERR_DATA, "this is for the plane");
    for (int i = 0; i < count; i++)
        values[i] = *(const double *)context * x[i] * x[i] + y[i];
    return PWG_OK;
}

static pwg_status solve_on(pwg_mesh *mesh, pwg_threading threading, pwg_solution **solution) {
    double curvature = 3;
    pwg_space *space = NULL;
    pwg_problem *problem = NULL;
    pwg_datum *source = NULL, *boundary = NULL;
    pwg_system *system = NULL;
    CHECK_OK(pwg_space_create(mesh, 0, &space));
    pwg_mesh_release(mesh);
    CHECK_OK(pwg_problem_create(&problem));
    CHECK_OK(pwg_datum_expression("-2 * 3", &source));
    CHECK_OK(pwg_datum_function(parabola, &curvature, threading, &boundary));
    pwg_problem_set_source(problem, source);
    CHECK_OK(pwg_problem_add_dirichlet(problem, NULL, boundary));
    pwg_datum_release(source);
    pwg_datum_release(boundary);
    CHECK_OK(pwg_system_assemble(space, problem, &system));
    pwg_space_release(space);
    const pwg_status status = pwg_system_solve(system, problem, NULL, solution);
    pwg_problem_release(problem);
    pwg_system_release(system);
    return status;
}

int main(void) {
    const double from[3] = {0, 0, 0}, to[3] = {1, 1, 1};
    pwg_mesh *mesh = NULL;
    pwg_solution *solution = NULL;
    for (int threading = PWG_CALLING_THREAD; threading <= PWG_ANY_THREAD; threading++) {
        double value = 0, flux = 0;
        int inside = 0;
        CHECK_OK(pwg_mesh_rectangle((pwg_index[]){60, 50}, "hexagon", from, to, &mesh));
        CHECK_OK(solve_on(mesh, (pwg_threading)threading, &solution));
        CHECK_OK(
            pwg_solution_probe(solution, (double[]){0.5, 0.3, 0}, &inside, &value, NULL, NULL));
        CHECK_OK(pwg_solution_flux(solution, "right", &flux));
        CHECK(inside);
        CHECK_NEAR(value, 1.05, 1e-13);
        CHECK_NEAR(flux, -6, 1e-12);
        pwg_solution_release(solution);
    }
    solution = NULL;
    CHECK_OK(pwg_mesh_box((pwg_index[]){8, 8, 8}, "wedge", from, to, &mesh));
    CHECK(solve_on(mesh, PWG_ANY_THREAD, &solution) == PWG_ERR_DATA);
    CHECK(!solution && strcmp(pwg_error_message(), "dirichlet: this is for the plane") == 0);
    return EXIT_SUCCESS;
}
