#include "problem/eigen_correction.h"
#include "base/parallel.h"
#include "problem/solution.h"

enum { REACTION, CAPACITY, WEIGHTS };

typedef struct correcting {
    const pwg_space *space;
    const coefficient *diffusion, *weights[WEIGHTS];
    pwg_solution *const *modes;
    const double *values;
    dense gains[WEIGHTS]; /* (w (u0 + d), u0 + d) - (w u0, u0) of each cell and mode */
} correcting;

/* Both have a row of coefficients for each simplex; those of P_k come first. */
typedef struct split_mode {
    dense u0, d;
} split_mode;

static pwg_status split(const pwg_solution *mode, pwg_index cell, const element *local,
                        arena *scratch, split_mode *parts) {
    const patch_basis *basis = &local->basis;
    recovered_fields fields = {0};
    DENSE_NEW(scratch, parts->u0, basis->piece_count, basis->size);
    DENSE_NEW(scratch, parts->d, basis->piece_count, local->tensors->recovered_size);
    ARENA_NEW(scratch, fields.gradient, basis->piece_count * local->tensors->field_size);
    fields.value = parts->d.at;
    PWG_TRY(solution_recover_cell(mode, cell, local, scratch, fields));
    for (int j = 0; j < basis->size; j++) {
        const dense function = dense_view(dense_row(basis->pieces, j), parts->u0.rows, basis->size);
        double moment = 0;
        for (int s = 0; s < function.rows; s++)
            moment += basis->shares[s] *
                      vector_dot(basis->size, dense_row(function, s), dense_row(parts->d, s));
        dense_add(-moment, function, dense_columns(parts->d, 0, basis->size));
        dense_add(j == 0 ? solution_mean(mode, cell) : solution_differences(mode, cell)[j],
                  function, parts->u0);
    }
    return PWG_OK;
}

static pwg_status at_points(const quadrature *rule, dense coefficients, arena *scratch,
                            dense *values) {
    DENSE_NEW(scratch, *values, coefficients.rows, rule->count);
    dense_add_product(1, coefficients, dense_rows(rule->values, 0, coefficients.cols), *values);
    return PWG_OK;
}

/* The integral of w d (2 u0 + d). For a constant w the first term is zero. */
static pwg_status add_gain(const coefficient *weight, pwg_index cell, const element *local,
                           split_mode parts, arena *scratch, double *gain) {
    const double *w = coefficient_samples(weight, cell).at;
    dense u0 = parts.u0, d = parts.d;
    if (weight->pointwise) {
        PWG_TRY(at_points(&weight->rule, parts.u0, scratch, &u0));
        PWG_TRY(at_points(&weight->rule, parts.d, scratch, &d));
    }
    for (int s = 0; s < d.rows; s++) {
        const double *own = dense_row(d, s);
        double mean = weight->pointwise ? 0 : w[0] * vector_dot(d.cols, own, own);
        for (int q = 0; weight->pointwise && q < d.cols; q++)
            mean += weight->rule.weights[q] * w[s * d.cols + q] * own[q] *
                    (2 * dense_row(u0, s)[q] + own[q]);
        *gain += element_simplex_measure(local, s) * mean;
    }
    return PWG_OK;
}

/* About the least (a grad d, grad d) / (d, d) of a d that is orthogonal to P_k on the cell. */
static double stiffness_of_rest(const correcting *work, pwg_index cell) {
    const patch shape = mesh_cell_patch(work->space->mesh, cell);
    const coefficient *diffusion = work->diffusion;
    const double waves =
        acos(-1) * (work->space->tensors.degree + 1) / pow(patch_measure(&shape), 1.0 / shape.dim);
    double a = diffusion ? 0 : 1;
    for (int i = 0; diffusion && i < diffusion->rows; i++)
        a += coefficient_mean(diffusion, cell, i * (diffusion->rows + 1)) / diffusion->rows;
    return a * waves * waves;
}

/* The scheme found d with no regard to c - lambda capacity. Where that outweighs the diffusion, as
 * in the wall of a deep well, the true mode has far less of d, and pays only for flattening it. */
static double share_of_gain(const correcting *work, pwg_index cell, double value) {
    const coefficient *reaction = work->weights[REACTION];
    if (!reaction)
        return 1;
    const dense c = coefficient_samples(reaction, cell);
    const dense m = coefficient_samples(work->weights[CAPACITY], cell);
    const double stiffness = stiffness_of_rest(work, cell);
    double excess = stiffness;
    for (int i = 0; i < MAX(c.cols, m.cols); i++)
        excess = fmax(excess, c.at[i % c.cols] - value * m.at[i % m.cols]);
    return stiffness / excess;
}

static pwg_status correct_cell(void *context, pwg_index cell, arena *scratch) {
    const correcting *work = context;
    element local;
    PWG_TRY(space_element(work->space, cell, scratch, &local));
    for (int m = 0; m < work->gains[CAPACITY].cols; m++) {
        split_mode parts;
        PWG_TRY(split(work->modes[m], cell, &local, scratch, &parts));
        const double share = share_of_gain(work, cell, work->values[m]);
        for (int w = 0; w < WEIGHTS; w++) {
            double *gain = dense_row(work->gains[w], cell) + m;
            if (work->weights[w])
                PWG_TRY(add_gain(work->weights[w], cell, &local, parts, scratch, gain));
            *gain *= share;
        }
    }
    return PWG_OK;
}

static double column_sum(dense a, int column) {
    double sum = 0;
    for (int i = 0; i < a.rows; i++)
        sum += dense_row(a, i)[column];
    return sum;
}

pwg_status eigen_correct(const pencil *pair, int count, pwg_solution *const *modes, arena *scratch,
                         double *values) {
    const pwg_index cell_count = pair->space->mesh->cell_count;
    correcting work = {pair->space, pair->diffusion, {pair->reaction, pair->capacity},
                       modes,       values,          {{0}}};
    for (int w = 0; w < WEIGHTS; w++)
        DENSE_NEW(scratch, work.gains[w], cell_count, count);
    PWG_TRY(parallel_for(cell_count, pair->space->grain, correct_cell, &work));
    for (int m = 0; m < count; m++)
        values[m] = (values[m] + column_sum(work.gains[REACTION], m)) /
                    (1 + column_sum(work.gains[CAPACITY], m));
    return PWG_OK;
}
