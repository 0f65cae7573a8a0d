/* New meshes on the same topology: moved or merged vertices, or more names. */
#include "base/progress.h"
#include "mesh/draft.h"

static pwg_status map_points(const pwg_mesh *mesh, pwg_point_map map, void *context,
                             mesh_draft *draft) {
    PWG_TRY(draft_from_mesh(mesh, draft));
    for (pwg_index v = 0; v < draft->points.count; v++) {
        PWG_TRY(map(context, draft->points.at[v].at));
        if (mesh->dim == 2)
            draft->points.at[v].at[2] = 0;
    }
    return PWG_OK;
}

pwg_status pwg_mesh_map(const pwg_mesh *mesh, pwg_point_map map, void *context, pwg_mesh **mapped) {
    PWG_REQUIRE(mesh, map, mapped);
    mesh_draft draft = {.former_points = mesh->points.at};
    progress_stage("moving the vertices");
    return draft_finish(&draft, map_points(mesh, map, context, &draft), mapped);
}

pwg_status pwg_mesh_glue(const pwg_mesh *mesh, pwg_mesh **glued) {
    PWG_REQUIRE(mesh, glued);
    mesh_draft draft = {.glue = true};
    progress_stage("gluing");
    return draft_finish(&draft, draft_from_mesh(mesh, &draft), glued);
}

static pwg_status select_members(pwg_mesh *mesh, bool faces, const char *name, pwg_point_test test,
                                 void *context) {
    group_list *groups = faces ? &mesh->boundaries : &mesh->regions;
    mesh_group *group = NULL;
    PWG_CHECK(name[0] != '\0', PWG_ERR_ARGUMENT, "the name is empty");
    PWG_TRY(groups_open(groups, name, &group));
    const pwg_index before = group->members.count;
    for (pwg_index i = 0; i < (faces ? mesh->face_count : mesh->cell_count); i++) {
        if (faces && !mesh_on_boundary(mesh, i))
            continue;
        const patch shape = faces ? mesh_face_patch(mesh, i) : mesh_cell_patch(mesh, i);
        const vec3 centroid = patch_centroid(&shape);
        int selected = 0;
        PWG_TRY(test(context, centroid.at, &selected));
        if (selected)
            LIST_PUSH(group->members, i);
    }
    PWG_CHECK(group->members.count > before, PWG_ERR_ARGUMENT,
              "the test for '%s' holds at the centroid of no %s", name,
              faces ? "boundary face" : "cell");
    groups_tidy(groups);
    return PWG_OK;
}

static pwg_status mark(const pwg_mesh *mesh, bool faces, const char *name, pwg_point_test test,
                       void *context, pwg_mesh **marked) {
    pwg_mesh *copy = NULL;
    PWG_TRY(mesh_share_cells(mesh, &copy));
    const pwg_status status = select_members(copy, faces, name, test, context);
    if (status == PWG_OK)
        *marked = copy;
    else
        pwg_mesh_release(copy);
    return status;
}

pwg_status pwg_mesh_mark_boundary(const pwg_mesh *mesh, const char *name, pwg_point_test test,
                                  void *context, pwg_mesh **marked) {
    PWG_REQUIRE(mesh, name, test, marked);
    return mark(mesh, true, name, test, context, marked);
}

pwg_status pwg_mesh_mark_region(const pwg_mesh *mesh, const char *name, pwg_point_test test,
                                void *context, pwg_mesh **marked) {
    PWG_REQUIRE(mesh, name, test, marked);
    return mark(mesh, false, name, test, context, marked);
}
