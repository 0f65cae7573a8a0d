/* The arrays of a drawing: the solution's own, and the user's. */
#include "base/parallel.h"
#include "io/drawing.h"
#include "problem/sweep.h"

#include <stdio.h>
#include <string.h>

enum { OWN_ARRAYS = 9, MOST_COMPONENTS = 1024, LABEL_SIZE = 128 };

/* The components of one array, to be filled. */
typedef struct filling {
    const drawing *picture;
    int components;
    double *tuples;
    const sampler *data;
    int data_count; /* a planar vector has one less than components */
} filling;

typedef struct own_arrays {
    const drawing *picture;
    dense basis; /* the polynomials at the lattice's points */
    filling u, gradient, flux, diffusion, reaction;
    pwg_index *cell, *region;
} own_arrays;

static bool has_array(const stored_array_list *list, const char *name) {
    for (pwg_index i = 0; i < list->count; i++)
        if (strcmp(list->at[i].name, name) == 0)
            return true;
    return false;
}

static bool is_taken(const drawing *picture, const char *name) {
    return has_array(&picture->grid.point_arrays, name) ||
           has_array(&picture->grid.cell_arrays, name);
}

static pwg_status add_reals(drawing *picture, const char *name, int components, bool on_points,
                            filling *array) {
    stored_mesh *grid = &picture->grid;
    stored_array_list *list = on_points ? &grid->point_arrays : &grid->cell_arrays;
    const pwg_size count = components * (on_points ? grid->points.count / 3 : grid->types.count);
    PWG_CHECK(!is_taken(picture, name), PWG_ERR_ARGUMENT,
              "the file has an array '%s' already; give the field another name", name);
    array->picture = picture;
    array->components = components;
    ARENA_NEW(&picture->storage, array->tuples, count);
    list->at[list->count++] = (stored_array){name, components, count, NULL, array->tuples};
    return PWG_OK;
}

static pwg_status add_integers(drawing *picture, const char *name, pwg_index **values) {
    stored_array_list *list = &picture->grid.cell_arrays;
    ARENA_NEW(&picture->storage, *values, picture->grid.types.count);
    list->at[list->count++] = (stored_array){name, 1, picture->grid.types.count, *values, NULL};
    return PWG_OK;
}

static void fill_pieces(const filling *array, pwg_index cell, int component, double value) {
    const pwg_size end = drawing_first_piece(array->picture, cell + 1);
    for (pwg_size piece = drawing_first_piece(array->picture, cell); piece < end; piece++)
        array->tuples[piece * array->components + component] = value;
}

/* `values` has a row for each component, and a column for each lattice point of each of the cell's
 * simplices. A point that several of those share gets their mean. */
static pwg_status fill_points(const filling *array, pwg_index cell, dense values, arena *scratch) {
    const drawing *picture = array->picture;
    const pwg_index *numbers = drawing_numbers(picture, cell, 0);
    const pwg_size first = picture->point_start[cell];
    int *visits = NULL;
    ARENA_NEW(scratch, visits, picture->point_start[cell + 1] - first);
    for (int i = 0; i < values.cols; i++) {
        if (numbers[i] == NO_POINT)
            continue;
        double *tuple = array->tuples + (first + numbers[i]) * array->components;
        const double share = 1.0 / ++visits[numbers[i]];
        for (int c = 0; c < values.rows; c++)
            tuple[c] += share * (dense_row(values, c)[i] - tuple[c]);
    }
    return PWG_OK;
}

/* `coefficients` are those on the first simplex of the cell, and the others follow. */
static pwg_status fill_polynomials(const filling *array, pwg_index cell, dense coefficients,
                                   dense basis, arena *scratch) {
    const pwg_index simplices = mesh_cell_patch(array->picture->mesh, cell).count;
    const int rows = coefficients.rows, size = coefficients.cols;
    dense values;
    DENSE_NEW(scratch, values, rows, simplices * basis.cols);
    for (int r = 0; r < rows; r++)
        dense_add_product(1, (dense){simplices, size, rows * size, dense_row(coefficients, r)},
                          dense_rows(basis, 0, size),
                          dense_view(dense_row(values, r), simplices, basis.cols));
    return fill_points(array, cell, values, scratch);
}

