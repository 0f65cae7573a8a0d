/* The form is that of Chronopoulos and Gear, which knows the length of a step before A p. All of a
 * step can then ride on the preconditioner's first sweep, and the matrix is read twice, not thrice.
 */
#include "linalg/cg.h"
#include "base/progress.h"

enum { GRAIN = 512 };

pwg_status cg_create(const block_matrix *matrix, const analysis *plan, const coarse_space *space,
                     cg_solver *solver) {
    *solver = (cg_solver){0};
    PWG_TRY(scaled_create(matrix, plan, &solver->scaled));
    return coarse_level_create(matrix, &solver->scaled, space, &solver->coarse);
}

size_t cg_bytes(const cg_solver *solver) {
    return scaled_bytes(&solver->scaled) +
           coarse_level_bytes(&solver->coarse, solver->scaled.plan->block_size);
}

void cg_free(cg_solver *solver) {
    scaled_free(&solver->scaled);
    coarse_level_free(&solver->coarse);
}

/* The vectors are scaled, and follow the positions. */
typedef struct iteration {
    const cg_solver *solver;
    const analysis *plan;
    double *given, unit; /* the caller's vector, and the size of its largest scaled entry */
    double *x, *r, *z, *next_z, *rest, *p, *ap;
    double alpha, beta;
} iteration;

/* r = R'^-1 b */
static double scale_rows(void *context, pwg_index begin, pwg_index end) {
    const iteration *state = context;
    const pwg_size size = state->plan->block_size;
    double largest = 0;
    for (pwg_index i = begin; i < end; i++) {
        double *own = state->r + i * size;
        for (int a = 0; a < size; a++)
            own[a] = state->given[state->plan->order[i] * size + a];
        dense_forward(scaled_root(&state->solver->scaled, i), own);
        for (int a = 0; a < size; a++)
            largest = MAX(largest, fabs(own[a]));
    }
    return largest;
}

/* Entries near 1 keep the inner products within range. */
static double normalize_rows(void *context, pwg_index begin, pwg_index end) {
    const iteration *state = context;
    const pwg_size size = state->plan->block_size;
    for (pwg_size i = begin * size; i < end * size; i++) {
        state->r[i] /= state->unit;
        state->x[i] = state->p[i] = state->ap[i] = 0;
    }
    return 0;
}

/* The solution is R^-1 x. */
static double unscale_rows(void *context, pwg_index begin, pwg_index end) {
    const iteration *state = context;
    const pwg_size size = state->plan->block_size;
    for (pwg_index i = begin; i < end; i++) {
        double *own = state->x + i * size;
        dense_backward(scaled_root(&state->solver->scaled, i), own);
        for (int a = 0; a < size; a++)
            state->given[state->plan->order[i] * size + a] = state->unit * own[a];
    }
    return 0;
}

static double r_dot_z(void *context, pwg_index begin, pwg_index end) {
    const iteration *state = context;
    const pwg_size size = state->plan->block_size;
    return vector_dot((int)((end - begin) * size), state->r + begin * size,
                      state->z + begin * size);
}

/* The last sweep left rest = -L'z, so z'Az = z'(z - 2 rest). */
static double energy_of_z(void *context, pwg_index begin, pwg_index end) {
    const iteration *state = context;
    const pwg_size size = state->plan->block_size;
    double energy = 0;
#pragma omp simd reduction(+ : energy)
    for (pwg_size i = begin * size; i < end * size; i++)
        energy += state->z[i] * (state->z[i] - 2 * state->rest[i]);
    return energy;
}

/* Turns p and A p by z and A z = z - rest + L z, and steps along them. */
static double step_rows(void *context, pwg_index begin, pwg_index end) {
    const iteration *state = context;
    const pwg_size size = state->plan->block_size;
    const double alpha = state->alpha, beta = state->beta;
    scaled_subtract_lower(&state->solver->scaled, begin, end, state->z, state->rest);
#pragma omp simd
    for (pwg_size i = begin * size; i < end * size; i++) {
        state->p[i] = state->z[i] + beta * state->p[i];
        state->ap[i] = state->z[i] - state->rest[i] + beta * state->ap[i];
        state->x[i] += alpha * state->p[i];
        state->r[i] -= alpha * state->ap[i];
    }
    return 0;
}

static double over_rows(iteration *state, range_body body) {
    return parallel_sum(state->plan->block_count, GRAIN, body, state);
}

/* Runs `first` on the rows, then sets z from r, and gives r'z. */
static pwg_status precondition(iteration *state, range_body first, double *r_z) {
    const cg_solver *solver = state->solver;
    double *z = state->next_z;
    PWG_TRY(scaled_sweep_up(&solver->scaled, state->r, z, state->rest, first, state));
    PWG_TRY(coarse_correct(&solver->coarse, state->plan->block_size, state->rest, z));
    scaled_sweep_down(&solver->scaled, state->r, z, state->rest);
    state->next_z = state->z;
    state->z = z;
    *r_z = over_rows(state, r_dot_z);
    return PWG_OK;
}

static pwg_status iterate(iteration *state, double reduction, int limit, pwg_size *iterations) {
    double first = 0, energy = 0;
    PWG_TRY(precondition(state, normalize_rows, &first));
    double now = first;
    for (int step = 0; step < limit; step++) {
        const double before = now;
        energy = over_rows(state, energy_of_z) - state->beta * state->beta * energy; /* p'Ap */
        PWG_CHECK(energy > 0 && now > 0, PWG_ERR_SOLVER, "the matrix is not positive definite");
        state->alpha = now / energy;
        ++*iterations;
        PWG_TRY(precondition(state, step_rows, &now));
        if (fabs(now) <= reduction * reduction * first)
            return PWG_OK;
        state->beta = now / before;
        PWG_TRY(progress_report(MAX(log(fabs(now) / first) / (2 * log(reduction)), 0)));
    }
    return PWG_FAIL(PWG_ERR_SOLVER,
                    "they did not converge in %d iterations, which cut the residual to %.1e", limit,
                    sqrt(fabs(now) / first));
}

pwg_status cg_solve(const cg_solver *solver, double reduction, int limit, double *x,
                    pwg_size *iterations) {
    iteration state = {.solver = solver, .plan = solver->scaled.plan};
    double **vectors[] = {&state.x,    &state.r, &state.z, &state.next_z,
                          &state.rest, &state.p, &state.ap};
    const size_t count = (size_t)state.plan->block_count * (size_t)state.plan->block_size;
    double *room = memory_take(count, LENGTH(vectors) * sizeof *room);
    pwg_status status = PWG_OK;
    if (!room)
        return PWG_ERR_MEMORY;
    for (int v = 0; v < LENGTH(vectors); v++)
        *vectors[v] = room + (size_t)v * count;
    state.given = x;
    state.unit = parallel_largest(state.plan->block_count, GRAIN, scale_rows, &state);
    if (state.unit > 0) {
        status = iterate(&state, reduction, limit, iterations);
        if (status == PWG_OK)
            over_rows(&state, unscale_rows);
    }
    free(room);
    return status;
}
