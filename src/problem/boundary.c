/* Decides which condition holds on each boundary face. */
#include "problem/problem.h"

static pwg_status claim_named(const pwg_mesh *mesh, const condition *own, const condition **owner,
                              index_span *faces) {
    const mesh_group *group = NULL;
    const bool is_region = groups_find(&mesh->regions, "region", own->boundary, &group) == PWG_OK;
    PWG_CHECK(
        !is_region || groups_find(&mesh->boundaries, "boundary", own->boundary, &group) == PWG_OK,
        PWG_ERR_ARGUMENT, "%s: unknown boundary '%s': that is a region, for use in wg.by_region",
        condition_kind_name(own->kind), own->boundary);
    PWG_TRY_AT(groups_find(&mesh->boundaries, "boundary", own->boundary, &group), "%s",
               condition_kind_name(own->kind));
    *faces = (index_span){group->members.at, group->members.count};
    for (pwg_index i = 0; i < faces->count; i++) {
        const patch shape = mesh_face_patch(mesh, faces->at[i]);
        PWG_CHECK(!owner[faces->at[i]], PWG_ERR_ARGUMENT,
                  "two conditions fall on the face at %s: %s, and %s",
                  vec3_format(patch_centroid(&shape), mesh->dim).text, owner[faces->at[i]]->label,
                  own->label);
        owner[faces->at[i]] = own;
    }
    return PWG_OK;
}

static pwg_status claim_rest(const pwg_mesh *mesh, const condition *own, const condition **owner,
                             arena *storage, index_span *faces) {
    pwg_index *rest = NULL, count = 0;
    ARENA_NEW(storage, rest, mesh->face_count);
    for (pwg_index face = 0; face < mesh->face_count; face++)
        if (mesh_on_boundary(mesh, face) && !owner[face]) {
            owner[face] = own;
            rest[count++] = face;
        }
    *faces = (index_span){rest, count};
    return PWG_OK;
}

pwg_status problem_lay_out(const pwg_problem *problem, const pwg_mesh *mesh, arena *storage,
                           boundary_layout *layout) {
    const condition *conditions = problem->conditions.at, *plain = NULL, **owner = NULL;
    ARENA_NEW(storage, owner, mesh->face_count);
    ARENA_NEW(storage, layout->kind_of_face, mesh->face_count);
    ARENA_NEW(storage, layout->faces, problem->conditions.count);
    for (pwg_index c = 0; c < problem->conditions.count; c++) {
        if (conditions[c].boundary) {
            PWG_TRY(claim_named(mesh, &conditions[c], owner, &layout->faces[c]));
            continue;
        }
        PWG_CHECK(!plain, PWG_ERR_ARGUMENT,
                  "two conditions fall on the same faces: %s and %s both name no boundary",
                  plain->label, conditions[c].label);
        plain = &conditions[c];
    }
    if (plain)
        PWG_TRY(claim_rest(mesh, plain, owner, storage, &layout->faces[plain - conditions]));
    for (pwg_index face = 0; face < mesh->face_count; face++)
        if (owner[face])
            layout->kind_of_face[face] = owner[face]->kind;
        else if (problem->conditions.count == 0 && mesh_on_boundary(mesh, face))
            layout->kind_of_face[face] = DIRICHLET;
    return PWG_OK;
}
