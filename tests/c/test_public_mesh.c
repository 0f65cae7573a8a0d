/* A mesh, its warnings and Lambda_k, as the public headers show them. */
#include "check.h"
#include "polywg/polywg.h"

#include <string.h>

static const double FROM[3] = {0, 0, 0}, TO[3] = {2, 1, 3};

/* The divergence theorem, for the field x and for constants. */
static void check_cell(const pwg_mesh *mesh, pwg_index i) {
    pwg_cell cell;
    double closure[3] = {0}, measure = 0;
    CHECK_OK(pwg_mesh_cell(mesh, i, &cell));
    for (pwg_index f = 0; f < cell.face_count; f++) {
        pwg_face face;
        CHECK_OK(pwg_mesh_face(mesh, cell.faces[f], &face));
        CHECK(face.cells[0] == i || face.cells[1] == i);
        for (int axis = 0; axis < 3; axis++) {
            const double area = (face.cells[0] == i ? 1 : -1) * face.measure * face.normal[axis];
            closure[axis] += area;
            measure += area * face.centroid[axis] / pwg_mesh_dim(mesh);
        }
    }
    CHECK_NEAR(measure, cell.measure, 1e-13);
    CHECK_NEAR(fabs(closure[0]) + fabs(closure[1]) + fabs(closure[2]), 0, 1e-13);
}

static void check_loop(const pwg_mesh *mesh, pwg_index i) {
    pwg_cell cell;
    pwg_index loop[8];
    double area = 0;
    CHECK_OK(pwg_mesh_cell(mesh, i, &cell));
    CHECK(cell.vertex_count <= 8);
    CHECK_OK(pwg_mesh_cell_vertices(mesh, i, loop));
    for (pwg_index v = 0; v < cell.vertex_count; v++) {
        const double *a = pwg_mesh_coordinates(mesh) + 3 * loop[v];
        const double *b = pwg_mesh_coordinates(mesh) + 3 * loop[(v + 1) % cell.vertex_count];
        area += (a[0] * b[1] - a[1] * b[0]) / 2;
    }
    CHECK_NEAR(area, cell.measure, 1e-13);
}

static pwg_status is_left_half(void *context, const double point[3], int *selected) {
    (void)context;
    *selected = point[0] < 1;
    return PWG_OK;
}

static void check_names(const pwg_mesh *mesh) {
    const pwg_index *members = NULL;
    pwg_index count = 0;
    pwg_mesh *marked = NULL;
    double measure = 0;
    CHECK_OK(pwg_mesh_boundary_faces(mesh, "right", &count, &members));
    for (pwg_index i = 0; i < count; i++) {
        pwg_face face;
        CHECK_OK(pwg_mesh_face(mesh, members[i], &face));
        CHECK(face.cells[1] == PWG_NO_CELL);
        measure += face.measure * face.normal[0];
    }
    CHECK_NEAR(measure, pwg_mesh_measure(mesh) / 2, 1e-13);
    CHECK(pwg_mesh_region_cells(mesh, "half", &count, &members) == PWG_ERR_ARGUMENT);
    CHECK_OK(pwg_mesh_mark_region(mesh, "half", is_left_half, NULL, &marked));
    CHECK_OK(pwg_mesh_region_cells(marked, "half", &count, &members));
    CHECK(count > 0 && count < pwg_mesh_cell_count(mesh));
    for (pwg_index i = 0; i < count; i++) {
        pwg_cell cell;
        CHECK_OK(pwg_mesh_cell(marked, members[i], &cell));
        CHECK(cell.centroid[0] < 1);
    }
    pwg_mesh_release(marked);
}

/* The stiffness matrix is G^T G, and the weak gradient of the constant 1 is zero. */
static void check_matrices(const pwg_lambda *lambda, int per_cell, int per_face) {
    const int n = pwg_lambda_unknowns(lambda), dimension = pwg_lambda_dimension(lambda);
    const double *g = pwg_lambda_gradient(lambda), *stiffness = pwg_lambda_stiffness(lambda);
    for (int i = 0; i < n * n; i++) {
        double sum = 0;
        for (int row = 0; row < dimension; row++)
            sum += g[row * n + i / n] * g[row * n + i % n];
        CHECK_NEAR(sum, stiffness[i], 1e-12 * stiffness[0]);
    }
    for (int row = 0; row < dimension; row++) {
        double sum = g[row * n];
        for (int first = per_cell; first < n; first += per_face)
            sum += g[row * n + first];
        CHECK_NEAR(sum, 0, 1e-12 * sqrt(stiffness[0]));
    }
}

