/* Solves the system by iterative refinement, from the Dirichlet values on. The residual of a face
 * is the sum of the fluxes into it. Each cell takes those from differences of u, and u is kept as a
 * sum of two doubles, so the fluxes balance to round-off on fine meshes and across large jumps in
 * the diffusion, where the factorization alone loses digits. */
#include "base/parallel.h"
#include "problem/load.h"
#include "problem/singular.h"
#include "problem/solution.h"

#include <float.h>
#include <stdio.h>
#include <string.h>

enum { MOST_STEPS = 30, MOST_LAST_STEPS = 4, CELL_GRAIN = 512, GRAIN = 2048 };

/* Relative residuals: refinement stops below the first, and a solve fails above the second. */
static const double GOAL = 1e-13, ACCEPTABLE = 1e-9;

/* Round-off of the fluxes, relative to the largest: it earns a warning, or an error. */
static const double DOUBTFUL = 1e-6, HOPELESS = 0.1;

/* What is asked of an iterative solver in one step: what the goal still takes, within bounds. */
static const double LEAST_REDUCTION = 1e-9, MOST_REDUCTION = 1e-2, MARGIN = 0.2;
static const double SETTLING_REDUCTION = 1e-4;

/* A solver whose corrections shrink by less than this is asked for more. */
static const double SLOW = 1e-2;

/* Relative to the largest u: what the residual would change across the weakest link, below
 * which it is trusted; and a correction that is not worth making. */
static const double TRUSTED = 1e-10, SETTLED = 1e-13;

static const double EXTENDED = (double)(LDBL_EPSILON / DBL_EPSILON);

/* The position among a cell's faces of the one with the largest diagonal entry. */
typedef struct stiff_face {
    int face;
    double diagonal;
} stiff_face;

typedef struct solving {
    const pwg_system *system;
    pwg_solution *solution;
    load right;
    double *high, *low;   /* u on each face */
    double *loads;        /* local vectors: the source, condensed */
    stiff_face *stiffest; /* of each cell */
    double *balances;     /* local vectors: U u0, then the moments of the outward flux */
    double *sizes;        /* for each cell, the largest term in its fluxes */
    double *floors;       /* and the flux that is only round-off there */
    double *resistances;  /* and 1 / its largest diagonal entry */
    double *residual, largest_flux;
    bool keeps_high;
} solving;

/* Infinite if a value is NaN. The bits of magnitudes are in their order, with NaN last. */
static inline double largest_magnitude(const double *values, pwg_size count) {
    int64_t most = 0;
    double largest = 0;
    for (pwg_size i = 0; i < count; i++) {
        int64_t bits = 0;
        memcpy(&bits, &values[i], sizeof bits);
        most = MAX(most, bits & INT64_MAX);
    }
    memcpy(&largest, &most, sizeof largest);
    return isnan(largest) ? INFINITY : largest;
}

static double largest_in_residual(void *context, pwg_index begin, pwg_index end) {
    const solving *state = context;
    const pwg_size size = state->system->matrix.block_size;
    return largest_magnitude(state->residual + begin * size, (end - begin) * size);
}

static double residual_magnitude(solving *state) {
    return parallel_largest(state->system->matrix.block_count, 4 * GRAIN, largest_in_residual,
                            state);
}

static stiff_face stiffest_face(const block_matrix *matrix, pwg_index cell) {
    stiff_face stiffest = {0, 0};
    for (int f = 0, i = 0; i < clique_size(matrix, cell); f++, i += matrix->block_size) {
        const double own = clique_row(matrix, cell, i)[i];
        stiffest = own > stiffest.diagonal ? (stiff_face){f, own} : stiffest;
    }
    return stiffest;
}

/* flux -= S w, for the Schur complement S. Its net is known to be (S 1).w, and what round-off adds
 * to that is taken from the stiffest face, so that a thin cell does not leak. `own` comes zeroed.
 */
static void subtract_fluxes(const pwg_system *system, pwg_index cell, int stiffest, const double *w,
                            double *own, double *flux) {
    const int size = clique_size(&system->matrix, cell), step = system->matrix.block_size;
    const pwg_size end = space_own_start(system->space, cell + 1);
    clique_multiply(&system->matrix, cell, 1, w, own);
    double rest = system->sinks ? vector_dot(size, system->sinks + end - size, w) : 0;
    for (int i = 0; i < size; i += step)
        rest -= i == stiffest * step ? 0 : own[i];
    own[stiffest * step] = rest;
    for (int i = 0; i < size; i++)
        flux[i] -= own[i];
}

