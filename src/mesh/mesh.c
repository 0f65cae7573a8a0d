/* The life of a mesh, and questions put to it. */
#include "mesh/mesh.h"
#include "base/warning.h"
#include "mesh/polygon.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

pwg_mesh *mesh_retain(const pwg_mesh *mesh) {
    reference_add(&mesh->references);
    return (pwg_mesh *)mesh;
}

static void free_cells(pwg_mesh *mesh) {
    free(mesh->points.at);
    jagged_free(&mesh->face_vertices);
    jagged_free(&mesh->cell_faces);
    free(mesh->sides.at);
    free(mesh->face_parts.start);
    free(mesh->face_parts.simplices.at);
    free(mesh->cell_parts.start);
    free(mesh->cell_parts.simplices.at);
}

void pwg_mesh_release(pwg_mesh *mesh) {
    if (!mesh || !reference_drop(&mesh->references))
        return;
    if (mesh->owner)
        pwg_mesh_release(mesh->owner);
    else
        free_cells(mesh);
    groups_free(&mesh->boundaries);
    groups_free(&mesh->regions);
    fields_free(&mesh->fields);
    free(mesh->warning);
    free(mesh);
}

static pwg_status copy_names(const pwg_mesh *from, pwg_mesh *to) {
    PWG_TRY(groups_copy(&from->boundaries, &to->boundaries));
    PWG_TRY(groups_copy(&from->regions, &to->regions));
    return fields_copy(&from->fields, from->cell_count, &to->fields);
}

pwg_status mesh_share_cells(const pwg_mesh *mesh, pwg_mesh **copy) {
    const size_t first = offsetof(pwg_mesh, dim), end = offsetof(pwg_mesh, boundaries);
    pwg_mesh *shared = NULL;
    PWG_NEW(shared, 1);
    memcpy((char *)shared + first, (const char *)mesh + first, end - first);
    shared->owner = mesh_retain(mesh->owner ? mesh->owner : mesh);
    const pwg_status status = copy_names(mesh, shared);
    if (status == PWG_OK)
        *copy = shared;
    else
        pwg_mesh_release(shared);
    return status;
}

pwg_status mesh_warn(pwg_mesh *mesh, const char *format, ...) {
    char text[STATUS_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (mesh->warning)
        return PWG_OK;
    PWG_TRY(memory_copy_text(text, &mesh->warning));
    warning_report(text);
    return PWG_OK;
}

const char *pwg_mesh_warning(const pwg_mesh *mesh) {
    return mesh ? mesh->warning : NULL;
}

pwg_status mesh_check_cell(const pwg_mesh *mesh, pwg_index cell) {
    PWG_CHECK(cell >= 0 && cell < mesh->cell_count, PWG_ERR_ARGUMENT,
              "there is no cell %lld: the mesh has cells 1 to %d", cell + 1LL, mesh->cell_count);
    return PWG_OK;
}

vec3 mesh_outward_area(const pwg_mesh *mesh, pwg_index cell, pwg_index face) {
    const vec3 area = face_area_vector(mesh->points.at, jagged_row(&mesh->face_vertices, face));
    return vec3_scale(mesh->sides.at[face].cell[0] == cell ? 1 : -1, area);
}

pwg_status mesh_cell_vertices(const pwg_mesh *mesh, pwg_index cell, arena *scratch,
                              index_span *vertices) {
    const index_span faces = jagged_row(&mesh->cell_faces, cell);
    pwg_index *found = NULL, count = 0;
    if (mesh->dim == 2) {
        ARENA_NEW(scratch, found, faces.count);
        for (pwg_index f = 0; f < faces.count; f++)
            found[f] = mesh_outward_vertex(mesh, cell, faces.at[f], 0);
        *vertices = (index_span){found, faces.count};
        return PWG_OK;
    }
    for (pwg_index f = 0; f < faces.count; f++)
        count += jagged_row(&mesh->face_vertices, faces.at[f]).count;
    ARENA_NEW(scratch, found, count);
    for (pwg_index f = 0, *next = found; f < faces.count; f++) {
        const index_span loop = jagged_row(&mesh->face_vertices, faces.at[f]);
        for (pwg_index i = 0; i < loop.count; i++)
            *next++ = loop.at[i];
    }
    *vertices = (index_span){found, indices_sort_distinct(found, count)};
    return PWG_OK;
}

static void flood_piece(const pwg_mesh *mesh, pwg_index seed, pwg_index *piece_of_cell,
                        pwg_index *stack) {
    pwg_index waiting = 0;
    for (stack[waiting++] = seed; waiting > 0;) {
        const pwg_index cell = stack[--waiting];
        const index_span faces = jagged_row(&mesh->cell_faces, cell);
        for (pwg_index f = 0; f < faces.count; f++) {
            const pwg_index next = mesh_neighbour(mesh, cell, faces.at[f]);
            if (next != NO_CELL && piece_of_cell[next] < 0) {
                piece_of_cell[next] = piece_of_cell[seed];
                stack[waiting++] = next;
            }
        }
    }
}

pwg_status mesh_find_pieces(const pwg_mesh *mesh, pwg_index *piece_of_cell, pwg_index *count) {
    pwg_index *stack = NULL;
    PWG_NEW(stack, mesh->cell_count);
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++)
        piece_of_cell[cell] = -1;
    *count = 0;
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++)
        if (piece_of_cell[cell] < 0) {
            piece_of_cell[cell] = (*count)++;
            flood_piece(mesh, cell, piece_of_cell, stack);
        }
    free(stack);
    return PWG_OK;
}