/* At degree 0 the fields are linear on each triangle, so three points integrate their squares. */
static double squared_norm(const pwg_lambda *lambda, int field) {
    double sum = 0;
    for (pwg_index s = 0; s < pwg_lambda_simplex_count(lambda); s++) {
        const double *p = pwg_lambda_simplices(lambda) + 9 * s;
        const double area = fabs((p[3] - p[0]) * (p[7] - p[1]) - (p[4] - p[1]) * (p[6] - p[0])) / 2;
        for (int v = 0; v < 3; v++) {
            double point[3] = {0}, value[3];
            for (int i = 0; i < 9; i++)
                point[i % 3] += p[i] * (i / 3 == v ? 2.0 / 3 : 1.0 / 6);
            CHECK_OK(pwg_lambda_basis(lambda, field, point, value));
            sum += area / 3 * (value[0] * value[0] + value[1] * value[1]);
        }
    }
    return sum;
}

static void check_lambda(const pwg_mesh *mesh) {
    pwg_space *space = NULL;
    pwg_lambda *lambda = NULL;
    pwg_cell cell;
    CHECK_OK(pwg_space_create(mesh, 0, &space));
    CHECK(pwg_space_lambda(space, -1, &lambda) == PWG_ERR_ARGUMENT && !lambda);
    CHECK_OK(pwg_space_lambda(space, 5, &lambda));
    CHECK_OK(pwg_mesh_cell(mesh, 5, &cell));
    const int per_cell = pwg_space_per_cell(space), per_face = pwg_space_per_face(space);
    pwg_space_release(space);
    CHECK(per_cell == 1 && per_face == pwg_mesh_dim(mesh));
    CHECK(pwg_lambda_unknowns(lambda) == per_cell + cell.face_count * per_face);
    check_matrices(lambda, per_cell, per_face);
    for (int i = 0; pwg_mesh_dim(mesh) == 2 && i < pwg_lambda_dimension(lambda); i++)
        CHECK_NEAR(squared_norm(lambda, i), 1, 1e-12);
    CHECK(pwg_lambda_basis(lambda, pwg_lambda_dimension(lambda), FROM, cell.centroid) ==
          PWG_ERR_ARGUMENT);
    pwg_lambda_release(lambda);
}

static void check_mesh(pwg_mesh *mesh) {
    pwg_face face;
    pwg_quality quality;
    for (pwg_index i = 0; i < pwg_mesh_cell_count(mesh); i++) {
        check_cell(mesh, i);
        if (pwg_mesh_dim(mesh) == 2)
            check_loop(mesh, i);
    }
    CHECK(pwg_mesh_face(mesh, pwg_mesh_face_count(mesh), &face) == PWG_ERR_ARGUMENT);
    CHECK_OK(pwg_mesh_quality(mesh, &quality));
    CHECK_NEAR(quality.measure.mean * pwg_mesh_cell_count(mesh), pwg_mesh_measure(mesh), 1e-13);
    check_names(mesh);
    check_lambda(mesh);
    pwg_mesh_release(mesh);
}

typedef struct heard {
    int count;
    char text[512];
} heard;

static void listen_to(void *context, const char *message) {
    heard *so_far = context;
    so_far->count++;
    snprintf(so_far->text, sizeof so_far->text, "%s", message);
}

static pwg_mesh *two_squares_apart(void) {
    static const double POINTS[] = {0, 0, 1, 0, 1, 1, 0, 1, 1, 0, 2, 0, 2, 1, 1, 1};
    pwg_mesh *mesh = NULL;
    CHECK_OK(pwg_mesh_create(2, 8, POINTS, 2, NULL, (pwg_index[]){0, 4, 8},
                             (pwg_index[]){0, 1, 2, 3, 4, 5, 6, 7}, &mesh));
    return mesh;
}

static void check_mesh_warning(heard *so_far) {
    pwg_mesh *mesh = two_squares_apart(), *glued = NULL;
    CHECK_OK(pwg_mesh_glue(mesh, &glued));
    CHECK(so_far->count == 1 && strstr(so_far->text, "2 pieces"));
    CHECK(strcmp(so_far->text, pwg_mesh_warning(mesh)) == 0);
    pwg_mesh_release(mesh);
    pwg_mesh_release(glued);
}

