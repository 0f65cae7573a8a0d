/* Q_h f: the L2 projections onto the cells' and the faces' polynomials. */
#include "base/progress.h"
#include "problem/load.h"
#include "problem/solution.h"

void space_gather_faces(const pwg_space *space, pwg_index cell, const double *faces, double level,
                        double *local) {
    const index_span own = jagged_row(&space->mesh->cell_faces, cell);
    const int size = space->tensors.face_size;
    local += space->tensors.cell_size;
    for (pwg_index f = 0; f < own.count; f++, local += size) {
        const double *face = faces + (pwg_size)own.at[f] * size;
        local[0] += face[0] - level;
        for (int i = 1; i < size; i++)
            local[i] += face[i];
    }
}

/* Data given cell by cell may jump at a face, so the face's second cell takes its own values. */
static pwg_status project_second_sides(const sampler *data, const quadrature *rule, arena *scratch,
                                       pwg_solution *result) {
    const pwg_space *space = result->space;
    const pwg_mesh *mesh = space->mesh;
    const int size = space->tensors.face_size;
    moments faces = {.maker = &space->tensors.face};
    ARENA_NEW(scratch, faces.values, (pwg_size)mesh->face_count * size);
    PWG_TRY(sweep_run(&(sweep){rule, NULL, 1, data, take_moments, &faces, 1}));
    for (pwg_index face = 0; face < mesh->face_count; face++) {
        const pwg_index cell = mesh->sides.at[face].cell[1];
        if (cell == NO_CELL)
            continue;
        double *own = solution_differences(result, cell) + space->tensors.cell_size +
                      index_find(jagged_row(&mesh->cell_faces, cell), face) * size;
        for (int i = 0; i < size; i++)
            own[i] = faces.values[(pwg_size)face * size + i] - (i == 0 ? result->levels[cell] : 0);
    }
    return PWG_OK;
}

static pwg_status project(const pwg_datum *f, int degree, arena *scratch, pwg_solution *result) {
    const pwg_space *space = result->space;
    const pwg_mesh *mesh = space->mesh;
    const int size = space->tensors.cell_size;
    moments cells = {.maker = &space->tensors.cell}, faces = {.maker = &space->tensors.face};
    data_rules rules;
    sampler data;
    PWG_TRY(space_data_rules(space, space_quadrature_degree(space, degree), scratch, &rules));
    PWG_TRY(sampler_create("the datum", f, mesh, scratch, &data));
    ARENA_NEW(scratch, cells.values, (pwg_size)mesh->cell_count * size);
    ARENA_NEW(scratch, faces.values, (pwg_size)mesh->face_count * space->tensors.face_size);
    progress_stage("projecting");
    PWG_TRY(sweep_run(&(sweep){&rules.cell, NULL, 1, &data, take_moments, &cells, 0}));
    PWG_TRY(sweep_run(&(sweep){&rules.face, NULL, 1, &data, take_moments, &faces, 0}));
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++) {
        const double *own = cells.values + (pwg_size)cell * size;
        double *differences = solution_differences(result, cell);
        result->levels[cell] = own[0];
        for (int i = 1; i < size; i++)
            differences[i] = own[i];
        space_gather_faces(space, cell, faces.values, own[0], differences);
    }
    const bool is_by_cell =
        f->kind == DATUM_PER_CELL || f->kind == DATUM_BY_REGION || f->kind == DATUM_SOLUTION;
    return is_by_cell ? project_second_sides(&data, &rules.face, scratch, result) : PWG_OK;
}

pwg_status pwg_space_project(const pwg_space *space, const pwg_datum *f, int quadrature_degree,
                             pwg_solution **projection) {
    PWG_REQUIRE(space, f, projection);
    pwg_solution *made = NULL;
    arena scratch = {0};
    PWG_TRY(solution_create(space, &made));
    const pwg_status status = project(f, quadrature_degree, &scratch, made);
    arena_free(&scratch);
    if (status == PWG_OK)
        *projection = made;
    else
        pwg_solution_release(made);
    return status;
}
