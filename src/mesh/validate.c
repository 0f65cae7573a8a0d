/* The checks that need no topology. */
#include "base/parallel.h"
#include "mesh/build.h"
#include "mesh/polygon.h"

/* The limit keeps the cubic cost of triangulating a polygon to about a second. */
enum { MAX_LOOP_SIZE = 1000 };

static pwg_status check_indices(const mesh_draft *draft, index_span loop) {
    PWG_CHECK(loop.count >= 3, PWG_ERR_MESH, "a polygon needs 3 vertices or more, and this has %d",
              loop.count);
    PWG_CHECK(loop.count <= MAX_LOOP_SIZE, PWG_ERR_MESH,
              "a polygon is limited to %d vertices, and this has %d", MAX_LOOP_SIZE, loop.count);
    for (pwg_index i = 0; i < loop.count; i++) {
        const pwg_index v = loop.at[i];
        PWG_CHECK(v >= 0 && v < draft->points.count, PWG_ERR_MESH,
                  "vertex %lld is out of range: there are %d vertices", v + 1LL,
                  draft->points.count);
        PWG_CHECK(index_find(loop, v) == i, PWG_ERR_MESH, "vertex %d is listed twice", v + 1);
    }
    return PWG_OK;
}

static pwg_status check_loop(const mesh_draft *draft, index_span loop) {
    PWG_TRY(check_indices(draft, loop));
    const vec3 *points = draft->points.at;
    const double diameter = points_diameter(points, loop);
    const double resolution = points_resolution(points, loop);
    const double area = vec3_norm(polygon_area_vector(points, loop));
    PWG_CHECK(isfinite(area), PWG_ERR_MESH, "the coordinates are too large to compute with");
    PWG_CHECK(area > resolution * diameter, PWG_ERR_MESH, "it has zero area");
    for (pwg_index i = 0; i < loop.count; i++) {
        const pwg_index a = loop.at[i], b = loop.at[(i + 1) % loop.count];
        PWG_CHECK(vec3_distance(points[a], points[b]) > resolution, PWG_ERR_MESH,
                  "the edge from vertex %d to vertex %d has zero length", a + 1, b + 1);
    }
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
    for (pwg_index i = first; i < end; i++)
        PWG_TRY_AT(check_loop(draft, jagged_row(&draft->loops, i)), "cell %d, face %d", cell + 1,
                   i - first + 1);
    return PWG_OK;
}

pwg_status draft_validate(const mesh_draft *draft) {
    PWG_CHECK(draft->cell_ends.count > 0, PWG_ERR_MESH, "the mesh has no cells");
    for (pwg_index v = 0; v < draft->points.count; v++) {
        const vec3 point = draft->points.at[v];
        PWG_CHECK(isfinite(point.at[0]) && isfinite(point.at[1]) && isfinite(point.at[2]),
                  PWG_ERR_MESH, "vertex %d is at %s: coordinates must be finite", v + 1,
                  vec3_format(point, draft->dim).text);
    }
    return parallel_for(draft->cell_ends.count, 1024, check_cell, (void *)draft);
}