/* A tensor is written 3 x 3, as ParaView expects. */
static void fill_coefficient(const filling *array, const coefficient *sampled, pwg_index cell) {
    for (int i = 0; array->tuples && i < sampled->rows * sampled->rows; i++)
        fill_pieces(array, cell, i / sampled->rows * 3 + i % sampled->rows,
                    coefficient_mean(sampled, cell, i));
}

static pwg_status fill_own_arrays(void *context, pwg_index cell, arena *scratch) {
    const own_arrays *own = context;
    const drawing *picture = own->picture;
    const pwg_solution *solution = picture->solution;
    const reference *tensors = &solution->space->tensors;
    const int dim = tensors->dim, size = tensors->component_size;
    const pwg_index region = groups_smallest_with(&picture->mesh->regions, cell) + 1;
    const pwg_index end = drawing_first_piece(picture, cell + 1);
    for (pwg_index piece = drawing_first_piece(picture, cell); piece < end; piece++) {
        own->cell[piece] = cell + 1;
        if (own->region)
            own->region[piece] = region;
    }
    fill_coefficient(&own->diffusion, solution->diffusion, cell);
    fill_coefficient(&own->reaction, solution->reaction, cell);
    const recovered_fields fields =
        solution_fields(solution, picture->mesh->cell_parts.start[cell]);
    const dense value = dense_view(fields.value, 1, tensors->recovered_size);
    PWG_TRY(fill_polynomials(&own->u, cell, value, own->basis, scratch));
    PWG_TRY(fill_polynomials(&own->gradient, cell, dense_view(fields.gradient, dim, size),
                             own->basis, scratch));
    return fill_polynomials(&own->flux, cell, dense_view(fields.flux, dim, size), own->basis,
                            scratch);
}

static pwg_status visit_field(void *context, pwg_index cell, const sample_site *site, dense values,
                              arena *scratch) {
    (void)site;
    return fill_points(context, cell, values, scratch);
}

/* The rows are the exact solution and u*. */
static pwg_status visit_error(void *context, pwg_index cell, const sample_site *site, dense values,
                              arena *scratch) {
    const filling *arrays = context;
    (void)site;
    dense_add(-1, dense_rows(values, 0, 1), dense_rows(values, 1, 1));
    PWG_TRY(fill_points(&arrays[0], cell, dense_rows(values, 0, 1), scratch));
    return fill_points(&arrays[1], cell, dense_rows(values, 1, 1), scratch);
}

static pwg_status tabulate(drawing *picture, dense points, dense *basis) {
    const reference *tensors = &picture->solution->space->tensors;
    DENSE_NEW(&picture->storage, *basis, tensors->recovered_size, points.cols);
    polynomials_evaluate(&tensors->recovered.family, points, *basis);
    return PWG_OK;
}

/* Runs over the cells with the data at the lattice's points. */
static pwg_status sweep_lattice(drawing *picture, filling *array, sweep_visitor visit) {
    const dense exact = picture->cut.points;
    quadrature rule = {.dim = exact.rows, .count = exact.cols};
    DENSE_NEW(&picture->storage, rule.points, rule.dim, rule.count);
    for (int i = 0; i < rule.dim * rule.count; i++)
        rule.points.at[i] = lattice_inset(exact.at[i], rule.dim);
    PWG_TRY(tabulate(picture, rule.points, &rule.values));
    const sweep work = {&rule, NULL, array->data_count, array->data, visit, array, 0};
    return picture->is_partial ? share_sweep(picture->solution->space, &work) : sweep_run(&work);
}

static pwg_status add_error(drawing *picture) {
    const pwg_datum recovered = {.kind = DATUM_SOLUTION,
                                 .solution = (pwg_solution *)picture->solution};
    sampler data[2];
    filling arrays[2] = {{.data = data, .data_count = 2}};
    arena *storage = &picture->storage;
    PWG_TRY(sampler_create("exact", picture->options->exact, picture->mesh, storage, &data[0]));
    PWG_TRY(sampler_create("u", &recovered, picture->mesh, storage, &data[1]));
    PWG_TRY(add_reals(picture, "exact", 1, true, &arrays[0]));
    PWG_TRY(add_reals(picture, "error", 1, true, &arrays[1]));
    return sweep_lattice(picture, arrays, visit_error);
}

