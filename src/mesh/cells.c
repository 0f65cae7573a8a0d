/* Lays a mesh open to the library's users. */
#include "polywg/cells.h"
#include "mesh/mesh.h"
#include "mesh/polygon.h"

#include <string.h>

_Static_assert((int)PWG_NO_CELL == NO_CELL, "a face's cells are handed out as they are");
_Static_assert(sizeof(vec3) == 3 * sizeof(double), "the points are handed out as they are");

const double *pwg_mesh_coordinates(const pwg_mesh *mesh) {
    return mesh ? (const double *)mesh->points.at : NULL;
}

pwg_status pwg_mesh_face(const pwg_mesh *mesh, pwg_index face, pwg_face *found) {
    PWG_REQUIRE(mesh, found);
    PWG_CHECK(face >= 0 && face < mesh->face_count, PWG_ERR_ARGUMENT,
              "there is no face %lld: the mesh has faces 1 to %d", face + 1LL, mesh->face_count);
    const index_span loop = jagged_row(&mesh->face_vertices, face);
    const pwg_index *cells = mesh->sides.at[face].cell;
    const patch shape = mesh_face_patch(mesh, face);
    const vec3 centroid = patch_centroid(&shape);
    const vec3 normal = vec3_unit(mesh_outward_area(mesh, cells[0], face));
    *found = (pwg_face){.vertex_count = loop.count,
                        .vertices = loop.at,
                        .cells = {cells[0], cells[1]},
                        .measure = patch_measure(&shape)};
    memcpy(found->centroid, centroid.at, sizeof found->centroid);
    memcpy(found->normal, normal.at, sizeof found->normal);
    return PWG_OK;
}

static pwg_cell describe_cell(const pwg_mesh *mesh, pwg_index cell, index_span vertices) {
    const index_span faces = jagged_row(&mesh->cell_faces, cell);
    const patch shape = mesh_cell_patch(mesh, cell);
    const vec3 centroid = patch_centroid(&shape);
    return (pwg_cell){.vertex_count = vertices.count,
                      .face_count = faces.count,
                      .faces = faces.at,
                      .measure = patch_measure(&shape),
                      .diameter = points_diameter(shape.points, vertices),
                      .centroid = {centroid.at[0], centroid.at[1], centroid.at[2]}};
}

pwg_status pwg_mesh_cell(const pwg_mesh *mesh, pwg_index cell, pwg_cell *found) {
    PWG_REQUIRE(mesh, found);
    PWG_TRY(mesh_check_cell(mesh, cell));
    arena scratch = {0};
    index_span vertices;
    const pwg_status status = mesh_cell_vertices(mesh, cell, &scratch, &vertices);
    if (status == PWG_OK)
        *found = describe_cell(mesh, cell, vertices);
    arena_free(&scratch);
    return status;
}

pwg_status pwg_mesh_cell_vertices(const pwg_mesh *mesh, pwg_index cell, pwg_index *vertices) {
    PWG_REQUIRE(mesh, vertices);
    PWG_TRY(mesh_check_cell(mesh, cell));
    arena scratch = {0};
    index_span found;
    const pwg_status status = mesh_cell_vertices(mesh, cell, &scratch, &found);
    if (status == PWG_OK)
        memcpy(vertices, found.at, (size_t)found.count * sizeof *vertices);
    arena_free(&scratch);
    return status;
}

static pwg_status members_of(const group_list *groups, const char *kind, const char *name,
                             pwg_index *count, const pwg_index **members) {
    const mesh_group *group = NULL;
    PWG_TRY(groups_find(groups, kind, name, &group));
    *count = group->members.count;
    *members = group->members.at;
    return PWG_OK;
}

pwg_status pwg_mesh_boundary_faces(const pwg_mesh *mesh, const char *name, pwg_index *count,
                                   const pwg_index **faces) {
    PWG_REQUIRE(mesh, name, count, faces);
    return members_of(&mesh->boundaries, "boundary", name, count, faces);
}

pwg_status pwg_mesh_region_cells(const pwg_mesh *mesh, const char *name, pwg_index *count,
                                 const pwg_index **cells) {
    PWG_REQUIRE(mesh, name, count, cells);
    return members_of(&mesh->regions, "region", name, count, cells);
}
