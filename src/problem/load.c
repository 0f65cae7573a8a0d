#include "problem/load.h"

pwg_status take_moments(void *context, pwg_index item, const sample_site *site, dense values,
                        arena *scratch) {
    const moments *taken = context;
    const quadrature *rule = site->rule;
    patch_basis basis;
    PWG_TRY_AT(basis_create(taken->maker, &site->shape, &site->shape, scratch, &basis), "cell %d",
               site->cell + 1);
    double *own = taken->values + (pwg_size)item * basis.size;
    PWG_TRY(basis_project(&basis, rule, values.at, scratch, own));
    if (taken->kept)
        kept_datum_take(taken->kept, item, site, values);
    if (taken->integrated)
        dense_scale(basis.measure, dense_view(own, 1, basis.size));
    for (pwg_index s = 0; taken->magnitudes && s < basis.piece_count; s++)
        for (int q = 0; q < rule->count; q++)
            taken->magnitudes[item] += basis.measure * basis.shares[s] * rule->weights[q] *
                                       fabs(values.at[s * rule->count + q]);
    return PWG_OK;
}

static pwg_status make_room(const basis_maker *maker, pwg_index count, bool with_magnitudes,
                            arena *storage, moments *taken) {
    *taken = (moments){.maker = maker, .integrated = true};
    ARENA_NEW(storage, taken->values, (pwg_size)count * maker->family.count);
    if (with_magnitudes)
        ARENA_NEW(storage, taken->magnitudes, count);
    return PWG_OK;
}

static pwg_status check_same_kinds(const pwg_system *system, const boundary_layout *layout) {
    const pwg_mesh *mesh = system->space->mesh;
    for (pwg_index face = 0; face < mesh->face_count; face++) {
        if (layout->kind_of_face[face] == system->kind_of_face[face])
            continue;
        const patch shape = mesh_face_patch(mesh, face);
        return PWG_FAIL(PWG_ERR_ARGUMENT,
                        "the face at %s was assembled with a %s condition, and cannot take a %s "
                        "one; assemble again",
                        vec3_format(patch_centroid(&shape), mesh->dim).text,
                        condition_kind_name(system->kind_of_face[face]),
                        condition_kind_name(layout->kind_of_face[face]));
    }
    return PWG_OK;
}

static pwg_status integrate_source(const pwg_space *space, const quadrature *rule,
                                   const sampler *source, moments *taken) {
    const pwg_size count = space->mesh->cell_count;
    PWG_TRY(share_sweep(space, &(sweep){rule, NULL, 1, source, take_moments, taken, 0}));
    PWG_TRY(share_sum(space, taken->values, count * space->tensors.cell_size));
    return share_sum(space, taken->magnitudes, count);
}

pwg_status load_create(const pwg_system *system, const pwg_problem *problem, int degree,
                       arena *storage, load *right) {
    const pwg_space *space = system->space;
    const pwg_mesh *mesh = space->mesh;
    const bool floats = system->floating_count > 0;
    boundary_layout layout;
    data_rules rules;
    sampler data;
    if (problem->integrated) {
        *right = *problem->integrated;
        return PWG_OK;
    }
    PWG_TRY(problem_lay_out(problem, mesh, storage, &layout));
    PWG_TRY(check_same_kinds(system, &layout));
    PWG_TRY(space_data_rules(space, degree, storage, &rules));
    PWG_TRY(make_room(&space->tensors.cell, mesh->cell_count, floats, storage, &right->cells));
    PWG_TRY(make_room(&space->tensors.face, mesh->face_count, floats, storage, &right->faces));
    if (right->kept) {
        PWG_TRY(kept_problem_create(system, problem, &rules, right->kept));
        right->cells.kept = &right->kept->source;
        right->faces.kept = &right->kept->boundary;
    }
    if (problem->source) {
        PWG_TRY(sampler_create("source", problem->source, mesh, storage, &data));
        PWG_TRY(share_begin(space, "integrating the source", problem, ""));
        PWG_TRY(share_end(space, integrate_source(space, &rules.cell, &data, &right->cells)));
    }
    for (pwg_index c = 0; c < problem->conditions.count; c++) {
        const condition *own = &problem->conditions.at[c];
        moments taken = right->faces;
        taken.integrated = own->kind != DIRICHLET;
        PWG_TRY(sampler_create(own->label, own->value, mesh, storage, &data));
        PWG_TRY(
            sweep_run(&(sweep){&rules.face, &layout.faces[c], 1, &data, take_moments, &taken, 0}));
    }
    return PWG_OK;
}
