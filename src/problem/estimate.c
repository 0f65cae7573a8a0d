/* The a posteriori estimate of the gradient error: the distance from the weak gradient to that of a
 * reconstruction, which two local problems of degree k + 1 make on each cell. The first has the
 * solution's own conservative flux through the faces, and takes in what the cell's data hold beyond
 * degree k. Its traces jump between cells. The second moves them to their averages and to the
 * boundary conditions. Neither needs a constant that depends on the degree or the cell's shape. */
#include "polywg/estimate.h"
#include "base/parallel.h"
#include "base/progress.h"
#include "problem/congruence.h"
#include "problem/residual.h"

#include <float.h>
#include <string.h>

/* The moments that ub has too are moved only this share of the way. A global solve would spread
 * their jumps over many cells, and closing them within one overstates the error of a thin cell. */
static const double LOW_MOMENTS = 1.0 / 3;

typedef struct cell_estimate {
    double square, round_off; /* the squares of its parts in the two results */
    double say;               /* the weight of its traces in an average */
} cell_estimate;

typedef struct estimating {
    const pwg_solution *solution;
    reference finer;
    dense side_traces[4]; /* from u* on a simplex to its sides */
    double *traces; /* for each item of mesh->cell_faces: the first problem's trace, less ub */
    double *fields; /* for each simplex: the first problem's gradient, less the weak gradient */
    cell_estimate *cells;
} estimating;

static double *trace_of(const estimating *work, pwg_index cell, pwg_index f) {
    const pwg_size item = jagged_start(&work->solution->space->mesh->cell_faces, cell) + f;
    return work->traces + item * work->finer.face_size;
}

static dense field_of(const estimating *work, pwg_index cell) {
    const pwg_index *start = work->solution->space->mesh->cell_parts.start;
    const int size = work->finer.field_size;
    return dense_view(work->fields + (pwg_size)start[cell] * size,
                      (start[cell + 1] - start[cell]) * size, 1);
}

/* ub on a cell's face, less the cell's level. */
static const double *face_differences(const pwg_solution *solution, pwg_index cell, pwg_index f) {
    const reference *tensors = &solution->space->tensors;
    return solution_differences(solution, cell) + tensors->cell_size + f * tensors->face_size;
}

static pwg_status start_corrector(const estimating *work, pwg_index cell, arena *scratch,
                                  corrector *local) {
    cell_shape shape;
    PWG_TRY(shape_of_cell(work->solution->space->mesh, cell, scratch, &shape));
    const int rows = work->solution->diffusion ? work->solution->diffusion->rows : 1;
    PWG_TRY_AT(corrector_create(&work->finer, &shape, rows, scratch, local), "cell %d", cell + 1);
    residual_set_coefficients(work->solution, cell, local);
    return PWG_OK;
}

static pwg_status recover(const pwg_solution *solution, pwg_index cell, arena *scratch,
                          recovered_fields *fields) {
    element local;
    PWG_TRY(space_element(solution->space, cell, scratch, &local));
    ARENA_NEW(scratch, fields->value, local.body.count * local.tensors->recovered_size);
    ARENA_NEW(scratch, fields->gradient, local.gradient.rows);
    ARENA_NEW(scratch, fields->flux, local.gradient.rows);
    return solution_recover_cell(solution, cell, &local, scratch, *fields);
}

/* A stiff or small cell has the better trace. The round-off is that of u across the cell. */
static void weigh_cell(const pwg_solution *solution, pwg_index cell, const corrector *local,
                       recovered_fields fields, cell_estimate *own) {
    const int size = solution->space->tensors.field_size;
    double measure = 0, surface = 0, diffusion = 0, energy = 0;
    for (pwg_index s = 0; s < local->sub.count; s++) {
        const double part = local->sub.simplices[s].measure, *gradient = fields.gradient + s * size;
        measure += part;
        diffusion += part * corrector_mean_diffusion(local, s);
        energy += part * vector_dot(size, gradient, gradient);
    }
    for (pwg_index f = 0; f < local->face_count; f++)
        surface += local->faces[f].basis.measure;
    const double slope = solution_mean(solution, cell) * surface / measure;
    own->say = diffusion / measure * (surface / measure);
    own->round_off = energy + measure * slope * slope;
}

