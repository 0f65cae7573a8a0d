/* ARPACK's global state: host threads take turns, a nested call is refused, and an interrupted one
 * leaves it free. */
#include "check.h"
#include "polywg/polywg.h"

#include <pthread.h>
#include <stdbool.h>
#include <string.h>

enum { COUNT = 5, THREADS = 4, SKIPPED = 77 };

static pwg_space *space;
static pwg_problem *problem;

static void *find_values(void *values) {
    CHECK_OK(pwg_eigen_solve(space, problem, COUNT, values, NULL));
    return NULL;
}

static void check_same(const double *values, const double *expected) {
    for (int i = 0; i < COUNT; i++)
        CHECK_NEAR(values[i], expected[i], 0);
}

/* Starts an eigenproblem of its own, and stops the outer one once that is refused. */
static bool nest(void *context, const char *stage, double fraction) {
    (void)stage, (void)fraction;
    double value = 0;
    pwg_progress_set(NULL, NULL);
    const pwg_status status = pwg_eigen_solve(space, problem, 1, &value, NULL);
    pwg_progress_set(nest, context);
    CHECK(status == PWG_OK || strstr(pwg_error_message(), "within another"));
    *(int *)context += status != PWG_OK;
    return status == PWG_OK;
}

int main(void) {
    const double from[2] = {0, 0}, to[2] = {1, 1};
    double alone[COUNT], together[THREADS][COUNT];
    pwg_mesh *mesh = NULL;
    CHECK_OK(pwg_mesh_rectangle((pwg_index[]){6, 6}, "triangle", from, to, &mesh));
    CHECK_OK(pwg_space_create(mesh, 1, &space));
    CHECK_OK(pwg_problem_create(&problem));
    pwg_mesh_release(mesh);
    if (pwg_eigen_solve(space, problem, COUNT, alone, NULL) != PWG_OK) {
        CHECK(strstr(pwg_error_message(), "install libarpack2-dev"));
        return SKIPPED;
    }
    CHECK_NEAR(alone[0], 2 * M_PI * M_PI, 1e-3);

    int refusals = 0;
    pwg_progress_set(nest, &refusals);
    CHECK(pwg_eigen_solve(space, problem, COUNT, together[0], NULL) == PWG_ERR_INTERRUPTED);
    pwg_progress_set(NULL, NULL);
    CHECK(refusals == 1);

    pthread_t threads[THREADS];
    for (int t = 0; t < THREADS; t++)
        CHECK(pthread_create(&threads[t], NULL, find_values, together[t]) == 0);
    for (int t = 0; t < THREADS; t++) {
        CHECK(pthread_join(threads[t], NULL) == 0);
        check_same(together[t], alone);
    }
    pwg_problem_release(problem);
    pwg_space_release(space);
    return 0;
}
