/* The sizes and shapes of the cells. */
#include "mesh/clip.h"
#include "mesh/mesh.h"
#include "mesh/polygon.h"

/* A vertex beyond the plane of a face by less than this share of the diameter leaves a cell convex.
 */
static const double DENT = 1e-9;

static pwg_status measure_cell(const pwg_mesh *mesh, pwg_index cell, arena *scratch,
                               pwg_cell_quality *quality) {
    const index_span faces = jagged_row(&mesh->cell_faces, cell);
    const patch shape = mesh_cell_patch(mesh, cell);
    const vec3 *p = mesh->points.at;
    index_span vertices;
    PWG_TRY(mesh_cell_vertices(mesh, cell, scratch, &vertices));
    const double diameter = points_diameter(p, vertices), measure = patch_measure(&shape);
    double surface = 0, shortest = diameter, dent = 0;
    for (pwg_index f = 0; f < faces.count; f++) {
        const index_span loop = jagged_row(&mesh->face_vertices, faces.at[f]);
        const vec3 area = mesh_outward_area(mesh, cell, faces.at[f]);
        const plane level = {p[loop.at[0]], vec3_unit(area)};
        surface += vec3_norm(area);
        for (pwg_index i = 0; i < loop.count; i++)
            shortest = fmin(shortest, vec3_distance(p[loop.at[i]], p[loop_next(loop, i)]));
        for (pwg_index i = 0; i < vertices.count; i++)
            dent = fmax(dent, plane_height(&level, p[vertices.at[i]]));
    }
    *quality = (pwg_cell_quality){
        .diameter = diameter,
        .measure = measure,
        .aspect_ratio = diameter / (2 * mesh->dim * measure / surface),
        .edge_ratio = diameter / shortest,
        .faces = faces.count,
        .simplices = shape.count,
        .convex = dent <= DENT * diameter + points_resolution(p, vertices),
    };
    return PWG_OK;
}

pwg_status pwg_mesh_cell_quality(const pwg_mesh *mesh, pwg_index first, pwg_index count,
                                 pwg_cell_quality *qualities) {
    PWG_REQUIRE(mesh, qualities);
    PWG_TRY(mesh_check_cell(mesh, first));
    PWG_CHECK(count >= 0 && count <= mesh->cell_count - first, PWG_ERR_ARGUMENT,
              "the mesh has no %d cells from cell %d on", count, first + 1);
    arena scratch = {0};
    pwg_status status = PWG_OK;
    for (pwg_index i = 0; i < count && status == PWG_OK; i++) {
        status = measure_cell(mesh, first + i, &scratch, &qualities[i]);
        arena_reset(&scratch);
    }
    arena_free(&scratch);
    return status;
}
