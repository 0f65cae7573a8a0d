/* Shift and invert. With M = U'U, the operator U (A + shift M)^-1 U' on the cell unknowns is
 * symmetric. Its eigenvalues are 1 / (lambda + shift), and its eigenvectors U u0. */
#include "polywg/eigen.h"
#include "base/memory_limit.h"
#include "base/warning.h"
#include "linalg/spectrum.h"
#include "problem/eigen_correction.h"
#include "problem/solution.h"

#include <string.h>

enum { MOST_SHIFTS = 24, CLOSER_SHIFTS = 2, FEW_RESTARTS = 20, MOST_RESTARTS = 500 };

typedef struct eigenproblem {
    const pwg_problem *problem;
    pencil pair;
    double unit; /* of the size of the lowest eigenvalues, whatever the user's units */
    load right;
    int count;
    double *values;
    pwg_solution **modes;
    arena scratch;
} eigenproblem;

/* The solution for the load factor U'x. */
static pwg_status respond(eigenproblem *work, double factor, const double *x,
                          pwg_solution **response) {
    double *cells = work->right.cells.values;
    for (pwg_size i = 0; i < cell_vector_size(work->pair.space); i++)
        cells[i] = factor * x[i];
    pencil_apply_root_transposed(&work->pair, cells);
    return pencil_solve(&work->pair, work->problem, &work->right, "direct", response);
}

static pwg_status apply_inverse(void *context, double *x) {
    eigenproblem *work = context;
    pwg_solution *response = NULL;
    PWG_TRY(respond(work, work->unit, x, &response));
    cell_vector_of(response, x);
    pencil_apply_root(&work->pair, x);
    pwg_solution_release(response);
    return PWG_OK;
}

static double least_diffusion(const coefficient *diffusion, pwg_index cell) {
    double least = diffusion ? INFINITY : 1;
    for (int i = 0; diffusion && i < diffusion->rows; i++)
        least = fmin(least, coefficient_mean(diffusion, cell, i * (diffusion->rows + 1)));
    return least;
}

/* a / (capacity diameter^2), with the harmonic mean of a and the mean of the capacity */
static double find_unit(const pencil *pair) {
    const pwg_mesh *mesh = pair->space->mesh;
    double measure = 0, resistance = 0, capacity = 0;
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++) {
        const patch shape = mesh_cell_patch(mesh, cell);
        const double own = patch_measure(&shape);
        measure += own;
        resistance += own / least_diffusion(pair->diffusion, cell);
        capacity += own * coefficient_mean(pair->capacity, cell, 0);
    }
    vec3 from = {{0}}, to = {{0}};
    pwg_mesh_bounds(mesh, from.at, to.at);
    const vec3 diagonal = vec3_sub(to, from);
    return measure / resistance * (measure / capacity) / vec3_dot(diagonal, diagonal);
}

typedef struct rate_range {
    double least, mean;
} rate_range;

/* Of c / capacity. Unless an alpha is negative, no eigenvalue is below the least. */
static rate_range find_rates(const pencil *pair) {
    const pwg_mesh *mesh = pair->space->mesh;
    double least = INFINITY, reaction = 0, capacity = 0;
    if (!pair->reaction)
        return (rate_range){0, 0};
    for (pwg_index cell = 0; cell < mesh->cell_count; cell++) {
        const patch shape = mesh_cell_patch(mesh, cell);
        const dense c = coefficient_samples(pair->reaction, cell);
        const dense m = coefficient_samples(pair->capacity, cell);
        for (int i = 0; i < MAX(c.cols, m.cols); i++)
            least = fmin(least, c.at[i % c.cols] / m.at[i % m.cols]);
        reaction += patch_measure(&shape) * coefficient_mean(pair->reaction, cell, 0);
        capacity += patch_measure(&shape) * coefficient_mean(pair->capacity, cell, 0);
    }
    return (rate_range){least, reaction / capacity};
}

static bool has_robin(const pwg_problem *problem) {
    for (pwg_index c = 0; c < problem->conditions.count; c++)
        if (problem->conditions.at[c].kind == ROBIN)
            return true;
    return false;
}