/* Keeps the traces of u* + x - ub, with the constant in x that leaves the mean of u* as it is. */
static void keep_traces(const estimating *work, pwg_index cell, const corrector *local,
                        double *value) {
    const pwg_solution *solution = work->solution;
    const submesh *sub = &local->sub;
    const int size = solution->space->tensors.recovered_size;
    double measure = 0, integral = 0;
    for (pwg_index s = 0; s < sub->count; s++) {
        measure += sub->simplices[s].measure;
        integral += sub->simplices[s].measure * submesh_cell_rows(sub, s, local->x).at[0];
        value[s * size] -= solution->levels[cell];
    }
    for (pwg_index f = 0; f < local->face_count; f++) {
        const corrector_face *face = &local->faces[f];
        double *trace = trace_of(work, cell, f);
        for (const outer_side *side = face->sides; side < face->sides + face->basis.piece_count;
             side++) {
            const dense x = submesh_side_rows(sub, side->simplex, side->opposite, local->x);
            dense_add_product(1, dense_view(value + side->simplex * size, 1, size),
                              work->side_traces[side->opposite], dense_view(x.at, 1, x.rows));
        }
        corrector_add_trace(local, f, trace);
        vector_add(solution->space->tensors.face_size, -1, face_differences(solution, cell, f),
                   trace);
        trace[0] -= integral / measure;
    }
}

static pwg_status solve_with_fluxes(void *context, pwg_index cell, arena *scratch) {
    const estimating *work = context;
    recovered_fields fields;
    corrector local;
    const dense excess = field_of(work, cell);
    PWG_TRY(recover(work->solution, cell, scratch, &fields));
    PWG_TRY(start_corrector(work, cell, scratch, &local));
    PWG_TRY(residual_load_cell(work->solution, cell, fields, &local, scratch, excess));
    PWG_TRY_AT(corrector_solve(&local, scratch), "cell %d", cell + 1);
    dense_add(1, local.gradient, excess);
    weigh_cell(work->solution, cell, &local, fields, &work->cells[cell]);
    keep_traces(work, cell, &local, fields.value);
    return PWG_OK;
}

static void hold(const estimating *work, const corrector *local, pwg_index f, double *change) {
    dense_scale(LOW_MOMENTS, dense_view(change, 1, work->solution->space->tensors.face_size));
    corrector_hold(local, f, change);
}

static void hold_at_average(const estimating *work, pwg_index cell, pwg_index f, pwg_index face,
                            const corrector *local, double *change) {
    const pwg_mesh *mesh = work->solution->space->mesh;
    const pwg_index other = mesh_neighbour(mesh, cell, face);
    const pwg_index across = index_find(jagged_row(&mesh->cell_faces, other), face);
    const double share = 1 / (1 + work->cells[cell].say / work->cells[other].say);
    vector_add(work->finer.face_size, share, trace_of(work, other, across), change);
    vector_add(work->finer.face_size, -share, trace_of(work, cell, f), change);
    hold(work, local, f, change);
}

static pwg_status set_boundary_condition(const estimating *work, pwg_index cell, pwg_index f,
                                         pwg_index face, const corrector *local, arena *scratch,
                                         double *change) {
    const pwg_solution *solution = work->solution;
    const int size = solution->space->tensors.face_size;
    const bool held = solution->kept.kind_of_face[face] == DIRICHLET;
    double *ub = NULL, alpha = 0;
    ARENA_NEW(scratch, ub, size);
    memcpy(ub, face_differences(solution, cell, f), (size_t)size * sizeof *ub);
    ub[0] += solution->levels[cell];
    PWG_TRY(residual_of_face(solution, &work->finer, face, ub, scratch, change, &alpha));
    vector_add(work->finer.face_size, held ? -1 : -alpha, trace_of(work, cell, f), change);
    if (held)
        hold(work, local, f, change);
    else
        corrector_set_robin(local, f, fmax(alpha, 0), change);
    return PWG_OK;
}

