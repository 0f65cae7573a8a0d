/* Poisson's equation in plain C, with the source as a callback.
 *     cc solve.c $(pkg-config --cflags --libs polywg) -lm */
#include <polywg/polywg.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void check(pwg_status status) {
    if (status != PWG_OK) {
        fprintf(stderr, "solve: %s\n", pwg_error_message());
        exit(EXIT_FAILURE);
    }
}

static void show_warning(void *context, const char *message) {
    fprintf((FILE *)context, "solve: warning: %s\n", message);
}

/* Minus the Laplacian of sin(w x) sin(w y), at a batch of points. */
static pwg_status waves(void *context, int count, const double *x, const double *y, const double *z,
                        double *values) {
    const double w = *(const double *)context;
    (void)z;
    for (int i = 0; i < count; i++)
        values[i] = 2 * w * w * sin(w * x[i]) * sin(w * y[i]);
    return PWG_OK;
}

int main(void) {
    const pwg_index n[2] = {16, 16};
    const double from[2] = {0, 0}, to[2] = {1, 1};
    double wavenumber = acos(-1);
    pwg_mesh *mesh = NULL;
    pwg_datum *source = NULL, *exact = NULL;
    pwg_problem *problem = NULL;
    pwg_solution *solution = NULL;
    pwg_errors errors;

    pwg_warning_set(show_warning, stderr);
    check(pwg_mesh_rectangle(n, "hexagon", from, to, &mesh));
    check(pwg_datum_function(waves, &wavenumber, PWG_ANY_THREAD, &source));
    check(pwg_problem_create(&problem));
    pwg_problem_set_source(problem, source);
    check(pwg_solve(mesh, 2, problem, "auto", &solution));

    check(pwg_datum_expression("sin(pi*x) * sin(pi*y)", &exact));
    check(pwg_solution_errors(solution, exact, NULL, PWG_DEFAULT_QUADRATURE, &errors));
    check(pwg_solution_write(solution, "solve.vtk", 0, 0));
    printf("l2 = %.3e\n", errors.l2);

    pwg_mesh_release(mesh);
    pwg_datum_release(source);
    pwg_datum_release(exact);
    pwg_problem_release(problem);
    pwg_solution_release(solution);
    return errors.l2 < 1e-7 ? EXIT_SUCCESS : EXIT_FAILURE;
}
