/* Solves the system by iterative refinement, from the Dirichlet values on. The residual of a face
 * is the sum of the fluxes into it. Each cell takes those from differences of u, and u is kept as a
 * sum of two doubles, so the fluxes balance to round-off on fine meshes and across large jumps in
 * the diffusion, where the factorization alone loses digits. */
#include "base/parallel.h"
#include "problem/load.h"
#include "problem/solution.h"

#include <float.h>
#include <string.h>

enum { MOST_STEPS = 30, CELL_GRAIN = 512 };

/* Relative residuals: refinement stops below the first, and a solve fails above the second. */
static const double GOAL = 1e-13, ACCEPTABLE = 1e-9;

static const double EXTENDED = (double)(LDBL_EPSILON / DBL_EPSILON);

typedef struct solving {
    const pwg_system *system;
    pwg_solution *solution;
    load right;
    double *high, *low; /* u on each face */
    double *balances;   /* local vectors: U u0, then the moments of the outward flux */
    double *sizes;      /* for each cell, the largest term in its fluxes */
    double *residual;
} solving;

static double largest_magnitude(const double *values, pwg_size count) {
    double largest = 0;
    for (pwg_size i = 0; i < count; i++)
        largest = isnan(values[i]) ? INFINITY : MAX(largest, fabs(values[i]));
    return largest;
}

static double largest_diagonal(const block_matrix *matrix, pwg_index clique) {
    double largest = 0;
    for (int i = 0; i < clique_size(matrix, clique); i += matrix->block_size)
        largest = MAX(largest, clique_row(matrix, clique, i)[i]);
    return largest;
}

/* With u = level + w on the cell, K w = f - level (K 1). */
static pwg_status balance_cell(void *context, pwg_index cell, arena *scratch) {
    (void)scratch;
    const solving *state = context;
    const pwg_system *system = state->system;
    const pwg_space *space = system->space;
    const pwg_size start = space_local_start(space, cell);
    const int size = space_local_size(space, cell), inner = space->tensors.cell_size;
    const pwg_size first =
        (pwg_size)jagged_row(&space->mesh->cell_faces, cell).at[0] * space->tensors.face_size;
    const double level = state->solution->levels[cell] = state->high[first];
    double *w = solution_differences(state->solution, cell), *balance = state->balances + start;

    memset(w, 0, (size_t)size * sizeof *w);
    space_gather_faces(space, cell, state->high, level, w);
    space_gather_faces(space, cell, state->low, state->low[first], w);
    memset(balance, 0, (size_t)size * sizeof *balance);
    memcpy(balance, state->right.cells.values + (pwg_size)cell * inner, (size_t)inner * sizeof *w);
    system_condense(system, cell, balance);
    state->sizes[cell] = largest_magnitude(balance + inner, size - inner) +
                         largest_diagonal(&system->matrix, cell) *
                             (largest_magnitude(w, size) + DBL_EPSILON * fabs(level));
    if (system->sinks) {
        vector_add(size, -level, system->sinks + start, balance);
        state->sizes[cell] +=
            fabs(level) * largest_magnitude(system->sinks + start + inner, size - inner);
    }
    clique_multiply(&system->matrix, cell, -1, w + inner, balance + inner);
    return PWG_OK;
}

static void sum_cell_fluxes(const solving *state, double *largest_flux) {
    const pwg_system *system = state->system;
    const int size = system->matrix.block_size;
    for (pwg_index cell = 0; cell < system->space->mesh->cell_count; cell++) {
        const index_span blocks = jagged_row(&system->matrix.cliques, cell);
        const double *flux = state->balances + space_local_start(system->space, cell) +
                             system->space->tensors.cell_size;
        for (pwg_index f = 0; f < blocks.count; f++, flux += size)
            for (int i = 0; i < size; i++) {
                *largest_flux = MAX(*largest_flux, fabs(flux[i]));
                if (blocks.at[f] != NO_BLOCK)
                    state->residual[(pwg_size)blocks.at[f] * size + i] += flux[i];
            }
    }
}

/* Starts the residual with g - alpha u, in extended precision: with a large alpha the two cancel.
 */
static void start_residual(const solving *state) {
    const pwg_system *system = state->system;
    const pwg_mesh *mesh = system->space->mesh;
    const pwg_size size = system->matrix.block_size;
    for (pwg_index face = 0; face < mesh->face_count; face++)
        for (int i = 0; system->block_of_face[face] != NO_BLOCK && i < size; i++)
            state->residual[system->block_of_face[face] * size + i] =
                state->right.faces.values[face * size + i];
    for (pwg_index r = 0; r < system->robin_faces.count; r++) {
        const pwg_index face = system->robin_faces.at[r], clique = mesh->cell_count + r;
        double *residual = state->residual + system->block_of_face[face] * size;
        for (int i = 0; i < size; i++) {
            long double sum = residual[i];
            for (int part = 0; part < 2; part++)
                for (int j = 0; j < size; j++)
                    sum -= clique_row(&system->matrix, clique, MIN(i, j))[MAX(i, j)] *
                           (long double)(part ? state->low : state->high)[face * size + j];
            residual[i] = (double)sum;
        }
    }
}

typedef struct residual_size {
    double of_fluxes; /* relative to the largest flux */
    double of_terms;  /* relative to the largest term of a flux: a backward error */
} residual_size;

