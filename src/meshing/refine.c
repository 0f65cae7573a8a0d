/* Splits the marked cells, and hands their names and fields down. */
#include "meshing/refine.h"
#include "base/memory_limit.h"
#include "base/progress.h"

#include <string.h>

pwg_status refinement_split_edge(refinement *work, pwg_index a, pwg_index b, double share) {
    const vec3 from = work->points->at[a], to = work->points->at[b];
    LIST_PUSH(*work->points, vec3_step(from, share, vec3_sub(to, from)));
    return edge_splits_add(&work->splits, work->points->at, a, b, work->points->count - 1);
}

pwg_status refinement_find_pieces(const refinement *work, index_span faces, index_list *whole) {
    for (pwg_index f = 0; f < faces.count; f++) {
        const face_pieces pieces = work->pieces.at[faces.at[f] / 2];
        if (pieces.count == 0)
            LIST_PUSH(*whole, faces.at[f]);
        for (pwg_index i = 0; i < pieces.count; i++) {
            const signed_face piece = 2 * (pieces.first + i) + faces.at[f] % 2;
            PWG_TRY(refinement_find_pieces(work, (index_span){&piece, 1}, whole));
        }
    }
    return PWG_OK;
}

typedef struct refining {
    const pwg_mesh *mesh;
    refinement work;
    index_list list;
    pwg_index *child_ends;
    bool *marked;
    mesh_draft draft;
} refining;

/* Building takes at least this for each side of a cell, and a split gives 2^dim times as many. */
static pwg_status check_memory(const refining *state) {
    static const double BYTES_PER_SIDE[] = {[2] = 60, [3] = 85};
    const pwg_mesh *mesh = state->mesh;
    double sides = 0;
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++)
        sides += jagged_row(&mesh->cell_faces, cell).count << (state->marked[cell] ? mesh->dim : 0);
    return memory_require(sides * BYTES_PER_SIDE[mesh->dim], "marking fewer cells",
                          "the refined mesh");
}

static pwg_status start(refining *state, pwg_index count, const pwg_index *cells) {
    const pwg_mesh *mesh = state->mesh;
    PWG_CHECK(!cells || count >= 0, PWG_ERR_ARGUMENT, "the number of marked cells is negative");
    PWG_NEW(state->child_ends, mesh->cell_count);
    PWG_NEW(state->marked, mesh->cell_count);
    for (pwg_index i = 0; i < (cells ? count : mesh->cell_count); i++) {
        PWG_TRY(mesh_check_cell(mesh, cells ? cells[i] : i));
        state->marked[cells ? cells[i] : i] = true;
    }
    PWG_TRY(check_memory(state));
    for (pwg_index v = 0; v < mesh->vertex_count; v++)
        PWG_TRY(draft_add_point(&state->draft, mesh->points.at[v]));
    LIST_RESERVE(state->work.pieces, mesh->dim == 3 ? mesh->face_count : 0);
    for (pwg_index face = 0; mesh->dim == 3 && face < mesh->face_count; face++) {
        PWG_TRY(jagged_add_row(&state->work.faces, jagged_row(&mesh->face_vertices, face)));
        LIST_PUSH(state->work.pieces, (face_pieces){0});
    }
    return PWG_OK;
}

static pwg_status add_children(refining *state, pwg_index cell) {
    const pwg_mesh *mesh = state->mesh;
    const index_span faces = jagged_row(&mesh->cell_faces, cell);
    state->list.count = 0;
    for (const pwg_index *face = faces.at; face < faces.at + faces.count; face++)
        LIST_PUSH(state->list, mesh->dim == 2
                                   ? mesh_outward_vertex(mesh, cell, *face, 0)
                                   : 2 * *face + (mesh->sides.at[*face].cell[0] != cell));
    const index_span whole = {state->list.at, state->list.count};
    arena_reset(&state->work.scratch);
    if (!state->marked[cell])
        return jagged_add_row(&state->work.cells, whole);
    return (mesh->dim == 2 ? refine_polygon : refine_polyhedron)(&state->work, whole);
}

/* Adds the pieces of the faces to the draft: as marks if there is a name, or else as loops. */
static pwg_status add_pieces(refining *state, index_span faces, const char *name) {
    state->list.count = 0;
    PWG_TRY(refinement_find_pieces(&state->work, faces, &state->list));
    for (pwg_index i = 0; i < state->list.count; i++) {
        const index_span loop = jagged_row(&state->work.faces, state->list.at[i] / 2);
        PWG_TRY(name ? draft_mark_face(&state->draft, name, loop)
                     : draft_add_loop(&state->draft, loop));
    }
    return PWG_OK;
}

