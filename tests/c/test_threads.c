/* Host threads that solve at once get the digits of a lone solve, although METIS draws from one
 * random sequence; and that sequence is left as the host had it. */
#include "check.h"
#include "polywg/polywg.h"

#include <pthread.h>

enum { HOSTS = 2, ROUNDS = 6 };

/* The round-off in the residual tells one order of elimination from another. */
static double solve(void) {
    pwg_mesh *mesh = NULL;
    pwg_space *space = NULL;
    pwg_problem *problem = NULL;
    pwg_datum *source = NULL;
    pwg_system *system = NULL;
    pwg_solution *solution = NULL;
    CHECK_OK(pwg_mesh_rectangle((pwg_index[]){40, 40}, "triangle", (double[]){0, 0},
                                (double[]){1, 1}, &mesh));
    CHECK_OK(pwg_space_create(mesh, 0, &space));
    CHECK_OK(pwg_problem_create(&problem));
    CHECK_OK(pwg_datum_expression("exp(x * y)", &source));
    pwg_problem_set_source(problem, source);
    CHECK_OK(pwg_system_assemble(space, problem, &system));
    CHECK_OK(pwg_system_solve(system, problem, "direct", &solution));
    const double residual = pwg_solution_residual(solution);
    pwg_solution_release(solution);
    pwg_system_release(system);
    pwg_datum_release(source);
    pwg_problem_release(problem);
    pwg_space_release(space);
    pwg_mesh_release(mesh);
    return residual;
}

static void *solve_repeatedly(void *expected) {
    for (int round = 0; round < ROUNDS; round++)
        CHECK(solve() == *(const double *)expected);
    return NULL;
}

int main(void) {
    srandom(5);
    const long first = random(), second = random();
    srandom(5);
    CHECK(random() == first);
    double alone = solve();
    CHECK(alone > 0 && random() == second);

    pthread_t hosts[HOSTS];
    for (int i = 0; i < HOSTS; i++)
        CHECK(pthread_create(&hosts[i], NULL, solve_repeatedly, &alone) == 0);
    for (int i = 0; i < HOSTS; i++)
        CHECK(pthread_join(hosts[i], NULL) == 0);
    return EXIT_SUCCESS;
}