static pwg_status update_residual(solving *state, arena *scratch, residual_size *measured) {
    const pwg_system *system = state->system;
    const pwg_index cell_count = system->space->mesh->cell_count;
    PWG_TRY(parallel_for(cell_count, CELL_GRAIN, balance_cell, state));
    double terms = largest_magnitude(state->sizes, cell_count), flux = 0;
    start_residual(state);
    sum_cell_fluxes(state, &flux);
    PWG_TRY(floating_level_residual(system, scratch, state->residual));
    const double largest = largest_magnitude(state->residual, pwg_system_unknowns(system));
    PWG_CHECK(isfinite(largest) && isfinite(terms), PWG_ERR_SOLVER,
              "the solution overflows double precision");
    for (pwg_index r = 0; r < system->robin_faces.count; r++) {
        const pwg_size face = system->robin_faces.at[r], size = system->matrix.block_size;
        terms = MAX(terms, EXTENDED * fabs(state->right.faces.values[face * size]));
    }
    *measured = largest == 0 ? (residual_size){0, 0}
                             : (residual_size){largest / flux, largest / MAX(terms, flux)};
    return PWG_OK;
}

/* high + low += correction, by Knuth's exact sum */
static void add_correction(const solving *state) {
    const pwg_system *system = state->system;
    const pwg_size size = system->matrix.block_size;
    for (pwg_index face = 0; face < system->space->mesh->face_count; face++)
        for (int i = 0; system->block_of_face[face] != NO_BLOCK && i < size; i++) {
            double *high = &state->high[face * size + i], *low = &state->low[face * size + i];
            const double step = *low + state->residual[system->block_of_face[face] * size + i];
            const double sum = *high + step, taken = sum - *high;
            *low = (*high - (sum - taken)) + (step - taken);
            *high = sum;
        }
}

static pwg_status refine(solving *state, arena *scratch) {
    const linear_solver *solver = state->system->solver;
    residual_size now;
    double before = INFINITY;
    PWG_TRY(update_residual(state, scratch, &now));
    for (int step = 0; step < MOST_STEPS && now.of_fluxes > GOAL; step++) {
        PWG_TRY(solver->solve(solver, state->residual));
        const double change =
            largest_magnitude(state->residual, pwg_system_unknowns(state->system));
        add_correction(state);
        PWG_TRY(update_residual(state, scratch, &now));
        if (!(change < before / 2) || now.of_terms < 4 * DBL_EPSILON)
            break;
        before = change;
    }
    state->solution->residual = now.of_terms;
    PWG_CHECK(now.of_terms <= ACCEPTABLE, PWG_ERR_SOLVER,
              "the system is singular to double precision: the relative residual stays at %.1e",
              now.of_terms);
    return PWG_OK;
}

/* Recovers u0 = U^-1 (y - U'^-1 K0b ub), and keeps the fluxes. */
static pwg_status finish_cell(void *context, pwg_index cell, arena *scratch) {
    (void)scratch;
    const solving *state = context;
    const pwg_system *system = state->system;
    const pwg_space *space = system->space;
    pwg_solution *solution = state->solution;
    const pwg_size start = space_local_start(space, cell);
    const dense u = system_interior(system, cell);
    const double *balance = state->balances + start;
    double *w = solution_differences(solution, cell), absorbed = 0;
    for (int i = u.rows - 1; i >= 0; i--) {
        const double *row = dense_row(u, i);
        w[i] = (balance[i] - vector_dot(u.cols - i - 1, row + i + 1, w + i + 1)) / row[i];
        if (system->sinks) /* (c u0, 1) = (U'^-1 K 1) . (U u0) */
            absorbed += system->sinks[start + i] * (vector_dot(u.rows - i, row + i, w + i) +
                                                    (i == 0 ? row[0] * solution->levels[cell] : 0));
    }
    solution->net_source[cell] = state->right.cells.values[(pwg_size)cell * u.rows] - absorbed;
    double *outflow = solution->outflows + jagged_start(&space->mesh->cell_faces, cell);
    for (int i = u.rows; i < u.cols; i += space->tensors.face_size)
        *outflow++ = balance[i];
    return PWG_OK;
}

static double flux_floor(const pwg_system *system, const pwg_solution *solution) {
    double largest = 0;
    for (pwg_index cell = 0; cell < system->space->mesh->cell_count; cell++)
        largest =
            MAX(largest, largest_diagonal(&system->matrix, cell) * fabs(solution->levels[cell]));
    return DBL_EPSILON * largest;
}

static pwg_status start_solving(solving *state, arena *scratch) {
    const pwg_system *system = state->system;
    const pwg_mesh *mesh = system->space->mesh;
    const pwg_size size = system->matrix.block_size;
    ARENA_NEW(scratch, state->high, mesh->face_count * size);
    ARENA_NEW(scratch, state->low, mesh->face_count * size);
    ARENA_NEW(scratch, state->balances, space_local_start(system->space, mesh->cell_count));
    ARENA_NEW(scratch, state->sizes, mesh->cell_count);
    ARENA_NEW(scratch, state->residual, pwg_system_unknowns(system));
    for (pwg_index face = 0; face < mesh->face_count; face++)
        for (int i = 0; system->kind_of_face[face] == DIRICHLET && i < size; i++)
            state->high[face * size + i] = state->right.faces.values[face * size + i];
    PWG_NEW(state->solution->outflows, mesh->cell_faces.items.count);
    PWG_NEW(state->solution->net_source, mesh->cell_count);
    return PWG_OK;
}

pwg_status system_refine(const pwg_system *system, const load *right, arena *scratch,
                         pwg_solution *solution) {
    solving state = {.system = system, .solution = solution, .right = *right};
    PWG_TRY(start_solving(&state, scratch));
    PWG_TRY(refine(&state, scratch));
    PWG_TRY(parallel_for(system->space->mesh->cell_count, CELL_GRAIN, finish_cell, &state));
    solution->solver = system->solver->name;
    solution->flux_floor = flux_floor(system, solution);
    return floating_remove_means(system, scratch, solution);
}