/* The first solve factors, and so shows whether A + shift M is positive definite. */
static pwg_status try_shift(eigenproblem *work, double shift) {
    pwg_solution *zero = NULL;
    PWG_TRY(pencil_shift(&work->pair, work->problem, shift));
    PWG_TRY(pencil_solve(&work->pair, work->problem, &work->right, "direct", &zero));
    pwg_solution_release(zero);
    return PWG_OK;
}

/* -shift must be below all eigenvalues, and near them for speed. The least rate is below, but far
 * below if the reaction has a deep and narrow well, so values nearer to zero are tried first. */
static pwg_status find_shift(eigenproblem *work) {
    const rate_range rates = find_rates(&work->pair);
    const double guess = fmax(rates.least, fmin(rates.mean, 0));
    work->unit = fmax(find_unit(&work->pair), 1e-10 * fabs(guess));
    PWG_CHECK(isnormal(work->unit), PWG_ERR_DATA, "the eigenvalues are beyond double precision");
    for (int attempt = 1;; attempt++) {
        const pwg_status status = try_shift(work, work->unit - guess);
        const bool was_safe = guess - work->unit < rates.least && !has_robin(work->problem);
        PWG_CHECK(status != PWG_ERR_SOLVER || attempt < MOST_SHIFTS || !has_robin(work->problem),
                  PWG_ERR_SOLVER,
                  "%s; a negative alpha needs cells narrower than about diffusion / |alpha|",
                  pwg_error_message());
        if ((status != PWG_ERR_DATA && status != PWG_ERR_SOLVER) || was_safe ||
            attempt == MOST_SHIFTS)
            return status;
        work->unit *= 4;
    }
}

/* Takes -shift a hundred times closer to the lowest eigenvalue, unless that proves to be past it.
 */
static pwg_status move_shift_closer(eigenproblem *work, const symmetric_operator *inverse) {
    const double before = work->pair.shift;
    double largest = 0;
    PWG_TRY(spectrum_estimate_largest(inverse, &largest));
    const double distance = work->unit / largest;
    const pwg_status status = try_shift(work, before - 0.99 * distance);
    if (status == PWG_OK)
        work->unit = 0.01 * distance;
    return status == PWG_ERR_DATA || status == PWG_ERR_SOLVER ? try_shift(work, before) : status;
}

/* The lowest values of a thin domain lie close together, and come apart when seen from nearby. */
static pwg_status find_pairs(eigenproblem *work, eigenpairs *found) {
    const int size = (int)cell_vector_size(work->pair.space);
    const symmetric_operator hasty = {size, apply_inverse, work, FEW_RESTARTS};
    const symmetric_operator patient = {size, apply_inverse, work, MOST_RESTARTS};
    for (int moves = 0; moves < CLOSER_SHIFTS && size > lanczos_basis_size(1); moves++) {
        const pwg_status status = spectrum_largest(&hasty, work->count, &work->scratch, found);
        if (status != PWG_ERR_SOLVER)
            return status;
        PWG_TRY(move_shift_closer(work, &patient));
    }
    return spectrum_largest(&patient, work->count, &work->scratch, found);
}

static double largest_entry(const double *x, int size) {
    double largest = 0;
    for (int i = 0; i < size; i++)
        largest = fabs(x[i]) > fabs(largest) ? x[i] : largest;
    return largest;
}

/* One more solve gives the mode its face values and fluxes. */
static pwg_status make_mode(eigenproblem *work, eigenpairs found, int m, double *image) {
    const int size = found.vectors.cols;
    const double *vector = dense_row(found.vectors, m), shifted = work->unit / found.values[m];
    const double sign = copysign(1, largest_entry(vector, size));
    PWG_CHECK(found.values[m] > 0, PWG_ERR_SOLVER,
              "eigenvalue %d is too far above the first for double precision", m + 1);
    PWG_TRY(respond(work, sign * shifted, vector, &work->modes[m]));
    cell_vector_of(work->modes[m], image);
    pencil_apply_root(&work->pair, image);
    work->values[m] = shifted / (sign * vector_dot(size, vector, image)) - work->pair.shift;
    return PWG_OK;
}

