/* A solution as a VTK grid of small simplices, which every viewer draws and measures rightly,
 * whatever the shape of the cells. The fields jump between the mesh's simplices, so each of those
 * has points of its own. */
#include "base/parallel.h"
#include "io/lattice.h"
#include "io/stored_mesh.h"
#include "problem/solution.h"

enum { VTK_TETRAHEDRON = 10, MOST_STEPS = 64 };

/* The default subdivision is coarsened until the file has no more simplices than this. */
static const double SIMPLEX_BUDGET = 4e5;

typedef struct drawing {
    const pwg_solution *solution;
    const pwg_mesh *mesh;
    lattice cut;
    dense basis; /* the polynomials at the lattice's points */
    double *points, *u, *gradient, *flux, *diffusion, *reaction;
    pwg_index *cell, *region;
    stored_array arrays[7];
    stored_mesh grid;
} drawing;

static int choose_steps(const pwg_space *space) {
    const double room = SIMPLEX_BUDGET / space->mesh->cell_parts.simplices.count;
    const double affordable = pow(room, 1.0 / space->mesh->dim);
    return (int)fmax(1, fmin(space->tensors.degree + 2, affordable));
}

/* Evaluates the rows of `coefficients`, and stores them as the components of each point's tuple. */
static pwg_status draw_field(const drawing *picture, dense coefficients, arena *scratch,
                             dense tuples) {
    dense values;
    DENSE_NEW(scratch, values, coefficients.rows, picture->basis.cols);
    dense_add_product(1, coefficients, dense_rows(picture->basis, 0, coefficients.cols), values);
    dense_add_transpose(1, values, tuples);
    return PWG_OK;
}

static pwg_status draw_points(const drawing *picture, pwg_index s, const affine_map *map,
                              arena *scratch) {
    const reference *tensors = &picture->solution->space->tensors;
    const recovered_fields fields = solution_fields(picture->solution, s);
    const int dim = tensors->dim, count = picture->basis.cols, size = tensors->component_size;
    const pwg_size first = (pwg_size)s * count;
    for (int i = 0; i < count; i++) {
        vec3 xi = {{0}};
        for (int r = 0; r < dim; r++)
            xi.at[r] = dense_row(picture->cut.points, r)[i];
        const vec3 point = affine_apply(map, xi);
        for (int axis = 0; axis < 3; axis++)
            picture->points[3 * (first + i) + axis] = point.at[axis];
    }
    PWG_TRY(draw_field(picture, dense_view(fields.value, 1, tensors->recovered_size), scratch,
                       dense_view(picture->u + first, count, 1)));
    PWG_TRY(draw_field(picture, dense_view(fields.gradient, dim, size), scratch,
                       dense_view(picture->gradient + 3 * first, count, 3)));
    return draw_field(picture, dense_view(fields.flux, dim, size), scratch,
                      dense_view(picture->flux + 3 * first, count, 3));
}

static void connect_points(const drawing *picture, pwg_index s, const affine_map *map) {
    const int corners = map->dim + 1;
    const vec3 up = map->dim == 3 ? map->edge[2] : (vec3){{0, 0, 1}};
    const bool mirrored = vec3_dot(vec3_cross(map->edge[0], map->edge[1]), up) < 0;
    for (int t = 0; t < picture->cut.simplex_count; t++) {
        const pwg_index piece = s * picture->cut.simplex_count + t;
        pwg_index *vertices = picture->grid.vertices.items.at + piece * corners;
        for (int v = 0; v < corners; v++)
            vertices[v] = s * picture->basis.cols + picture->cut.corners[t * corners + v];
        if (mirrored)
            index_reverse(vertices, 2);
        picture->grid.vertices.ends.at[piece] = (piece + 1) * corners;
        picture->grid.types.at[piece] = map->dim == 2 ? VTK_TRIANGLE : VTK_TETRAHEDRON;
    }
}

/* The number from 1 of the smallest region that holds the cell, or 0. */
static pwg_index region_of(const pwg_mesh *mesh, pwg_index cell) {
    const mesh_group *regions = mesh->regions.at;
    pwg_index best = 0;
    for (pwg_index r = 0; r < mesh->regions.count; r++)
        if (group_contains(&regions[r], cell) &&
            (best == 0 || regions[r].members.count <= regions[best - 1].members.count))
            best = r + 1;
    return best;
}

/* A tensor is written 3 x 3, as ParaView expects. */
static int component_count(const coefficient *sampled) {
    return sampled->rows == 1 ? 1 : 9;
}

static void draw_coefficient(const coefficient *sampled, pwg_index cell, pwg_size first,
                             pwg_size end, double *tuples) {
    for (int i = 0; sampled && i < sampled->rows * sampled->rows; i++) {
        const double mean = coefficient_mean(sampled, cell, i);
        const int component = i / sampled->rows * 3 + i % sampled->rows;
        for (pwg_size piece = first; piece < end; piece++)
            tuples[piece * component_count(sampled) + component] = mean;
    }
}

