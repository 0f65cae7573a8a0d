/* The stages of a solve strung together, and convergence studies. */
#include "base/status.h"
#include "polywg/solve.h"
#include "polywg/system.h"

#include <math.h>

pwg_status pwg_solve(const pwg_mesh *mesh, int degree, const pwg_problem *problem,
                     const char *solver, pwg_solution **solution) {
    PWG_REQUIRE(mesh, problem, solution);
    pwg_space *space = NULL;
    pwg_system *system = NULL;
    pwg_status status = pwg_space_create(mesh, degree, &space);
    if (status == PWG_OK)
        status = pwg_system_assemble(space, problem, &system);
    if (status == PWG_OK)
        status = pwg_system_solve(system, problem, solver, solution);
    pwg_system_release(system);
    pwg_space_release(space);
    return status;
}

static double rate(double before, double error, double refinement) {
    return refinement != 0 && before > 0 && error > 0 ? log(before / error) / refinement : NAN;
}

static pwg_errors rates(const pwg_convergence_row *before, const pwg_convergence_row *row,
                        int dim) {
    const double refinement = log((double)row->cells / before->cells) / dim;
    const pwg_errors a = before->errors, b = row->errors;
    return (pwg_errors){.projected_l2 = rate(a.projected_l2, b.projected_l2, refinement),
                        .energy = rate(a.energy, b.energy, refinement),
                        .gradient = rate(a.gradient, b.gradient, refinement),
                        .l2 = rate(a.l2, b.l2, refinement)};
}

/* Releases the solution. */
static pwg_status measure(pwg_solution *solution, const pwg_datum *exact,
                          pwg_datum *const *gradient, pwg_convergence_row *row) {
    const pwg_mesh *mesh = pwg_space_mesh(pwg_solution_space(solution));
    *row = (pwg_convergence_row){.cells = pwg_mesh_cell_count(mesh),
                                 .unknowns = pwg_solution_unknowns(solution),
                                 .h = pwg_mesh_largest_diameter(mesh)};
    const pwg_status status =
        pwg_solution_errors(solution, exact, gradient, PWG_DEFAULT_QUADRATURE, &row->errors);
    pwg_solution_release(solution);
    return status;
}

pwg_status pwg_convergence(int count, pwg_mesh *const *meshes, int degree,
                           const pwg_problem *problem, const char *solver, const pwg_datum *exact,
                           pwg_datum *const *gradient, pwg_convergence_row *rows) {
    PWG_REQUIRE(meshes, problem, exact, rows);
    PWG_CHECK(count > 0, PWG_ERR_ARGUMENT, "a study needs a mesh");
    for (int i = 0; i < count; i++) {
        pwg_solution *solution = NULL;
        pwg_convergence_row row;
        PWG_TRY_AT(pwg_solve(meshes[i], degree, problem, solver, &solution), "mesh %d", i + 1);
        PWG_TRY_AT(measure(solution, exact, gradient, &row), "mesh %d", i + 1);
        row.rates = rates(i > 0 ? &rows[i - 1] : &row, &row, pwg_mesh_dim(meshes[i]));
        rows[i] = row;
    }
    return PWG_OK;
}