int pwg_mesh_dim(const pwg_mesh *mesh) {
    return mesh ? mesh->dim : 0;
}

pwg_index pwg_mesh_vertex_count(const pwg_mesh *mesh) {
    return mesh ? mesh->vertex_count : 0;
}

pwg_index pwg_mesh_face_count(const pwg_mesh *mesh) {
    return mesh ? mesh->face_count : 0;
}

pwg_index pwg_mesh_cell_count(const pwg_mesh *mesh) {
    return mesh ? mesh->cell_count : 0;
}

double pwg_mesh_measure(const pwg_mesh *mesh) {
    return mesh ? mesh->measure : 0;
}

double pwg_mesh_boundary_measure(const pwg_mesh *mesh) {
    return mesh ? mesh->boundary_measure : 0;
}

double pwg_mesh_largest_diameter(const pwg_mesh *mesh) {
    return mesh ? mesh->largest_diameter : 0;
}

void pwg_mesh_bounds(const pwg_mesh *mesh, double from[3], double to[3]) {
    if (!mesh || !from || !to)
        return;
    memcpy(from, mesh->from.at, sizeof mesh->from.at);
    memcpy(to, mesh->to.at, sizeof mesh->to.at);
}

size_t pwg_mesh_bytes(const pwg_mesh *mesh) {
    if (!mesh)
        return 0;
    const size_t simplices =
        (size_t)mesh->face_parts.simplices.count + (size_t)mesh->cell_parts.simplices.count;
    return sizeof *mesh + (size_t)mesh->points.count * sizeof(vec3) + simplices * sizeof(simplex) +
           jagged_bytes(&mesh->face_vertices) + 2 * jagged_bytes(&mesh->cell_faces);
}

static const char *name_at(const group_list *groups, pwg_index i) {
    return i >= 0 && i < groups->count ? groups->at[i].name : NULL;
}

const char *pwg_mesh_boundary_name(const pwg_mesh *mesh, pwg_index i) {
    return mesh ? name_at(&mesh->boundaries, i) : NULL;
}

const char *pwg_mesh_region_name(const pwg_mesh *mesh, pwg_index i) {
    return mesh ? name_at(&mesh->regions, i) : NULL;
}
