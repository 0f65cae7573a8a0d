/* An adaptive loop through the public interface gives the same digits on any number of threads. */
#include "check.h"
#include "polywg/polywg.h"

#include <omp.h>

enum { STEPS = 4, MOST_CELLS = 2000 };

static pwg_mesh *step(pwg_mesh *mesh, const pwg_problem *problem, pwg_estimate *estimate) {
    static double shares[MOST_CELLS];
    static pwg_index cells[MOST_CELLS], children[MOST_CELLS];
    const pwg_index count = pwg_mesh_cell_count(mesh);
    pwg_solution *solution = NULL;
    pwg_mesh *refined = NULL;
    pwg_index marked = 0, total = 0;
    CHECK(count <= MOST_CELLS);
    CHECK_OK(pwg_solve(mesh, 1, problem, NULL, &solution));
    CHECK_OK(pwg_solution_estimate(solution, estimate, shares));
    CHECK_OK(pwg_mark_bulk(count, shares, 0.5, &marked, cells));
    CHECK_OK(pwg_mesh_refine_graded(mesh, marked, cells, children, &refined));
    for (pwg_index cell = 0; cell < count; cell++)
        total += children[cell];
    CHECK(marked > 0 && children[cells[0]] == 4 && total == pwg_mesh_cell_count(refined));
    pwg_solution_release(solution);
    pwg_mesh_release(mesh);
    return refined;
}

static double adapt(const pwg_problem *problem, int threads) {
    pwg_mesh *mesh = NULL;
    pwg_estimate estimates[STEPS];
    omp_set_num_threads(threads);
    CHECK_OK(pwg_mesh_rectangle((pwg_index[]){12, 12}, "hexagon", (double[]){0, 0},
                                (double[]){1, 1}, &mesh));
    for (int i = 0; i < STEPS; i++)
        mesh = step(mesh, problem, &estimates[i]);
    pwg_mesh_release(mesh);
    const pwg_estimate last = estimates[STEPS - 1];
    CHECK(last.gradient < estimates[0].gradient / 2);
    CHECK(last.round_off > 0 && last.round_off < 1e-9 * last.gradient);
    return last.gradient;
}

int main(void) {
    pwg_problem *problem = NULL;
    pwg_datum *one = NULL;
    pwg_estimate estimate;
    CHECK_OK(pwg_problem_create(&problem));
    CHECK_OK(pwg_datum_constant(1, &one));
    pwg_problem_set_source(problem, one);
    CHECK(adapt(problem, 1) == adapt(problem, 3));
    CHECK(pwg_solution_estimate(NULL, &estimate, NULL) == PWG_ERR_ARGUMENT);
    pwg_datum_release(one);
    pwg_problem_release(problem);
    return EXIT_SUCCESS;
}
