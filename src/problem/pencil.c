#include "problem/pencil.h"
#include "base/parallel.h"
#include "problem/solution.h"

#include <string.h>

static void drop_system(pencil *pair) {
    pwg_system_release(pair->system);
    pair->system = NULL;
}

/* Takes over `fresh`, and says whether it differs from what was kept. */
static bool replace(pencil *pair, coefficient **kept, coefficient *fresh) {
    const bool differs = !coefficient_equal(*kept, fresh);
    coefficient_release(differs ? *kept : fresh);
    if (differs) {
        *kept = fresh;
        drop_system(pair);
    }
    return differs;
}

static dense root_of(const pencil *pair, pwg_index cell) {
    const int size = pair->capacity->pointwise ? pair->space->tensors.cell_size : 1;
    return dense_view(pair->roots + (pwg_size)cell * size * size, size, size);
}

static pwg_status factor_mass(void *context, pwg_index cell, arena *scratch) {
    const pencil *pair = context;
    const coefficient *capacity = pair->capacity;
    const double *samples = coefficient_samples(capacity, cell).at;
    const patch shape = mesh_cell_patch(pair->space->mesh, cell);
    const dense root = root_of(pair, cell);
    if (capacity->pointwise) {
        patch_basis basis;
        PWG_TRY_AT(basis_create(&pair->space->tensors.cell, &shape, &shape, scratch, &basis),
                   "cell %d", cell + 1);
        PWG_TRY(basis_add_mass(&basis, &capacity->rule, samples, scratch, root));
    } else {
        root.at[0] = samples[0] * patch_measure(&shape);
    }
    PWG_CHECK(dense_cholesky(root) == 0, PWG_ERR_DATA,
              "capacity: its range in cell %d is beyond double precision", cell + 1);
    return PWG_OK;
}

static pwg_status read_capacity(pencil *pair, const pwg_problem *now) {
    const pwg_space *space = pair->space;
    coefficient *fresh = NULL;
    PWG_TRY(coefficient_of_capacity(space, now, &fresh));
    if (!replace(pair, &pair->capacity, fresh))
        return PWG_OK;
    const int size = pair->capacity->pointwise ? space->tensors.cell_size : 1;
    free(pair->roots);
    pair->roots =
        memory_new((size_t)space->mesh->cell_count, sizeof(double) * (size_t)(size * size));
    const pwg_status status = pair->roots
                                  ? parallel_for(space->mesh->cell_count, 256, factor_mass, pair)
                                  : PWG_ERR_MEMORY;
    if (status != PWG_OK)
        replace(pair, &pair->capacity, NULL);
    return status;
}

static pwg_status read_alphas(pencil *pair, const pwg_problem *now, arena *scratch) {
    const pwg_space *space = pair->space;
    const size_t bytes = (size_t)face_vector_size(space) * sizeof *pair->alphas;
    moments fresh = {.maker = &space->tensors.face};
    boundary_layout layout;
    data_rules rules;
    PWG_TRY(problem_lay_out(now, space->mesh, scratch, &layout));
    PWG_TRY(
        space_data_rules(space, space_quadrature_degree(space, now->quadrature), scratch, &rules));
    ARENA_NEW(scratch, fresh.values, face_vector_size(space));
    for (pwg_index c = 0; c < now->conditions.count; c++) {
        const condition *own = &now->conditions.at[c];
        sampler alpha;
        if (own->kind != ROBIN)
            continue;
        PWG_TRY_AT(sampler_create("alpha", own->alpha, space->mesh, scratch, &alpha), "%s",
                   own->label);
        PWG_TRY_AT(
            sweep_run(&(sweep){&rules.face, &layout.faces[c], 1, &alpha, take_moments, &fresh, 0}),
            "%s", own->label);
    }
    if (!pair->alphas)
        PWG_NEW(pair->alphas, face_vector_size(space));
    if (memcmp(pair->alphas, fresh.values, bytes) != 0)
        drop_system(pair);
    memcpy(pair->alphas, fresh.values, bytes);
    return PWG_OK;
}

