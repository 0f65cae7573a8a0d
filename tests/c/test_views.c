/* Files for ParaView and plots, through the public headers. */
#include "check.h"
#include "polywg/polywg.h"

#include <string.h>

static int file_has(const char *path, const char *text) {
    static char content[1 << 18];
    FILE *file = fopen(path, "rb");
    CHECK(file);
    content[fread(content, 1, sizeof content - 1, file)] = '\0';
    fclose(file);
    return strstr(content, text) != NULL;
}

static void test_files(const pwg_solution *solution, pwg_datum *datum) {
    const pwg_field field = {"a<b", 1, &datum};
    pwg_write_options options = {.cells = PWG_CELLS_POLYTOPE, .fields = &field, .field_count = 1};
    CHECK_OK(pwg_solution_write_with(solution, "u.vtu", &options));
    CHECK(file_has("u.vtu", "NumberOfCells=\"4\"") && file_has("u.vtu", "Name=\"a&#60;b\""));
    CHECK_OK(pwg_solution_write_with(solution, "u.vtu", NULL));
    CHECK(!file_has("u.vtu", "NumberOfCells=\"4\""));
    options.fields = NULL;
    CHECK(pwg_solution_write_with(solution, "u.vtu", &options) == PWG_ERR_ARGUMENT);
}

static void test_maps(const pwg_mesh *mesh, const pwg_solution *solution, const pwg_datum *datum) {
    CHECK_OK(pwg_mesh_plot(mesh, "p.svg", NULL));
    CHECK(file_has("p.svg", ">left<"));
    pwg_plot_options options = {.quantity = PWG_PLOT_ERROR};
    CHECK(pwg_solution_plot(solution, "p.svg", &options) == PWG_ERR_ARGUMENT);
    options.datum = datum;
    CHECK_OK(pwg_solution_plot(solution, "p.svg", &options));
    CHECK(file_has("p.svg", ">error<"));
    options.width = 1;
    CHECK(pwg_solution_plot(solution, "p.svg", &options) == PWG_ERR_ARGUMENT);
}

/* The slope is that of the later half. */
static void test_chart(void) {
    const pwg_curve curve = {"cubic", 4, (double[]){1, 2, 4, 8}, (double[]){5, 5, 64, 512}};
    const pwg_chart chart = {.log_x = 1, .log_y = 1, .curves = &curve, .curve_count = 1};
    CHECK_OK(pwg_chart_plot(&chart, "p.svg"));
    CHECK(file_has("p.svg", "slope 3.00"));
}

int main(void) {
    pwg_mesh *mesh = NULL;
    pwg_space *space = NULL;
    pwg_datum *datum = NULL;
    pwg_solution *solution = NULL;
    CHECK_OK(pwg_mesh_rectangle((pwg_index[]){2, 2}, "quadrilateral", (double[]){0, 0},
                                (double[]){1, 1}, &mesh));
    CHECK_OK(pwg_space_create(mesh, 1, &space));
    CHECK_OK(pwg_datum_expression("exp(x)", &datum));
    CHECK_OK(pwg_space_project(space, datum, PWG_DEFAULT_QUADRATURE, &solution));
    test_files(solution, datum);
    test_maps(mesh, solution, datum);
    test_chart();
    pwg_solution_release(solution);
    pwg_datum_release(datum);
    pwg_space_release(space);
    pwg_mesh_release(mesh);
    return 0;
}