static pwg_status solve_with_averages(void *context, pwg_index cell, arena *scratch) {
    const estimating *work = context;
    const pwg_mesh *mesh = work->solution->space->mesh;
    const index_span faces = jagged_row(&mesh->cell_faces, cell);
    corrector local;
    dense changes;
    PWG_TRY(start_corrector(work, cell, scratch, &local));
    DENSE_NEW(scratch, changes, faces.count, work->finer.face_size);
    for (pwg_index f = 0; f < faces.count; f++)
        if (mesh_on_boundary(mesh, faces.at[f]))
            PWG_TRY(set_boundary_condition(work, cell, f, faces.at[f], &local, scratch,
                                           dense_row(changes, f)));
        else
            hold_at_average(work, cell, f, faces.at[f], &local, dense_row(changes, f));
    PWG_TRY_AT(corrector_solve(&local, scratch), "cell %d", cell + 1);
    dense_add(1, field_of(work, cell), local.gradient);
    work->cells[cell].square = corrector_square(&local, local.gradient);
    return PWG_OK;
}

static pwg_status estimate_cells(estimating *work, arena *storage) {
    const pwg_space *space = work->solution->space;
    const pwg_mesh *mesh = space->mesh;
    PWG_CHECK(work->solution->kept.kind_of_face, PWG_ERR_ARGUMENT,
              "only the solution of a steady problem has an estimate: not a projection, a state of "
              "an evolution or a mode");
    PWG_TRY(reference_create(mesh->dim, space->tensors.degree + 1, storage, &work->finer));
    for (int side = 0; side <= mesh->dim; side++)
        PWG_TRY(reference_side_trace(&work->finer, side, storage, &work->side_traces[side]));
    ARENA_NEW(storage, work->traces,
              (pwg_size)mesh->cell_faces.items.count * work->finer.face_size);
    ARENA_NEW(storage, work->fields,
              (pwg_size)mesh->cell_parts.simplices.count * work->finer.field_size);
    ARENA_NEW(storage, work->cells, mesh->cell_count);
    progress_stage("estimating");
    PWG_TRY(parallel_for(mesh->cell_count, space->grain, solve_with_fluxes, work));
    progress_stage("reconstructing");
    return parallel_for(mesh->cell_count, space->grain, solve_with_averages, work);
}

static pwg_status sum_cells(const estimating *work, pwg_estimate *estimate, double *shares) {
    const pwg_index count = work->solution->space->mesh->cell_count;
    double square = 0, round_off = 0;
    for (pwg_index cell = 0; cell < count; cell++) {
        square += work->cells[cell].square;
        round_off += work->cells[cell].round_off;
    }
    PWG_CHECK(isfinite(square), PWG_ERR_SOLVER, "the estimate overflows double precision");
    *estimate = (pwg_estimate){sqrt(square), DBL_EPSILON * sqrt(round_off)};
    for (pwg_index cell = 0; shares && cell < count; cell++)
        shares[cell] = sqrt(work->cells[cell].square);
    return PWG_OK;
}

pwg_status pwg_solution_estimate(const pwg_solution *solution, pwg_estimate *estimate,
                                 double *shares) {
    PWG_REQUIRE(solution, estimate);
    estimating work = {.solution = solution};
    arena storage = {0};
    pwg_status status = estimate_cells(&work, &storage);
    if (status == PWG_OK)
        status = sum_cells(&work, estimate, shares);
    arena_free(&storage);
    return status;
}
