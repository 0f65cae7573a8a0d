#include "io/stored_mesh.h"
#include "polywg/mesh_io.h"

#include <string.h>

static pwg_status put_list(index_list *stream, index_span list) {
    LIST_PUSH(*stream, list.count);
    return index_list_append(stream, list);
}

/* Every 3D cell is a polyhedron, the one type that keeps the order of its faces. */
static pwg_status store_faces(stored_mesh *stored, pwg_index cell) {
    const pwg_mesh *mesh = stored->mesh;
    const index_span faces = jagged_row(&mesh->cell_faces, cell);
    LIST_PUSH(stored->faces.items, faces.count);
    for (pwg_index f = 0; f < faces.count; f++) {
        const pwg_index size = jagged_row(&mesh->face_vertices, faces.at[f]).count;
        LIST_PUSH(stored->faces.items, size);
        for (pwg_index i = 0; i < size; i++)
            LIST_PUSH(stored->faces.items, mesh_outward_vertex(mesh, cell, faces.at[f], i));
    }
    return jagged_end_row(&stored->faces);
}

static pwg_status store_cell(stored_mesh *stored, pwg_index cell, arena *scratch) {
    index_span vertices;
    arena_reset(scratch);
    PWG_TRY(mesh_cell_vertices(stored->mesh, cell, scratch, &vertices));
    PWG_TRY(jagged_add_row(&stored->vertices, vertices));
    const bool is_3d = stored->mesh->dim == 3;
    LIST_PUSH(stored->types, is_3d                 ? VTK_POLYHEDRON
                             : vertices.count == 3 ? VTK_TRIANGLE
                                                   : VTK_POLYGON);
    return is_3d ? store_faces(stored, cell) : PWG_OK;
}

/* As a list of bytes, a name of any length and any characters passes through both kinds of file. */
static pwg_status put_name(index_list *stream, const char *name) {
    LIST_PUSH(*stream, (pwg_index)strlen(name));
    for (const char *c = name; *c; c++)
        LIST_PUSH(*stream, (unsigned char)*c);
    return PWG_OK;
}

static pwg_status store_boundary(stored_mesh *stored, const mesh_group *boundary) {
    PWG_TRY(put_name(&stored->boundaries, boundary->name));
    LIST_PUSH(stored->boundaries, boundary->members.count);
    for (pwg_index i = 0; i < boundary->members.count; i++)
        PWG_TRY(put_list(&stored->boundaries,
                         jagged_row(&stored->mesh->face_vertices, boundary->members.at[i])));
    return PWG_OK;
}

/* The view is for colouring: it numbers each cell's last region from 1. */
static pwg_status store_region(stored_mesh *stored, pwg_index r) {
    const mesh_group *region = &stored->mesh->regions.at[r];
    while (stored->region_view.count < stored->mesh->cell_count)
        LIST_PUSH(stored->region_view, 0);
    for (pwg_index i = 0; i < region->members.count; i++)
        stored->region_view.at[region->members.at[i]] = r + 1;
    PWG_TRY(put_name(&stored->regions, region->name));
    return put_list(&stored->regions, (index_span){region->members.at, region->members.count});
}

static pwg_status list_unless_empty(stored_array_list *arrays, const char *name,
                                    const index_list *list) {
    if (list->count > 0)
        LIST_PUSH(*arrays, stored_integers(name, list));
    return PWG_OK;
}

static pwg_status list_arrays(stored_mesh *stored) {
    const pwg_mesh *mesh = stored->mesh;
    stored->points = (stored_array){"Points", 3, 3 * (pwg_size)mesh->vertex_count, NULL,
                                    (const double *)mesh->points.at};
    for (pwg_index i = 0; i < mesh->fields.count; i++) {
        const mesh_field *field = &mesh->fields.at[i];
        const pwg_size count = (pwg_size)mesh->cell_count * field->components;
        LIST_PUSH(stored->cell_arrays,
                  (stored_array){field->name, field->components, count, NULL, field->values});
    }
    PWG_TRY(list_unless_empty(&stored->cell_arrays, STORED_REGION_VIEW, &stored->region_view));
    PWG_TRY(list_unless_empty(&stored->file_arrays, STORED_FORMAT, &stored->format));
    PWG_TRY(list_unless_empty(&stored->file_arrays, STORED_BOUNDARIES, &stored->boundaries));
    return list_unless_empty(&stored->file_arrays, STORED_REGIONS, &stored->regions);
}

static pwg_status store(stored_mesh *stored, arena *scratch) {
    const pwg_mesh *mesh = stored->mesh;
    const pwg_index format[] = {STORED_VERSION, mesh->vertex_count, mesh->cell_count};
    PWG_TRY(index_list_append(&stored->format, (index_span){format, LENGTH(format)}));
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++)
        PWG_TRY(store_cell(stored, cell, scratch));
    for (pwg_index b = 0; b < mesh->boundaries.count; b++)
        PWG_TRY(store_boundary(stored, &mesh->boundaries.at[b]));
    for (pwg_index r = 0; r < mesh->regions.count; r++)
        PWG_TRY(store_region(stored, r));
    return list_arrays(stored);
}

static void stored_free(stored_mesh *stored) {
    free(stored->types.at);
    jagged_free(&stored->vertices);
    jagged_free(&stored->faces);
    free(stored->format.at);
    free(stored->boundaries.at);
    free(stored->regions.at);
    free(stored->region_view.at);
    free(stored->file_arrays.at);
    free(stored->cell_arrays.at);
}

pwg_status pwg_mesh_write(const pwg_mesh *mesh, const char *path) {
    PWG_REQUIRE(mesh, path);
    PWG_TRY(stored_check_path(path));
    stored_mesh stored = {.mesh = mesh};
    arena scratch = {0};
    pwg_status status = store(&stored, &scratch);
    if (status == PWG_OK)
        status = stored_write(&stored, path);
    arena_free(&scratch);
    stored_free(&stored);
    return status;
}
