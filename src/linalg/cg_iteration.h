/* The iteration, on vectors of the type `real`; cg_single.c and cg_double.c each include it.
 *
 * Its form is that of Chronopoulos and Gear, which knows the length of a step before A p. All of a
 * step can then ride on the preconditioner's first sweep, and the matrix is read twice, not thrice.
 */
#include "base/progress.h"
#include "linalg/cg.h"
#include "linalg/cg_sweeps.h"

enum { GRAIN = 512 };

/* The vectors are scaled, and follow the positions. */
typedef struct iteration {
    const cg_solver *solver;
    const analysis *plan;
    double *given, unit; /* the caller's vector, and the size of its largest scaled entry */
    real *x, *r, *z, *next_z, *rest, *p, *ap;
    real *shares;   /* for each weight of the coarse space, its product with the residual */
    double *coarse; /* its unknowns */
    double *exact;  /* a vector in double precision */
    double alpha, beta;
} iteration;

/* r = R'^-1 b */
static double scale_rows(void *context, pwg_index begin, pwg_index end) {
    const iteration *state = context;
    const pwg_size size = state->plan->block_size;
    double largest = 0;
    for (pwg_index i = begin; i < end; i++) {
        double *own = state->exact + i * size;
        for (int a = 0; a < size; a++)
            own[a] = state->given[state->plan->order[i] * size + a];
        dense_forward(scaled_root(&state->solver->scaled, i), own);
        for (int a = 0; a < size; a++)
            largest = MAX(largest, fabs(own[a]));
    }
    return largest;
}

/* Entries near 1 keep all products within range. */
static double normalize_rows(void *context, pwg_index begin, pwg_index end) {
    const iteration *state = context;
    const pwg_size size = state->plan->block_size;
    for (pwg_size i = begin * size; i < end * size; i++) {
        state->r[i] = (real)(state->exact[i] / state->unit);
        state->x[i] = state->p[i] = state->ap[i] = 0;
    }
    return 0;
}

/* The solution is R^-1 x. */
static double unscale_rows(void *context, pwg_index begin, pwg_index end) {
    const iteration *state = context;
    const pwg_size size = state->plan->block_size;
    for (pwg_index i = begin; i < end; i++) {
        double *own = state->given + state->plan->order[i] * size;
        for (int a = 0; a < size; a++)
            own[a] = state->unit * state->x[i * size + a];
        dense_backward(scaled_root(&state->solver->scaled, i), own);
    }
    return 0;
}

VECTORIZED static double r_dot_z(void *context, pwg_index begin, pwg_index end) {
    const iteration *state = context;
    const pwg_size size = state->plan->block_size;
    double sum = 0;
#pragma omp simd reduction(+ : sum) simdlen(8)
    for (pwg_size i = begin * size; i < end * size; i++)
        sum += state->r[i] * state->z[i];
    return sum;
}

/* The last sweep left rest = -L'z, so z'Az = z'(z - 2 rest). */
VECTORIZED static double energy_of_z(void *context, pwg_index begin, pwg_index end) {
    const iteration *state = context;
    const pwg_size size = state->plan->block_size;
    double sum = 0;
#pragma omp simd reduction(+ : sum) simdlen(8)
    for (pwg_size i = begin * size; i < end * size; i++)
        sum += state->z[i] * (state->z[i] - 2 * state->rest[i]);
    return sum;
}

/* Turns p and A p by z and A z = z - rest + L z, and steps along them. */
VECTORIZED static double step_rows(void *context, pwg_index begin, pwg_index end) {
    const iteration *state = context;
    const pwg_size size = state->plan->block_size;
    const real alpha = (real)state->alpha, beta = (real)state->beta;
    subtract_lower(&state->solver->scaled, begin, end, state->z, state->rest);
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

INLINE void take_shares(int size, const iteration *state, pwg_index begin, pwg_index end) {
    const coarse_level *level = &state->solver->coarse;
    const real *weights = level->weights;
    for (pwg_index i = begin; i < end; i++) {
        const pwg_size first = jagged_start(&level->of_position, i);
        multiply_transposed(size, jagged_row(&level->of_position, i).count, weights + first * size,
                            state->rest + (pwg_size)i * size, state->shares + first);
    }
}

INLINE void add_coarse(int size, const iteration *state, pwg_index begin, pwg_index end) {
    const coarse_level *level = &state->solver->coarse;
    const real *weights = level->weights;
    for (pwg_index i = begin; i < end; i++)
        add_columns(size, jagged_row(&level->of_position, i),
                    weights + (pwg_size)jagged_start(&level->of_position, i) * size, state->coarse,
                    state->next_z + (pwg_size)i * size);
}

VECTORIZED static double restrict_rows(void *context, pwg_index begin, pwg_index end) {
    const iteration *state = context;
    const pwg_size size = state->plan->block_size;
    WITH_SIZE(state->plan->block_size, take_shares, state, begin, end)
    memset(state->rest + begin * size, 0, (size_t)((end - begin) * size) * sizeof(real));
    return 0;
}

VECTORIZED static double prolong_rows(void *context, pwg_index begin, pwg_index end) {
    const iteration *state = context;
    WITH_SIZE(state->plan->block_size, add_coarse, state, begin, end)
    return 0;
}

/* next_z += P (P'AP)^-1 P' rest, which leaves `rest` zeroed */
static pwg_status correct_coarsely(iteration *state) {
    const coarse_level *level = &state->solver->coarse;
    over_rows(state, restrict_rows);
    memset(state->coarse, 0, (size_t)level->plan.block_count * sizeof *state->coarse);
    for (pwg_index e = 0; e < level->of_position.items.count; e++)
        state->coarse[level->of_position.items.at[e]] += state->shares[e];
    PWG_TRY(cholesky_solve(&level->factor, state->coarse));
    over_rows(state, prolong_rows);
    return PWG_OK;
}

/* Runs `first` on the rows, then sets z from r, and gives r'z. */
static pwg_status precondition(iteration *state, range_body first, double *r_z) {
    const cg_solver *solver = state->solver;
    real *z = state->next_z;
    PWG_TRY(sweep_up(&solver->scaled, state->r, z, state->rest, first, state));
    PWG_TRY(correct_coarsely(state));
    sweep_down(&solver->scaled, state->r, z, state->rest);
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
        PWG_CHECK(energy > 0 && now > 0, PWG_ERR_SOLVER,
                  "the matrix is not positive definite, or too ill-conditioned");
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

static pwg_status solve(const cg_solver *solver, double reduction, int limit, double *x,
                        pwg_size *iterations) {
    iteration state = {.solver = solver, .plan = solver->scaled.plan};
    real **vectors[] = {&state.x,    &state.r, &state.z, &state.next_z,
                        &state.rest, &state.p, &state.ap};
    const size_t count = (size_t)state.plan->block_count * (size_t)state.plan->block_size;
    const size_t doubles = count + (size_t)solver->coarse.plan.block_count;
    const size_t reals = LENGTH(vectors) * count + (size_t)solver->coarse.of_position.items.count;
    void *room = memory_take(doubles * sizeof(double) + reals * sizeof(real), 1);
    pwg_status status = PWG_OK;
    if (!room)
        return PWG_ERR_MEMORY;
    state.exact = room;
    state.coarse = state.exact + count;
    state.shares = (real *)(state.exact + doubles);
    for (int v = 0; v < LENGTH(vectors); v++, state.shares += count)
        *vectors[v] = state.shares;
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