static pwg_status inherit_boundary(refining *state, const mesh_group *group) {
    for (pwg_index i = 0; i < group->members.count; i++) {
        const pwg_index face = group->members.at[i];
        if (state->mesh->dim == 3)
            PWG_TRY(add_pieces(state, (index_span){&(signed_face){2 * face}, 1}, group->name));
        else
            PWG_TRY(draft_mark_face(&state->draft, group->name,
                                    jagged_row(&state->mesh->face_vertices, face)));
    }
    return PWG_OK;
}

static pwg_status inherit_region(refining *state, const mesh_group *group) {
    const pwg_index *ends = state->child_ends;
    mesh_group *heir = NULL;
    PWG_TRY(groups_open(&state->draft.regions, group->name, &heir));
    for (pwg_index i = 0; i < group->members.count; i++) {
        const pwg_index cell = group->members.at[i];
        for (pwg_index child = cell > 0 ? ends[cell - 1] : 0; child < ends[cell]; child++)
            LIST_PUSH(heir->members, child);
    }
    return PWG_OK;
}

static pwg_status inherit_field(refining *state, const mesh_field *field) {
    const size_t width = (size_t)field->components;
    double *values = NULL;
    PWG_TRY(fields_add(&state->draft.fields, field->name, field->components,
                       state->draft.cell_ends.count, &values));
    for (pwg_index cell = 0, child = 0; cell < state->mesh->cell_count; cell++)
        for (; child < state->child_ends[cell]; child++)
            memcpy(values + (size_t)child * width, field->values + (size_t)cell * width,
                   width * sizeof *values);
    return PWG_OK;
}

static pwg_status fill(refining *state, pwg_index count, const pwg_index *cells) {
    const pwg_mesh *mesh = state->mesh;
    const jagged *children = &state->work.cells;
    PWG_TRY(start(state, count, cells));
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++) {
        PWG_TRY_AT(add_children(state, cell), "cell %d", cell + 1);
        state->child_ends[cell] = jagged_count(children);
    }
    for (pwg_index child = 0; child < jagged_count(children); child++) {
        PWG_TRY(mesh->dim == 2 ? draft_add_loop(&state->draft, jagged_row(children, child))
                               : add_pieces(state, jagged_row(children, child), NULL));
        PWG_TRY(draft_end_cell(&state->draft));
    }
    for (pwg_index i = 0; i < mesh->boundaries.count; i++)
        PWG_TRY(inherit_boundary(state, &mesh->boundaries.at[i]));
    for (pwg_index i = 0; i < mesh->regions.count; i++)
        PWG_TRY(inherit_region(state, &mesh->regions.at[i]));
    for (pwg_index i = 0; i < mesh->fields.count; i++)
        PWG_TRY(inherit_field(state, &mesh->fields.at[i]));
    return draft_split_edges(&state->draft, &state->work.splits);
}

pwg_status refine_cells(const pwg_mesh *mesh, pwg_index count, const pwg_index *cells,
                        pwg_index *children, pwg_mesh **refined) {
    refining state = {.mesh = mesh, .draft = {.dim = mesh->dim, .conforming = true}};
    state.work.points = &state.draft.points;
    progress_stage("refining");
    pwg_status status = fill(&state, count, cells);
    free(state.work.splits.slots);
    jagged_free(&state.work.faces);
    free(state.work.pieces.at);
    jagged_free(&state.work.cells);
    arena_free(&state.work.scratch);
    free(state.list.at);
    free(state.marked);
    status = draft_finish(&state.draft, status, refined);
    for (pwg_index cell = 0; status == PWG_OK && children && cell < mesh->cell_count; cell++)
        children[cell] = state.child_ends[cell] - (cell > 0 ? state.child_ends[cell - 1] : 0);
    free(state.child_ends);
    return status;
}

pwg_status pwg_mesh_refine(const pwg_mesh *mesh, pwg_index count, const pwg_index *cells,
                           pwg_mesh **refined) {
    PWG_REQUIRE(mesh, refined);
    return refine_cells(mesh, count, cells, NULL, refined);
}