static bool vanishes_on(const pwg_space *space, pwg_index cell, const double *part) {
    const index_span faces = jagged_row(&space->mesh->cell_faces, cell);
    const pwg_size size = space->tensors.face_size;
    for (pwg_index f = 0; f < faces.count; f++)
        for (int i = 0; i < size; i++)
            if (part[faces.at[f] * size + i] != 0)
                return false;
    return true;
}

/* Takes one of the two parts of u into the cell's level, differences and balance. With
 * u = level + w on the cell, K w = f - level (K 1). */
static pwg_status add_part(const solving *state, pwg_index cell, int stiffest, const double *part,
                           arena *scratch) {
    const pwg_system *system = state->system;
    const pwg_space *space = system->space;
    const pwg_size start = space_own_start(space, cell);
    const pwg_size face = jagged_row(&space->mesh->cell_faces, cell).at[stiffest];
    const int size = space_local_size(space, cell), inner = space->tensors.cell_size;
    const double level = part[face * space->tensors.face_size];
    double *w = NULL, *balance = state->balances + start;
    if (vanishes_on(space, cell, part))
        return PWG_OK;
    ARENA_NEW(scratch, w, 2 * size);
    space_gather_faces(space, cell, part, level, w);
    state->solution->levels[cell] += level;
    vector_add(size, 1, w, solution_own_differences(state->solution, cell));
    if (system->sinks)
        vector_add(size, -level, system->sinks + start, balance);
    subtract_fluxes(system, cell, stiffest, w + inner, w + size, balance + inner);
    return PWG_OK;
}

/* Finds what every step needs of a cell. */
static pwg_status start_cell(void *context, pwg_index cell, arena *scratch) {
    (void)scratch;
    const solving *state = context;
    const pwg_system *system = state->system;
    const pwg_size inner = system->space->tensors.cell_size;
    double *own = state->loads + space_own_start(system->space, cell);
    state->stiffest[cell] = stiffest_face(&system->matrix, cell);
    memcpy(own, state->right.cells.values + cell * inner, (size_t)inner * sizeof *own);
    system_condense(system, cell, own);
    return PWG_OK;
}

static pwg_status balance_cell(void *context, pwg_index cell, arena *scratch) {
    const solving *state = context;
    const pwg_system *system = state->system;
    const pwg_size start = space_own_start(system->space, cell);
    const int size = space_local_size(system->space, cell),
              inner = system->space->tensors.cell_size, stiffest = state->stiffest[cell].face;
    const double diagonal = state->stiffest[cell].diagonal;
    double *w = solution_own_differences(state->solution, cell), *balance = state->balances + start;
    double *level = &state->solution->levels[cell];

    state->resistances[cell] = 1 / diagonal;
    *level = 0;
    memset(w, 0, (size_t)size * sizeof *w);
    memcpy(balance, state->loads + start, (size_t)size * sizeof *balance);
    state->sizes[cell] = largest_magnitude(balance + inner, size - inner);
    PWG_TRY(add_part(state, cell, stiffest, state->high, scratch));
    PWG_TRY(add_part(state, cell, stiffest, state->low, scratch));
    state->sizes[cell] += diagonal * (largest_magnitude(w, size) + DBL_EPSILON * fabs(*level));
    if (system->sinks)
        state->sizes[cell] +=
            fabs(*level) * largest_magnitude(system->sinks + start + inner, size - inner);
    return PWG_OK;
}

static const double *flux_into(const solving *state, pwg_index face, pwg_index cell) {
    const pwg_space *space = state->system->space;
    const pwg_index *faces = jagged_row(&space->mesh->cell_faces, cell).at;
    const double *flux = state->balances + space_own_start(space, cell) + space->tensors.cell_size;
    for (; *faces != face; faces++)
        flux += space->tensors.face_size;
    return flux;
}

/* Adds the own cells' fluxes to g, or on a Robin face to what is there, and gives the largest. */
static double sum_fluxes(void *context, pwg_index begin, pwg_index end) {
    const solving *state = context;
    const pwg_system *system = state->system;
    const pwg_size size = system->matrix.block_size;
    double largest = 0;
    for (pwg_index face = begin; face < end; face++) {
        const pwg_index *cells = system->space->mesh->sides.at[face].cell;
        const pwg_index block = system->block_of_face[face];
        double *residual = block == NO_BLOCK ? NULL : state->residual + block * size;
        const bool is_own = space_owns_face(system->space, face);
        for (int i = 0; residual && !(is_own && system->kind_of_face[face] == ROBIN) && i < size;
             i++)
            residual[i] = is_own ? state->right.faces.values[face * size + i] : 0;
        for (int side = 0; side < 2 && cells[side] != NO_CELL; side++) {
            if (!space_owns(system->space, cells[side]))
                continue;
            const double *flux = flux_into(state, face, cells[side]);
            for (int i = 0; i < size; i++) {
                largest = MAX(largest, fabs(flux[i]));
                if (residual)
                    residual[i] += flux[i];
            }
        }
    }
    return largest;
}

