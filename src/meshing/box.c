/* The built-in grids in space. */
#include "base/progress.h"
#include "mesh/solids.h"
#include "meshing/grid.h"

#include <string.h>

/* How a cube is cut. The corner at (x, y, z) of the unit cube is x + 2 y + 4 z. */
typedef struct cube_pattern {
    const char *name;
    solid_kind kind;
    int count;
    int corners[6][8];
} cube_pattern;

static const cube_pattern PATTERNS[] = {
    {"hexahedron", SOLID_HEXAHEDRON, 1, {{0, 1, 3, 2, 4, 5, 7, 6}}},
    {"wedge", SOLID_WEDGE, 2, {{0, 1, 2, 4, 5, 6}, {1, 3, 2, 5, 7, 6}}},
    {"tetrahedron",
     SOLID_TETRAHEDRON,
     6,
     {{0, 1, 3, 7}, {0, 3, 2, 7}, {0, 2, 6, 7}, {0, 6, 4, 7}, {0, 4, 5, 7}, {0, 5, 1, 7}}},
};

static pwg_status add_cube(const grid *box, const cube_pattern *pattern, pwg_index origin,
                           mesh_draft *draft) {
    const pwg_index row = box->n[0] + 1, layer = row * (box->n[1] + 1);
    for (int part = 0; part < pattern->count; part++) {
        pwg_index corners[8];
        for (int c = 0; c < LENGTH(corners); c++) {
            const int corner = pattern->corners[part][c];
            corners[c] = origin + corner % 2 + corner / 2 % 2 * row + corner / 4 * layer;
        }
        PWG_TRY(draft_add_solid(draft, pattern->kind, corners));
    }
    return PWG_OK;
}

static pwg_status fill(const grid *box, const cube_pattern *pattern, mesh_draft *draft) {
    const pwg_index *n = box->n;
    PWG_TRY(grid_check(box, pattern->count));
    for (pwg_index k = 0; k <= n[2]; k++)
        for (pwg_index j = 0; j <= n[1]; j++)
            for (pwg_index i = 0; i <= n[0]; i++) {
                if (i < n[0] && j < n[1] && k < n[2])
                    PWG_TRY(add_cube(box, pattern, draft->points.count, draft));
                PWG_TRY(grid_add_point(box, (vec3){{i, j, k}}, draft));
            }
    return grid_name_sides(box, draft);
}

pwg_status pwg_mesh_box(const pwg_index n[3], const char *cells, const double from[3],
                        const double to[3], pwg_mesh **mesh) {
    PWG_REQUIRE(n, cells, from, to, mesh);
    for (int i = 0; i < LENGTH(PATTERNS); i++)
        if (strcmp(PATTERNS[i].name, cells) == 0) {
            mesh_draft draft = {.dim = 3, .conforming = true};
            progress_stage("making the grid");
            return draft_finish(&draft, fill(&(grid){3, n, from, to}, &PATTERNS[i], &draft), mesh);
        }
    return PWG_FAIL(PWG_ERR_ARGUMENT, "a box has no cells of kind '%s'", cells);
}
