/* Manufactured sources and convergence studies, in C. */
#include "check.h"
#include "polywg/polywg.h"

#include <string.h>

static const double FROM[3] = {0, 0, 0}, TO[3] = {1, 1, 1};

/* All data, to be released at the end. */
static pwg_datum *made[64];
static int made_count;

static pwg_datum *formula(const char *text) {
    CHECK_OK(pwg_datum_expression(text, &made[made_count]));
    return made[made_count++];
}

static pwg_datum *by_side(const char *other_side, const char *west, const char *east) {
    pwg_datum *parts[] = {formula(west), formula(east)};
    CHECK_OK(
        pwg_datum_by_region(2, (const char *[]){"west", other_side}, parts, &made[made_count]));
    return made[made_count++];
}

static void manufacture(pwg_problem *problem, int dim, const pwg_datum *exact) {
    CHECK_OK(pwg_manufactured(problem, dim, exact, &made[made_count]));
    pwg_problem_set_source(problem, made[made_count++]);
    CHECK_OK(pwg_problem_add_dirichlet(problem, NULL, exact));
}

/* Releases the mesh and the problem. */
static double error_of(pwg_mesh *mesh, int degree, pwg_problem *problem, const pwg_datum *exact) {
    pwg_convergence_row row;
    manufacture(problem, pwg_mesh_dim(mesh), exact);
    CHECK_OK(pwg_convergence(1, &mesh, degree, problem, NULL, exact, NULL, &row));
    pwg_mesh_release(mesh);
    pwg_problem_release(problem);
    return row.errors.l2;
}

static void check_rates(void) {
    pwg_mesh *meshes[2] = {NULL};
    pwg_problem *problem = NULL;
    pwg_convergence_row rows[2];
    const pwg_datum *exact = formula("exp(x) * sin(2*y)");
    for (int i = 0; i < 2; i++)
        CHECK_OK(
            pwg_mesh_rectangle((pwg_index[]){8 << i, 8 << i}, "trapezoid", FROM, TO, &meshes[i]));
    CHECK_OK(pwg_problem_create(&problem));
    pwg_problem_set_diffusion(problem, formula("2 + x * y"));
    pwg_problem_set_reaction(problem, formula("1 + y"));
    manufacture(problem, 2, exact);
    CHECK_OK(pwg_convergence(2, meshes, 1, problem, NULL, exact, NULL, rows));
    CHECK(isnan(rows[0].rates.l2) && rows[1].cells == 256 && rows[1].unknowns == 2 * 16 * 15 * 3);
    CHECK_NEAR(rows[1].rates.gradient, 3, 0.1);
    CHECK_NEAR(rows[1].rates.l2, 4, 0.1);
    CHECK(pwg_convergence(2, meshes, 9, problem, NULL, exact, NULL, rows) == PWG_ERR_ARGUMENT);
    CHECK(strstr(pwg_error_message(), "mesh 1: degree"));
    pwg_problem_release(problem);
    pwg_mesh_release(meshes[0]);
    pwg_mesh_release(meshes[1]);
}

static void check_tensor(void) {
    pwg_datum *a = formula("1"), *b = formula("0.5"), *c = formula("-0.25"), *source = NULL;
    pwg_datum *entries[] = {formula("3"), a, b, a, formula("4"), c, b, c, formula("2")};
    pwg_mesh *mesh = NULL;
    pwg_problem *problem = NULL;
    CHECK_OK(pwg_mesh_box((pwg_index[]){2, 1, 1}, "wedge", FROM, TO, &mesh));
    CHECK_OK(pwg_problem_create(&problem));
    CHECK_OK(pwg_problem_set_diffusion_tensor(problem, 3, entries));
    CHECK(pwg_manufactured(problem, 2, a, &source) == PWG_ERR_ARGUMENT && !source);
    CHECK_NEAR(error_of(mesh, 1, problem, formula("x*y*z + z^3 - 2*x^2*y")), 0, 1e-13);
}

static pwg_status is_on_side(void *context, const double point[3], int *selected) {
    *selected = (point[0] < 0.5) == (*(const char *)context == 'w');
    return PWG_OK;
}

static void check_regions(void) {
    pwg_mesh *grid = NULL, *half = NULL, *mesh = NULL;
    pwg_problem *problem = NULL;
    pwg_datum *source = NULL;
    CHECK_OK(pwg_mesh_rectangle((pwg_index[]){4, 2}, "triangle", FROM, TO, &grid));
    CHECK_OK(pwg_mesh_mark_region(grid, "west", is_on_side, "w", &half));
    CHECK_OK(pwg_mesh_mark_region(half, "east", is_on_side, "e", &mesh));
    pwg_mesh_release(grid);
    pwg_mesh_release(half);
    CHECK_OK(pwg_problem_create(&problem));
    pwg_problem_set_diffusion(problem, by_side("east", "1", "4"));
    CHECK(pwg_manufactured(problem, 2, by_side("north", "x", "x"), &source) == PWG_ERR_DATA);
    CHECK(strcmp(pwg_error_message(), "diffusion has no value for region 'north'") == 0);
    const pwg_datum *exact = by_side("east", "4*(x - 0.5) + y^2", "x - 0.5 + (x - 0.5)^2 + y^2");
    CHECK_NEAR(error_of(mesh, 0, problem, exact), 0, 1e-13);
}

/* With u = t^2 x^2 and capacity 3, f = 6 t x^2 - 2 t^2, whose integral at t = 2 is -4. */
static void check_time(void) {
    pwg_mesh *mesh = NULL;
    pwg_space *space = NULL;
    pwg_problem *problem = NULL;
    pwg_datum *source = NULL, *frozen = NULL, *cells = NULL;
    pwg_solution *projection = NULL;
    double integral = 0;
    CHECK_OK(pwg_problem_create(&problem));
    CHECK_OK(pwg_datum_per_cell(1, &integral, &cells));
    CHECK(pwg_manufactured(problem, 2, cells, &source) == PWG_ERR_DATA);
    pwg_problem_set_capacity(problem, formula("3"));
    CHECK_OK(pwg_manufactured(problem, 2, formula("t^2 * x^2"), &source));
    CHECK_OK(pwg_datum_at_time(source, 2, &frozen));
    CHECK_OK(pwg_mesh_rectangle((pwg_index[]){1, 1}, "triangle", FROM, TO, &mesh));
    CHECK_OK(pwg_space_create(mesh, 0, &space));
    CHECK_OK(pwg_space_project(space, frozen, PWG_DEFAULT_QUADRATURE, &projection));
    CHECK_OK(pwg_solution_integral(projection, NULL, &integral));
    CHECK_NEAR(integral, -4, 1e-13);
    pwg_solution_release(projection);
    pwg_space_release(space);
    pwg_mesh_release(mesh);
    pwg_problem_release(problem);
    pwg_datum_release(source);
    pwg_datum_release(frozen);
    pwg_datum_release(cells);
}

int main(void) {
    check_rates();
    check_tensor();
    check_regions();
    check_time();
    while (made_count > 0)
        pwg_datum_release(made[--made_count]);
    return EXIT_SUCCESS;
}