/* An insulated body whose source has a jump inside cells, and so nearly balances. */
static void check_solve_warning(heard *so_far) {
    pwg_mesh *mesh = NULL;
    pwg_problem *problem = NULL;
    pwg_datum *source = NULL, *zero = NULL;
    pwg_solution *solution = NULL;
    CHECK_OK(
        pwg_mesh_rectangle((pwg_index[]){8, 8}, "quadrilateral", FROM, (double[]){1, 1}, &mesh));
    CHECK_OK(pwg_datum_expression("x < 0.301 and 1/0.301 or -1/0.699", &source));
    CHECK_OK(pwg_datum_constant(0, &zero));
    CHECK_OK(pwg_problem_create(&problem));
    CHECK_OK(pwg_problem_add_neumann(problem, NULL, zero));
    pwg_problem_set_source(problem, source);
    CHECK_OK(pwg_solve(mesh, 1, problem, NULL, &solution));
    CHECK(so_far->count == 2 && strcmp(so_far->text, pwg_solution_warning(solution)) == 0);
    pwg_solution_release(solution);
    pwg_problem_release(problem);
    pwg_datum_release(source);
    pwg_datum_release(zero);
    pwg_mesh_release(mesh);
}

/* Every inner solve loses digits to the anisotropy, and each call says so once. */
static void check_one_warning_for_each_call(void) {
    pwg_mesh *mesh = NULL;
    pwg_space *space = NULL;
    pwg_problem *problem = NULL;
    pwg_datum *strong = NULL, *one = NULL, *zero = NULL, *wave = NULL;
    pwg_evolution *evolution = NULL;
    heard so_far = {0};
    CHECK_OK(pwg_mesh_rectangle((pwg_index[]){4, 4}, "quadrilateral", FROM, TO, &mesh));
    CHECK_OK(pwg_space_create(mesh, 1, &space));
    CHECK_OK(pwg_datum_constant(1e11, &strong));
    CHECK_OK(pwg_datum_constant(1, &one));
    CHECK_OK(pwg_datum_constant(0, &zero));
    CHECK_OK(pwg_datum_expression("sin(pi*x/2)", &wave));
    CHECK_OK(pwg_problem_create(&problem));
    CHECK_OK(
        pwg_problem_set_diffusion_tensor(problem, 2, (pwg_datum *[]){one, zero, zero, strong}));
    CHECK_OK(pwg_problem_add_dirichlet(problem, "left", zero));
    CHECK_OK(pwg_evolution_create(space, problem, wave, 0, NULL, NULL, &evolution));
    pwg_warning_set(listen_to, &so_far);
    for (int step = 1; step <= 2; step++) {
        CHECK_OK(pwg_evolution_advance(evolution, step));
        CHECK(so_far.count == step && strstr(so_far.text, "round-off"));
    }
    double values[2];
    const pwg_status status = pwg_eigen_solve(space, problem, 2, values, NULL);
    CHECK(status == PWG_ERR_UNSUPPORTED || (status == PWG_OK && so_far.count == 3));
    pwg_warning_set(NULL, NULL);
    pwg_evolution_release(evolution);
    pwg_problem_release(problem);
    pwg_datum_release(wave);
    pwg_datum_release(zero);
    pwg_datum_release(one);
    pwg_datum_release(strong);
    pwg_space_release(space);
    pwg_mesh_release(mesh);
}

int main(void) {
    heard so_far = {0};
    pwg_mesh *mesh = NULL;
    pwg_warning_set(listen_to, &so_far);
    CHECK_OK(pwg_mesh_rectangle((pwg_index[]){4, 3}, "hexagon", FROM, TO, &mesh));
    check_mesh(mesh);
    CHECK_OK(pwg_mesh_box((pwg_index[]){2, 2, 2}, "wedge", FROM, TO, &mesh));
    check_mesh(mesh);
    check_mesh_warning(&so_far);
    check_solve_warning(&so_far);
    pwg_warning_set(NULL, NULL);
    pwg_mesh_release(two_squares_apart());
    CHECK(so_far.count == 2);
    check_one_warning_for_each_call();
    return EXIT_SUCCESS;
}