/* Starts those residuals with g - alpha u, in extended precision: with a large alpha the two
 * cancel.
 */
static void start_robin_residuals(const solving *state) {
    const pwg_system *system = state->system;
    const pwg_mesh *mesh = system->space->mesh;
    const pwg_size size = system->matrix.block_size;
    for (pwg_index r = 0; r < system->robin_faces.count; r++) {
        const pwg_index face = system->robin_faces.at[r], clique = mesh->cell_count + r;
        double *residual = state->residual + system->block_of_face[face] * size;
        for (int i = 0; space_owns_face(system->space, face) && i < size; i++) {
            long double sum = state->right.faces.values[face * size + i];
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
    PWG_TRY(share_for_cells(system->space, CELL_GRAIN, balance_cell, state));
    double terms = largest_magnitude(state->sizes, cell_count);
    start_robin_residuals(state);
    state->largest_flux =
        parallel_largest(system->space->mesh->face_count, GRAIN, sum_fluxes, state);
    PWG_TRY(share_sum(system->space, state->residual, pwg_system_unknowns(system)));
    PWG_TRY(share_largest(system->space, &terms, 1));
    PWG_TRY(share_largest(system->space, &state->largest_flux, 1));
    const double flux = state->largest_flux;
    PWG_TRY(floating_level_residual(system, scratch, state->residual));
    const double largest = residual_magnitude(state);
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

/* high + low += correction: by Knuth's exact sum, or into `low` alone */
static double add_correction(void *context, pwg_index begin, pwg_index end) {
    const solving *state = context;
    const pwg_system *system = state->system;
    const pwg_size size = system->matrix.block_size;
    for (pwg_index face = begin; face < end; face++)
        for (int i = 0; system->block_of_face[face] != NO_BLOCK && i < size; i++) {
            double *high = &state->high[face * size + i], *low = &state->low[face * size + i];
            const double step = *low + state->residual[system->block_of_face[face] * size + i];
            const double sum = state->keeps_high ? *high : *high + step, taken = sum - *high;
            *low = (*high - (sum - taken)) + (step - taken);
            *high = sum;
        }
    return 0;
}

/* Once the residual is down to the round-off of its terms, each new value of `high` would bring new
 * round-off. A few last steps leave it alone, so that the fluxes balance even then. */
static pwg_status descend(solving *state, arena *scratch, residual_size *reached) {
    linear_solver *solver = state->system->solver;
    residual_size now;
    double before = INFINITY;
    int last_steps = 0;
    PWG_TRY(update_residual(state, scratch, &now));
    for (int step = 0; step < MOST_STEPS && now.of_fluxes > GOAL; step++) {
        const double wanted = MARGIN * GOAL / now.of_fluxes;
        PWG_TRY(solver->solve(solver, fmin(fmax(wanted, LEAST_REDUCTION), MOST_REDUCTION),
                              state->residual));
        const double change = residual_magnitude(state);
        state->keeps_high = last_steps > 0;
        parallel_sum(state->system->space->mesh->face_count, GRAIN, add_correction, state);
        PWG_TRY(update_residual(state, scratch, &now));
        const bool at_round_off = last_steps > 0 || now.of_terms < 4 * DBL_EPSILON;
        const bool slow = !at_round_off && now.of_fluxes > GOAL && !(change < SLOW * before);
        if (slow && solver->sharpen && solver->sharpen(solver)) {
            before = INFINITY;
            continue;
        }
        if (at_round_off ? ++last_steps > MOST_LAST_STEPS : !(change < before / 2))
            break;
        before = change;
    }
    *reached = now;
    return PWG_OK;
}

/* What the net of the residual would add to the level of the most weakly held piece. */
static double shift_of_level(const solving *state) {
    const pwg_system *system = state->system;
    double net = 0;
    if (isinf(system->weakest_hold))
        return 0;
    for (pwg_size block = 0; block < system->matrix.block_count; block++)
        net += state->residual[block * system->matrix.block_size];
    return fabs(net) / system->weakest_hold;
}

/* A good conductor that a poor one holds, or a small reaction or alpha, takes its level from fluxes
 * that are lost beside the largest, so a small residual says nothing of it. The corrections do:
 * they go on until they vanish, or else the sum of those still to come is left in `doubt`. */
static pwg_status settle(solving *state, arena *scratch, residual_size *now, double *doubt) {
    const pwg_space *space = state->system->space;
    linear_solver *solver = state->system->solver;
    double size = largest_magnitude(state->high,
                                    (pwg_size)space->mesh->face_count * space->tensors.face_size);
    double resistance = largest_magnitude(state->resistances, space->mesh->cell_count);
    double before = INFINITY;
    PWG_TRY(share_largest(space, &size, 1));
    PWG_TRY(share_largest(space, &resistance, 1));
    const double shift = fmax(resistance * residual_magnitude(state), shift_of_level(state));
    if (size == 0 || shift <= TRUSTED * size)
        return PWG_OK;
    PWG_TRY(share_sum(space, state->resistances, space->mesh->cell_count));
    PWG_TRY(system_check_islands(state->system, state->resistances, scratch));
    for (int step = 0; step < MOST_STEPS; step++) {
        PWG_TRY(solver->solve(solver, SETTLING_REDUCTION, state->residual));
        const double change = residual_magnitude(state) / size, ratio = change / before;
        *doubt = change <= SETTLED ? 0 : change / fmax(fabs(1 - ratio), sqrt(DBL_EPSILON));
        if (*doubt == 0 || ratio > 0.7)
            break;
        state->keeps_high = false;
        parallel_sum(space->mesh->face_count, GRAIN, add_correction, state);
        PWG_TRY(update_residual(state, scratch, now));
        before = change;
    }
    return before == INFINITY ? PWG_OK : descend(state, scratch, now);
}

static pwg_status refine(solving *state, arena *scratch) {
    const linear_solver *solver = state->system->solver;
    const pwg_size iterations = solver->iterations;
    residual_size now;
    double doubt = 0;
    PWG_TRY(descend(state, scratch, &now));
    if (now.of_terms <= ACCEPTABLE)
        PWG_TRY(settle(state, scratch, &now, &doubt));
    state->solution->residual = now.of_terms;
    state->solution->operations = solver->operations;
    state->solution->iterations = solver->iterations - iterations;
    PWG_CHECK(
        now.of_terms <= ACCEPTABLE, PWG_ERR_SOLVER,
        "the system is singular to double precision, as with a contrast of 1e12 or more in the "
        "diffusion, or a reaction or alpha too small to fix the level of u: the relative residual "
        "stays at %.1e%s",
        now.of_terms,
        solver->is_customized ? "; or PETSc's options make too inexact a solver" : "");
    PWG_CHECK(doubt < HOPELESS, PWG_ERR_SOLVER,
              "the system is singular to double precision: a conductor is too poor, or a reaction "
              "or alpha too small, to fix the level of u in what it holds");
    if (doubt > DOUBTFUL)
        snprintf(state->solution->warning, sizeof state->solution->warning,
                 "round-off may leave a relative error of %.0e or far more: a very poor conductor, "
                 "or a very small reaction or alpha, fixes the level of u",
                 doubt);
    return PWG_OK;
}

/* Recovers u0 = U^-1 (y - U'^-1 K0b ub), and keeps the fluxes. */
static pwg_status finish_cell(void *context, pwg_index cell, arena *scratch) {
    (void)scratch;
    const solving *state = context;
    const pwg_system *system = state->system;
    const pwg_space *space = system->space;
    pwg_solution *solution = state->solution;
    const pwg_size start = space_own_start(space, cell);
    const dense u = system_interior(system, cell);
    const double *balance = state->balances + start;
    double *w = solution_own_differences(solution, cell), absorbed = 0;
    memcpy(w, balance, (size_t)u.rows * sizeof *w);
    dense_backward(u, w);
    for (int i = 0; system->sinks && i < u.rows; i++) { /* (c u0, 1) = (U'^-1 K 1) . (U u0) */
        const double *row = dense_row(u, i);
        absorbed += system->sinks[start + i] * (vector_dot(u.rows - i, row + i, w + i) +
                                                (i == 0 ? row[0] * solution->levels[cell] : 0));
    }
    solution->net_source[cell] = state->right.cells.values[(pwg_size)cell * u.rows] - absorbed;
    double *outflow = solution->outflows + jagged_start(&space->mesh->cell_faces, cell);
    for (int i = u.rows; i < u.cols; i += space->tensors.face_size)
        *outflow++ = balance[i];
    const double diagonal = state->stiffest[cell].diagonal;
    state->sizes[cell] = diagonal * largest_magnitude(w, u.cols);
    state->floors[cell] =
        DBL_EPSILON * diagonal * fabs(solution->levels[cell]) +
        largest_magnitude(state->right.cells.values + (pwg_size)cell * u.rows, u.rows) / 1000;
    return PWG_OK;
}

/* Sets the size below which fluxes mean nothing: a constant u, or a source that the reaction takes
 * up, has only round-off for a flux. Then compares the fluxes with the round-off of their terms,
 * which grows with the anisotropy and with the square of a cell's aspect ratio. */
static pwg_status check_round_off(const solving *state) {
    const pwg_index cell_count = state->system->space->mesh->cell_count;
    pwg_solution *solution = state->solution;
    pwg_index worst = 0;
    for (pwg_index cell = 0; cell < cell_count; cell++)
        worst = state->sizes[cell] > state->sizes[worst] ? cell : worst;
    const double terms = state->sizes[worst];
    solution->flux_floor = largest_magnitude(state->floors, cell_count);
    const double doubt =
        terms == 0 ? 0 : DBL_EPSILON * terms / MAX(state->largest_flux, solution->flux_floor);
    PWG_CHECK(doubt < HOPELESS, PWG_ERR_SOLVER,
              "round-off swamps the fluxes: cell %d is too thin, or its diffusion too anisotropic, "
              "for double precision",
              worst + 1);
    if (doubt > DOUBTFUL)
        snprintf(solution->warning, sizeof solution->warning,
                 "round-off may leave a relative error of %.0e: cell %d is very thin, or its "
                 "diffusion very anisotropic",
                 doubt, worst + 1);
    return PWG_OK;
}

static pwg_status start_solving(solving *state, arena *scratch) {
    const pwg_system *system = state->system;
    const pwg_mesh *mesh = system->space->mesh;
    const pwg_size size = system->matrix.block_size;
    ARENA_NEW(scratch, state->high, mesh->face_count * size);
    ARENA_NEW(scratch, state->low, mesh->face_count * size);
    ARENA_NEW(scratch, state->balances, space_own_start(system->space, mesh->cell_count));
    ARENA_NEW(scratch, state->loads, space_own_start(system->space, mesh->cell_count));
    ARENA_NEW(scratch, state->stiffest, mesh->cell_count);
    ARENA_NEW(scratch, state->sizes, mesh->cell_count);
    ARENA_NEW(scratch, state->floors, mesh->cell_count);
    ARENA_NEW(scratch, state->resistances, mesh->cell_count);
    ARENA_NEW(scratch, state->residual, pwg_system_unknowns(system));
    for (pwg_index face = 0; face < mesh->face_count; face++)
        for (int i = 0; system->kind_of_face[face] == DIRICHLET && i < size; i++)
            state->high[face * size + i] = state->right.faces.values[face * size + i];
    PWG_NEW(state->solution->outflows, mesh->cell_faces.items.count);
    PWG_NEW(state->solution->net_source, mesh->cell_count);
    return share_for_cells(system->space, CELL_GRAIN, start_cell, state);
}

static pwg_status gather_cells(const solving *state) {
    const pwg_solution *solution = state->solution;
    const pwg_space *space = solution->space;
    const pwg_index count = space->mesh->cell_count;
    double *const by_cell[] = {solution->levels, solution->net_source, state->sizes, state->floors};
    for (int i = 0; i < LENGTH(by_cell); i++)
        PWG_TRY(share_sum(space, by_cell[i], count));
    return share_sum(space, solution->outflows, space->mesh->cell_faces.items.count);
}

pwg_status system_refine(const pwg_system *system, const load *right, arena *scratch,
                         pwg_solution *solution) {
    solving state = {.system = system, .solution = solution, .right = *right};
    PWG_TRY(start_solving(&state, scratch));
    PWG_TRY(refine(&state, scratch));
    PWG_TRY(share_for_cells(system->space, CELL_GRAIN, finish_cell, &state));
    PWG_TRY(gather_cells(&state));
    solution->solver = system->solver->name;
    PWG_TRY(check_round_off(&state));
    if (!solution->warning[0])
        snprintf(solution->warning, sizeof solution->warning, "%s", system->solver->warning);
    return PWG_OK;
}