/* The correction can reorder values that are close. */
static void sort(const eigenproblem *work) {
    for (int m = 1; m < work->count; m++)
        for (int i = m; i > 0 && work->values[i] < work->values[i - 1]; i--) {
            const double value = work->values[i];
            pwg_solution *mode = work->modes[i];
            work->values[i] = work->values[i - 1], work->values[i - 1] = value;
            work->modes[i] = work->modes[i - 1], work->modes[i - 1] = mode;
        }
}

static bool is_zero(const pwg_datum *datum) {
    return !datum || (datum->kind == DATUM_CONSTANT && datum->value == 0);
}

static pwg_status check_request(const pwg_space *space, const pwg_problem *problem, int count) {
    const pwg_size size = cell_vector_size(space);
    const double numbers =
        (double)size * (double)MIN(2 * lanczos_basis_size(count), 2 * size) +
        (double)count * (double)space_local_start(space, space->mesh->cell_count);
    PWG_CHECK(count > 0, PWG_ERR_ARGUMENT, "the count must be positive, not %d", count);
    PWG_CHECK(count <= size, PWG_ERR_ARGUMENT,
              "the count is %d, but the space has only %lld eigenvalue%s, %d for each cell; refine "
              "the mesh or raise the degree",
              count, (long long)size, size == 1 ? "" : "s", space->tensors.cell_size);
    PWG_CHECK(size <= INT32_MAX, PWG_ERR_MEMORY, "an eigenproblem is limited to %d cell unknowns",
              INT32_MAX);
    PWG_TRY(memory_require(numbers * sizeof(double), "a lower count", "finding %d modes", count));
    PWG_CHECK(is_zero(problem->source), PWG_ERR_ARGUMENT, "an eigenproblem has no source");
    for (pwg_index c = 0; c < problem->conditions.count; c++)
        PWG_CHECK(is_zero(problem->conditions.at[c].value), PWG_ERR_ARGUMENT,
                  "%s: the value must be 0 in an eigenproblem", problem->conditions.at[c].label);
    return PWG_OK;
}

static pwg_status solve(eigenproblem *work) {
    const pwg_space *space = work->pair.space;
    eigenpairs found;
    double *image = NULL;
    ARENA_NEW(&work->scratch, work->modes, work->count);
    ARENA_NEW(&work->scratch, work->values, work->count);
    ARENA_NEW(&work->scratch, image, cell_vector_size(space));
    ARENA_NEW(&work->scratch, work->right.cells.values, cell_vector_size(space));
    ARENA_NEW(&work->scratch, work->right.faces.values, face_vector_size(space));
    PWG_TRY(pencil_read(&work->pair, work->problem, work->problem, VARIES_NEVER));
    PWG_TRY(find_shift(work));
    PWG_TRY(find_pairs(work, &found));
    for (int m = 0; m < work->count; m++)
        PWG_TRY(make_mode(work, found, m, image));
    PWG_TRY(eigen_correct(&work->pair, work->count, work->modes, &work->scratch, work->values));
    sort(work);
    warning_report(modes_warning(work->count, work->modes));
    return PWG_OK;
}

pwg_status pwg_eigen_solve(const pwg_space *space, const pwg_problem *problem, int count,
                           double *values, pwg_solution **modes) {
    PWG_REQUIRE(space, problem, values);
    PWG_TRY(check_request(space, problem, count));
    eigenproblem work = {.problem = problem, .pair.space = space, .count = count};
    const pwg_status status = solve(&work);
    if (status == PWG_OK)
        memcpy(values, work.values, (size_t)count * sizeof *values);
    for (int m = 0; work.modes && m < count; m++)
        if (status == PWG_OK && modes)
            modes[m] = work.modes[m];
        else
            pwg_solution_release(work.modes[m]);
    pencil_free(&work.pair);
    arena_free(&work.scratch);
    return status;
}