static pwg_status draw_cell(void *context, pwg_index cell, arena *scratch) {
    const drawing *picture = context;
    const pwg_mesh *mesh = picture->mesh;
    const pwg_index *start = mesh->cell_parts.start + cell, region = region_of(mesh, cell);
    const pwg_index first = start[0] * picture->cut.simplex_count;
    const pwg_index end = start[1] * picture->cut.simplex_count;
    for (pwg_index s = start[0]; s < start[1]; s++) {
        const affine_map map =
            simplex_map(&mesh->cell_parts.simplices.at[s], mesh->dim, mesh->points.at);
        PWG_TRY(draw_points(picture, s, &map, scratch));
        connect_points(picture, s, &map);
    }
    for (pwg_index piece = first; piece < end; piece++) {
        picture->cell[piece] = cell + 1;
        picture->region[piece] = region;
    }
    draw_coefficient(picture->solution->diffusion, cell, first, end, picture->diffusion);
    draw_coefficient(picture->solution->reaction, cell, first, end, picture->reaction);
    return PWG_OK;
}

static pwg_status add_reals(const char *name, int components, pwg_size tuples, arena *storage,
                            stored_array_list *list, double **values) {
    ARENA_NEW(storage, *values, components * tuples);
    list->at[list->count++] = (stored_array){name, components, components * tuples, NULL, *values};
    return PWG_OK;
}

static pwg_status make_list(pwg_size count, arena *storage, index_list *list) {
    list->count = (pwg_index)count;
    ARENA_NEW(storage, list->at, count);
    return PWG_OK;
}

static pwg_status make_cell_arrays(pwg_size pieces, arena *storage, drawing *picture) {
    const coefficient *diffusion = picture->solution->diffusion;
    stored_array_list *list = &picture->grid.cell_arrays;
    ARENA_NEW(storage, picture->cell, pieces);
    ARENA_NEW(storage, picture->region, pieces);
    list->at[list->count++] = (stored_array){"cell", 1, pieces, picture->cell, NULL};
    if (picture->mesh->regions.count > 0)
        list->at[list->count++] = (stored_array){"region", 1, pieces, picture->region, NULL};
    if (diffusion)
        PWG_TRY(add_reals("diffusion", component_count(diffusion), pieces, storage, list,
                          &picture->diffusion));
    if (picture->solution->reaction)
        PWG_TRY(add_reals("reaction", 1, pieces, storage, list, &picture->reaction));
    return PWG_OK;
}

static pwg_status make_arrays(arena *storage, drawing *picture) {
    stored_mesh *grid = &picture->grid;
    const pwg_size simplices = picture->mesh->cell_parts.simplices.count;
    const pwg_size points = simplices * picture->cut.points.cols;
    const pwg_size pieces = simplices * picture->cut.simplex_count;
    PWG_CHECK(5 * pieces <= INT32_MAX && 250.0 * (double)pieces <= memory_limit_bytes(),
              PWG_ERR_MEMORY, "a file of %lld simplices is beyond the limit; lower 'subdivide'",
              (long long)pieces);
    ARENA_NEW(storage, picture->points, 3 * points);
    grid->points = (stored_array){"Points", 3, 3 * points, NULL, picture->points};
    grid->point_arrays.at = picture->arrays;
    grid->cell_arrays.at = picture->arrays + 3;
    PWG_TRY(add_reals("u", 1, points, storage, &grid->point_arrays, &picture->u));
    PWG_TRY(add_reals("gradient", 3, points, storage, &grid->point_arrays, &picture->gradient));
    PWG_TRY(add_reals("flux", 3, points, storage, &grid->point_arrays, &picture->flux));
    PWG_TRY(make_list(pieces, storage, &grid->types));
    PWG_TRY(make_list(pieces, storage, &grid->vertices.ends));
    PWG_TRY(make_list(pieces * (picture->mesh->dim + 1), storage, &grid->vertices.items));
    return make_cell_arrays(pieces, storage, picture);
}

static pwg_status draw(int steps, arena *storage, drawing *picture) {
    const pwg_space *space = picture->solution->space;
    PWG_CHECK(steps >= 0 && steps <= MOST_STEPS, PWG_ERR_ARGUMENT,
              "subdivide must be from 1 to %d, not %d", MOST_STEPS, steps);
    PWG_TRY(lattice_create(space->mesh->dim, steps ? steps : choose_steps(space), storage,
                           &picture->cut));
    PWG_TRY(make_arrays(storage, picture));
    PWG_TRY(solution_recover(picture->solution));
    DENSE_NEW(storage, picture->basis, space->tensors.recovered_size, picture->cut.points.cols);
    polynomials_evaluate(&space->tensors.recovered.family, picture->cut.points, picture->basis);
    return parallel_for(space->mesh->cell_count, 256, draw_cell, picture);
}

pwg_status pwg_solution_write(const pwg_solution *solution, const char *path, int subdivide,
                              unsigned flags) {
    PWG_REQUIRE(solution, path);
    const bool is_xml = path_has_extension(path, ".vtu");
    PWG_CHECK(is_xml || path_has_extension(path, ".vtk"), PWG_ERR_ARGUMENT,
              "cannot write '%s': the name must end in .vtk or .vtu", path);
    drawing picture = {.solution = solution,
                       .mesh = solution->space->mesh,
                       .grid.is_text = flags & PWG_WRITE_ASCII};
    arena storage = {0};
    pwg_status status = draw(subdivide, &storage, &picture);
    if (status == PWG_OK)
        status = output_write(path, is_xml ? stored_write_vtu : stored_write_legacy, &picture.grid);
    arena_free(&storage);
    return status;
}