pwg_status pencil_read(pencil *pair, const pwg_problem *problem, const pwg_problem *now,
                       variation due) {
    const problem_variation varies = problem_variation_of(problem);
    coefficient *diffusion = NULL, *reaction = NULL;
    if (varies.diffusion >= due) {
        PWG_TRY(coefficient_of_diffusion(pair->space, now, &diffusion));
        replace(pair, &pair->diffusion, diffusion);
    }
    if (datum_variation(problem->reaction) >= due) {
        PWG_TRY(coefficient_of_reaction(pair->space, now, &reaction));
        replace(pair, &pair->reaction, reaction);
    }
    if (datum_variation(problem->capacity) >= due)
        PWG_TRY(read_capacity(pair, now));
    arena scratch = {0};
    const pwg_status status = varies.alphas >= due ? read_alphas(pair, now, &scratch) : PWG_OK;
    arena_free(&scratch);
    return status;
}

pwg_status pencil_shift(pencil *pair, const pwg_problem *now, double shift) {
    if (pair->system && shift == pair->shift)
        return PWG_OK;
    drop_system(pair);
    coefficient *shifted = NULL;
    PWG_TRY(coefficient_sum(pair->reaction, shift, pair->capacity, &shifted));
    pwg_problem sampled = *now;
    sampled.sampled_diffusion = pair->diffusion;
    sampled.sampled_reaction = shifted;
    const pwg_status status = pwg_system_assemble(pair->space, &sampled, &pair->system);
    coefficient_release(shifted);
    PWG_TRY(status);
    pair->shift = shift;
    pair->factorizations++;
    if (pair->system->floating_count == 0)
        return PWG_OK;
    drop_system(pair);
    return PWG_FAIL(PWG_ERR_SOLVER, "the system is singular: the reaction is too negative");
}

pwg_status pencil_solve(pencil *pair, const pwg_problem *now, const load *right, const char *solver,
                        pwg_solution **solution) {
    pwg_problem integrated = *now;
    integrated.source = NULL;
    integrated.integrated = right;
    PWG_TRY(pwg_system_solve(pair->system, &integrated, solver, solution));
    coefficient_release((*solution)->reaction);
    (*solution)->reaction = coefficient_retain(pair->reaction);
    return PWG_OK;
}

const char *modes_warning(int count, pwg_solution *const *modes) {
    const char *warning = NULL;
    for (int m = 0; m < count && !warning; m++)
        warning = pwg_solution_warning(modes[m]);
    return warning;
}

void pencil_apply_root(const pencil *pair, double *x) {
    const int size = pair->space->tensors.cell_size;
    for (pwg_index cell = 0; cell < pair->space->mesh->cell_count; cell++, x += size) {
        const dense u = root_of(pair, cell);
        for (int i = 0; i < size; i++)
            x[i] = u.rows == 1 ? u.at[0] * x[i] : vector_dot(size - i, dense_row(u, i) + i, x + i);
    }
}

void pencil_apply_root_transposed(const pencil *pair, double *x) {
    const int size = pair->space->tensors.cell_size;
    for (pwg_index cell = 0; cell < pair->space->mesh->cell_count; cell++, x += size) {
        const dense u = root_of(pair, cell);
        for (int i = size - 1; i >= 0; i--) {
            if (u.rows > 1)
                vector_add(size - i - 1, x[i], dense_row(u, i) + i + 1, x + i + 1);
            x[i] *= u.rows == 1 ? u.at[0] : dense_row(u, i)[i];
        }
    }
}

void pencil_free(pencil *pair) {
    drop_system(pair);
    coefficient_release(pair->diffusion);
    coefficient_release(pair->reaction);
    coefficient_release(pair->capacity);
    free(pair->alphas);
    free(pair->roots);
}

void cell_vector_of(const pwg_solution *solution, double *x) {
    const int size = solution->space->tensors.cell_size;
    for (pwg_index cell = 0; cell < solution->space->mesh->cell_count; cell++, x += size) {
        memcpy(x, solution_differences(solution, cell), (size_t)size * sizeof *x);
        x[0] = solution_mean(solution, cell);
    }
}
