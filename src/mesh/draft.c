#include "mesh/draft.h"
#include "base/progress.h"

pwg_status draft_add_point(mesh_draft *draft, vec3 point) {
    LIST_PUSH(draft->points, point);
    return PWG_OK;
}

pwg_status draft_add_loop(mesh_draft *draft, index_span loop) {
    return jagged_add_row(&draft->loops, loop);
}

pwg_status draft_end_cell(mesh_draft *draft) {
    LIST_PUSH(draft->cell_ends, jagged_count(&draft->loops));
    return progress_item(draft->cell_ends.count, 0);
}

pwg_status draft_add_polygon(mesh_draft *draft, index_span loop) {
    PWG_TRY(draft_add_loop(draft, loop));
    return draft_end_cell(draft);
}

pwg_status draft_mark_face(mesh_draft *draft, const char *name, index_span loop) {
    PWG_TRY(groups_add_member(&draft->boundaries, name, jagged_count(&draft->marked_faces)));
    return jagged_add_row(&draft->marked_faces, loop);
}

static pwg_status copy_cell(const pwg_mesh *mesh, pwg_index cell, mesh_draft *draft) {
    const index_span faces = jagged_row(&mesh->cell_faces, cell);
    for (pwg_index f = 0; f < faces.count; f++)
        if (mesh->dim == 2)
            LIST_PUSH(draft->loops.items, mesh_outward_vertex(mesh, cell, faces.at[f], 0));
        else
            PWG_TRY(draft_add_loop(draft, jagged_row(&mesh->face_vertices, faces.at[f])));
    if (mesh->dim == 2)
        PWG_TRY(jagged_end_row(&draft->loops));
    return draft_end_cell(draft);
}

pwg_status draft_from_mesh(const pwg_mesh *mesh, mesh_draft *draft) {
    draft->dim = mesh->dim;
    for (pwg_index v = 0; v < mesh->vertex_count; v++)
        PWG_TRY(draft_add_point(draft, mesh->points.at[v]));
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++)
        PWG_TRY(copy_cell(mesh, cell, draft));
    for (pwg_index b = 0; b < mesh->boundaries.count; b++) {
        const mesh_group *group = &mesh->boundaries.at[b];
        for (pwg_index i = 0; i < group->members.count; i++)
            PWG_TRY(draft_mark_face(draft, group->name,
                                    jagged_row(&mesh->face_vertices, group->members.at[i])));
    }
    PWG_TRY(groups_copy(&mesh->regions, &draft->regions));
    return fields_copy(&mesh->fields, mesh->cell_count, &draft->fields);
}

static void take_loops(const mesh_draft *from, mesh_draft *to) {
    to->loops = from->loops;
    to->marked_faces = from->marked_faces;
    to->boundaries = from->boundaries;
}

void draft_swap_loops(mesh_draft *a, mesh_draft *b) {
    const mesh_draft kept = *a;
    take_loops(b, a);
    take_loops(&kept, b);
}

void draft_free(mesh_draft *draft) {
    free(draft->points.at);
    jagged_free(&draft->loops);
    free(draft->cell_ends.at);
    jagged_free(&draft->marked_faces);
    groups_free(&draft->boundaries);
    groups_free(&draft->regions);
    fields_free(&draft->fields);
    *draft = (mesh_draft){0};
}
