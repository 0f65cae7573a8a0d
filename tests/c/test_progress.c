/* Long work names its stages, and stops at whichever report is refused. */
#include "check.h"
#include "polywg/polywg.h"

#include <string.h>
#include <unistd.h>

typedef struct watcher {
    int stages_to_go; /* it refuses the first report of the stage after these */
    const char *stage;
    char log[1024];
} watcher;

static bool watch(void *context, const char *stage, double fraction) {
    watcher *seen = context;
    CHECK_THAT(fraction >= 0 && fraction <= 1, "%s is at %g", stage, fraction);
    if (seen->stage && strcmp(stage, seen->stage) == 0)
        return true;
    const size_t length = strlen(seen->log);
    snprintf(seen->log + length, sizeof seen->log - length, "%s,", stage);
    seen->stage = stage;
    return seen->stages_to_go-- != 0;
}

static pwg_status keep_none(pwg_status status, pwg_mesh **made) {
    CHECK((status == PWG_OK) == (*made != NULL));
    pwg_mesh_release(*made);
    return status;
}

static pwg_status write_mesh(const pwg_mesh *mesh) {
    const pwg_status status = pwg_mesh_write(mesh, "grid.vtk");
    CHECK((status == PWG_OK) == (access("grid.vtk", F_OK) == 0));
    return status;
}

static pwg_status read_mesh(const pwg_mesh *mesh) {
    pwg_mesh *made = NULL;
    (void)mesh;
    return keep_none(pwg_mesh_read("grid.vtk", 0, &made), &made);
}

static pwg_status agglomerate(const pwg_mesh *mesh) {
    pwg_mesh *made = NULL;
    return keep_none(pwg_mesh_agglomerate(mesh, 10, &made), &made);
}

#ifdef POLYWG_QHULL
static pwg_status make_voronoi(const pwg_mesh *mesh) {
    pwg_domain *square = NULL;
    pwg_mesh *made = NULL;
    (void)mesh;
    CHECK_OK(pwg_domain_rectangle((double[]){0, 0}, (double[]){1, 1}, NULL, &square));
    const pwg_status status = pwg_mesh_voronoi(square, 50, 1, 3, NULL, NULL, &made);
    pwg_domain_release(square);
    return keep_none(status, &made);
}
#endif

static pwg_status solve_and_write(const pwg_mesh *mesh) {
    pwg_problem *problem = NULL;
    pwg_solution *solution = NULL;
    CHECK_OK(pwg_problem_create(&problem));
    pwg_status status = pwg_solve(mesh, 1, problem, "direct", &solution);
    if (status == PWG_OK)
        status = pwg_solution_write(solution, "u.vtk", 1, 0);
    pwg_solution_release(solution);
    pwg_problem_release(problem);
    return status;
}

/* Stops the work at each of its stages in turn, and at last lets it finish. */
static void stop_everywhere(pwg_status (*work)(const pwg_mesh *), const pwg_mesh *mesh,
                            const char *stages) {
    for (int passed = 0;; passed++) {
        watcher seen = {.stages_to_go = passed};
        pwg_progress_set(watch, &seen);
        const pwg_status status = work(mesh);
        pwg_progress_set(NULL, NULL);
        CHECK_THAT(status == (seen.stages_to_go < 0 ? PWG_ERR_INTERRUPTED : PWG_OK),
                   "status %d after %s", status, seen.log);
        if (status == PWG_OK) {
            CHECK_THAT(strstr(seen.log, stages), "no %s in %s", stages, seen.log);
            return;
        }
    }
}

int main(void) {
    pwg_mesh *mesh = NULL;
    CHECK_OK(pwg_mesh_rectangle((pwg_index[]){12, 12}, "triangle", (double[]){0, 0},
                                (double[]){1, 1}, &mesh));
    remove("grid.vtk");
    stop_everywhere(write_mesh, mesh, "writing,");
    stop_everywhere(read_mesh, mesh, "reading,connecting the cells,subdividing the cells,");
    stop_everywhere(agglomerate, mesh, "partitioning,merging the cells,");
#ifdef POLYWG_QHULL
    stop_everywhere(make_voronoi, mesh, "scattering sites,smoothing the sites,tracing the cells,");
#endif
    stop_everywhere(solve_and_write, mesh, "recovering the fields,sampling the fields,writing,");
    pwg_mesh_release(mesh);
    return 0;
}
