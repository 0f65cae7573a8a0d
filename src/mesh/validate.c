/* The checks that need no topology. */
#include "base/parallel.h"
#include "mesh/build.h"
#include "mesh/polygon.h"

/* The cost of cutting a polyhedron is quadratic in its faces. */
enum { MAX_CELL_FACES = 5000 };

static pwg_status check_indices(index_span loop) {
    PWG_CHECK(loop.count >= 3, PWG_ERR_MESH, "a polygon needs 3 vertices or more, and this has %d",
              loop.count);
    PWG_CHECK(loop.count <= MAX_LOOP_SIZE, PWG_ERR_MESH,
              "a polygon is limited to %d vertices, and this has %d", MAX_LOOP_SIZE, loop.count);
    for (pwg_index i = 1; i < loop.count; i++)
        PWG_CHECK(index_find(loop, loop.at[i]) == i, PWG_ERR_MESH, "vertex %d is listed twice",
                  loop.at[i] + 1);
    return PWG_OK;
}

/* The area if every triangle of a fan counted as positive. */
static double swept_area(const vec3 *points, index_span loop) {
    double area = 0;
    for (pwg_index i = 2; i < loop.count; i++) {
        const pwg_index corners[] = {loop.at[0], loop.at[i - 1], loop.at[i]};
        area += vec3_norm(polygon_area_vector(points, (index_span){corners, 3}));
    }
    return area;
}

static pwg_status check_loop(const mesh_draft *draft, index_span loop) {
    PWG_TRY(check_indices(loop));
    const vec3 *points = draft->points.at;
    const double diameter = points_diameter(points, loop);
    const double resolution = points_resolution(points, loop);
    const double area = vec3_norm(polygon_area_vector(points, loop));
    PWG_CHECK(isfinite(area), PWG_ERR_MESH, "the coordinates are too large to compute with");
    const double least_area = resolution * diameter;
    PWG_CHECK(area > least_area || swept_area(points, loop) > least_area, PWG_ERR_MESH,
              "it has zero area");
    for (pwg_index i = 0; i < loop.count; i++) {
        const pwg_index a = loop.at[i], b = loop_next(loop, i);
        PWG_CHECK(vec3_distance(points[a], points[b]) > resolution, PWG_ERR_MESH,
                  "the edge from vertex %d to vertex %d has zero length", a + 1, b + 1);
    }
    PWG_CHECK(area > least_area && polygon_is_simple(points, loop), PWG_ERR_MESH,
              "the polygon crosses or touches itself");
    return PWG_OK;
}

static pwg_status check_cell(void *context, pwg_index cell, arena *scratch) {
    (void)scratch;
    const mesh_draft *draft = context;
    const pwg_index first = draft_first_loop(draft, cell), end = draft->cell_ends.at[cell];
    if (draft->dim == 2) {
        PWG_TRY_AT(check_loop(draft, jagged_row(&draft->loops, first)), "cell %d", cell + 1);
        return PWG_OK;
    }
    PWG_CHECK(end - first >= 4, PWG_ERR_MESH,
              "cell %d: a polyhedron needs 4 faces or more, and this has %d", cell + 1,
              end - first);
    PWG_CHECK(end - first <= MAX_CELL_FACES, PWG_ERR_MESH,
              "cell %d: a polyhedron is limited to %d faces, and this has %d", cell + 1,
              MAX_CELL_FACES, end - first);
    for (pwg_index i = first; i < end; i++)
        PWG_TRY_AT(check_loop(draft, jagged_row(&draft->loops, i)), "cell %d, face %d", cell + 1,
                   i - first + 1);
    return PWG_OK;
}

pwg_status draft_validate(const mesh_draft *draft) {
    return parallel_for(draft->cell_ends.count, 1024, check_cell, (void *)draft);
}

static pwg_status check_range(const mesh_draft *draft, index_span loop) {
    for (pwg_index i = 0; i < loop.count; i++)
        PWG_CHECK(loop.at[i] >= 0 && loop.at[i] < draft->points.count, PWG_ERR_MESH,
                  "vertex %lld is out of range: there are %d vertices", loop.at[i] + 1LL,
                  draft->points.count);
    return PWG_OK;
}

static pwg_status check_marks(const mesh_draft *draft, const mesh_group *marks) {
    for (pwg_index i = 0; i < marks->members.count; i++) {
        const index_span loop = jagged_row(&draft->marked_faces, marks->members.at[i]);
        PWG_CHECK(loop.count >= draft->dim, PWG_ERR_MESH, "a face has too few vertices");
        PWG_TRY(check_range(draft, loop));
    }
    return PWG_OK;
}

pwg_status draft_check_numbers(const mesh_draft *draft) {
    PWG_CHECK(draft->cell_ends.count > 0, PWG_ERR_MESH, "the mesh has no cells");
    for (pwg_index v = 0; v < draft->points.count; v++) {
        const vec3 point = draft->points.at[v];
        PWG_CHECK(isfinite(point.at[0]) && isfinite(point.at[1]) && isfinite(point.at[2]),
                  PWG_ERR_MESH, "vertex %d is at %s: coordinates must be finite", v + 1,
                  vec3_format(point, draft->dim).text);
    }
    for (pwg_index cell = 0, i = 0; cell < draft->cell_ends.count; cell++)
        for (; i < draft->cell_ends.at[cell]; i++)
            PWG_TRY_AT(check_range(draft, jagged_row(&draft->loops, i)), "cell %d", cell + 1);
    for (pwg_index b = 0; b < draft->boundaries.count; b++)
        PWG_TRY_AT(check_marks(draft, &draft->boundaries.at[b]), "boundary '%s'",
                   draft->boundaries.at[b].name);
    return PWG_OK;
}
