/* The built-in planar grids. Vertex (i, j) of the underlying squares counts from 0. */
#include "base/progress.h"
#include "meshing/grid.h"

#include <string.h>

typedef enum cell_kind { QUADRILATERAL, TRIANGLE, TRAPEZOID, QUAD_HEXAGON, HEXAGON } cell_kind;

static const char *const KIND_NAMES[] = {"quadrilateral", "triangle", "trapezoid", "quad-hexagon",
                                         "hexagon"};

static bool is_split(const grid *box, pwg_index i, pwg_index j) {
    return i > 0 && i < box->n[0] && j > 0 && j < box->n[1] && (i + j) % 2 == 0;
}

/* number[] gets each vertex's point. A split vertex has two in a row: lower left, upper right. */
static pwg_status add_square_corners(const grid *box, cell_kind kind, pwg_index *number,
                                     mesh_draft *draft) {
    for (pwg_index j = 0; j <= box->n[1]; j++)
        for (pwg_index i = 0; i <= box->n[0]; i++) {
            vec3 at = {{i, j, 0}};
            *number++ = draft->points.count;
            if (kind == TRAPEZOID && j % 2 == 1 && j < box->n[1])
                at.at[1] += i % 2 == 0 ? 0.25 : -0.25;
            if (kind == QUAD_HEXAGON && is_split(box, i, j)) {
                PWG_TRY(grid_add_point(box, (vec3){{i - 0.125, j - 0.125, 0}}, draft));
                at = (vec3){{i + 0.125, j + 0.125, 0}};
            }
            PWG_TRY(grid_add_point(box, at, draft));
        }
    return PWG_OK;
}

static pwg_status add_square(const grid *box, cell_kind kind, const pwg_index *number, pwg_index i,
                             pwg_index j, mesh_draft *draft) {
    const pwg_index *below = number + j * (box->n[0] + 1) + i, *above = below + box->n[0] + 1;
    const pwg_index a = below[0], b = below[1], c = above[1], d = above[0];
    if (kind == TRIANGLE) {
        PWG_TRY(draft_add_polygon(draft, (index_span){(const pwg_index[]){a, b, d}, 3}));
        return draft_add_polygon(draft, (index_span){(const pwg_index[]){b, c, d}, 3});
    }
    const bool splits = kind == QUAD_HEXAGON;
    pwg_index loop[6], count = 0;
    loop[count++] = a + (splits && is_split(box, i, j));
    loop[count++] = b;
    if (splits && is_split(box, i + 1, j))
        loop[count++] = b + 1;
    loop[count++] = c;
    if (splits && is_split(box, i, j + 1))
        loop[count++] = d + 1;
    loop[count++] = d;
    return draft_add_polygon(draft, (index_span){loop, count});
}

static pwg_status add_squares(const grid *box, cell_kind kind, arena *scratch, mesh_draft *draft) {
    pwg_index *number = NULL;
    ARENA_NEW(scratch, number, (pwg_size)(box->n[0] + 1) * (box->n[1] + 1));
    PWG_TRY(add_square_corners(box, kind, number, draft));
    for (pwg_index j = 0; j < box->n[1]; j++)
        for (pwg_index i = 0; i < box->n[0]; i++)
            PWG_TRY(add_square(box, kind, number, i, j, draft));
    return PWG_OK;
}

/* A honeycomb is a brick wall whose joints zigzag. Positions h along a joint count half cells, and
 * the bricks of row j meet where h + j is even, so odd rows end in half bricks. */
static bool bricks_meet(const grid *box, pwg_index h, pwg_index row) {
    return h == 0 || h == 2 * box->n[0] || (h + row) % 2 == 0;
}

/* number[] gets each position's point, or -1 along the straight bottom and top of a brick. */
static pwg_status add_joint(const grid *box, pwg_index j, pwg_index *number, mesh_draft *draft) {
    const bool inner = j > 0 && j < box->n[1];
    for (pwg_index h = 0; h <= 2 * box->n[0]; h++) {
        const bool needed = inner || bricks_meet(box, h, j == 0 ? 0 : j - 1);
        const double lift = !inner ? 0 : (h + j) % 2 == 0 ? 1.0 / 6 : -1.0 / 6;
        number[h] = needed ? draft->points.count : -1;
        if (needed)
            PWG_TRY(grid_add_point(box, (vec3){{h / 2.0, j + lift, 0}}, draft));
    }
    return PWG_OK;
}

static pwg_status add_brick(const pwg_index *below, const pwg_index *above, pwg_index left,
                            pwg_index right, mesh_draft *draft) {
    pwg_index loop[6], count = 0;
    for (pwg_index h = left; h <= right; h++)
        if (below[h] >= 0)
            loop[count++] = below[h];
    for (pwg_index h = right; h >= left; h--)
        if (above[h] >= 0)
            loop[count++] = above[h];
    return draft_add_polygon(draft, (index_span){loop, count});
}

static pwg_status add_honeycomb(const grid *box, arena *scratch, mesh_draft *draft) {
    const pwg_index width = 2 * box->n[0] + 1;
    pwg_index *joints = NULL;
    ARENA_NEW(scratch, joints, 2 * (pwg_size)width);
    PWG_TRY(add_joint(box, 0, joints, draft));
    for (pwg_index j = 0; j < box->n[1]; j++) {
        pwg_index *below = joints + j % 2 * width, *above = joints + (j + 1) % 2 * width;
        PWG_TRY(add_joint(box, j + 1, above, draft));
        for (pwg_index left = 0, right = 1; right < width; right++)
            if (bricks_meet(box, right, j)) {
                PWG_TRY(add_brick(below, above, left, right, draft));
                left = right;
            }
    }
    return PWG_OK;
}

static pwg_status fill(const grid *box, cell_kind kind, arena *scratch, mesh_draft *draft) {
    PWG_TRY(grid_check(box, kind == TRIANGLE ? 2 : 1));
    PWG_TRY(kind == HEXAGON ? add_honeycomb(box, scratch, draft)
                            : add_squares(box, kind, scratch, draft));
    return grid_name_sides(box, draft);
}

pwg_status pwg_mesh_rectangle(const pwg_index n[2], const char *cells, const double from[2],
                              const double to[2], pwg_mesh **mesh) {
    PWG_REQUIRE(n, cells, from, to, mesh);
    int kind = 0;
    while (kind < LENGTH(KIND_NAMES) && strcmp(KIND_NAMES[kind], cells) != 0)
        kind++;
    PWG_CHECK(kind < LENGTH(KIND_NAMES), PWG_ERR_ARGUMENT, "a rectangle has no cells of kind '%s'",
              cells);
    mesh_draft draft = {.dim = 2, .conforming = true};
    arena scratch = {0};
    progress_stage("making the grid");
    const pwg_status filled = fill(&(grid){2, n, from, to}, (cell_kind)kind, &scratch, &draft);
    arena_free(&scratch);
    return draft_finish(&draft, filled, mesh);
}