static pwg_status fill_cell_field(void *context, pwg_index cell, arena *scratch) {
    const filling *array = context;
    const patch shape = mesh_cell_patch(array->picture->mesh, cell);
    vec3 point = shape.points[shape.simplices[0].vertex[0]];
    const sample_site site = {.cell = cell, .points = dense_view(point.at, shape.dim, 1)};
    for (int c = 0; c < array->data_count; c++) {
        double value = 0;
        PWG_TRY(sampler_evaluate(&array->data[c], &site, scratch, &value));
        fill_pieces(array, cell, c, value);
    }
    return PWG_OK;
}

static pwg_status add_field(drawing *picture, const pwg_field *field) {
    PWG_CHECK(field->name && field->name[0], PWG_ERR_ARGUMENT, "a field needs a name");
    PWG_CHECK(field->data && field->components >= 1 && field->components <= MOST_COMPONENTS,
              PWG_ERR_ARGUMENT, "field '%s' must have from 1 to %d components", field->name,
              MOST_COMPONENTS);
    char label[LABEL_SIZE];
    sampler *data = NULL;
    bool on_points = false;
    snprintf(label, sizeof label, "field '%.100s'", field->name);
    ARENA_NEW(&picture->storage, data, field->components);
    for (int c = 0; c < field->components; c++) {
        PWG_TRY(sampler_create(label, field->data[c], picture->mesh, &picture->storage, &data[c]));
        on_points |= data[c].pointwise;
    }
    /* ParaView takes only arrays of three components for vectors. */
    const bool is_planar_vector = field->components == 2 && picture->mesh->dim == 2;
    filling array = {.data = data, .data_count = field->components};
    PWG_TRY(
        add_reals(picture, field->name, field->components + is_planar_vector, on_points, &array));
    return on_points ? sweep_lattice(picture, &array, visit_field)
                     : drawing_for_cells(picture, fill_cell_field, &array);
}

/* These give way to a field of the same name. */
static pwg_status add_problem_arrays(drawing *picture, own_arrays *own) {
    const coefficient *diffusion = picture->solution->diffusion;
    if (picture->mesh->regions.count > 0 && !is_taken(picture, "region"))
        PWG_TRY(add_integers(picture, "region", &own->region));
    if (diffusion && !is_taken(picture, "diffusion"))
        PWG_TRY(
            add_reals(picture, "diffusion", diffusion->rows == 1 ? 1 : 9, false, &own->diffusion));
    if (picture->solution->reaction && !is_taken(picture, "reaction"))
        PWG_TRY(add_reals(picture, "reaction", 1, false, &own->reaction));
    return PWG_OK;
}

pwg_status drawing_make_arrays(drawing *picture) {
    const pwg_write_options *options = picture->options;
    const pwg_size most = (pwg_size)OWN_ARRAYS + options->field_count;
    own_arrays own = {.picture = picture};
    ARENA_NEW(&picture->storage, picture->grid.point_arrays.at, most);
    ARENA_NEW(&picture->storage, picture->grid.cell_arrays.at, most);
    PWG_TRY(add_reals(picture, "u", 1, true, &own.u));
    PWG_TRY(add_reals(picture, "gradient", 3, true, &own.gradient));
    PWG_TRY(add_reals(picture, "flux", 3, true, &own.flux));
    PWG_TRY(add_integers(picture, "cell", &own.cell));
    if (options->exact)
        PWG_TRY(add_error(picture));
    for (int f = 0; f < options->field_count; f++)
        PWG_TRY(add_field(picture, &options->fields[f]));
    PWG_TRY(add_problem_arrays(picture, &own));
    PWG_TRY(tabulate(picture, picture->cut.points, &own.basis));
    return drawing_for_cells(picture, fill_own_arrays, &own);
}
