/* A Krylov space holds one vector of each eigenspace, and gains the others only through round-off.
 * So the search is repeated, from a new start and orthogonally to all that was found, until it
 * brings nothing larger. An operator too small for that is formed as a matrix. */
#include "linalg/spectrum.h"
#include "base/blas.h"
#include "base/memory.h"

#include <string.h>

/* Relative residuals: of a result, and of a look at whether anything is missing. */
static const double TIGHT = 1e-12, LOOSE = 1e-3;

/* Values this close are copies of one. */
static const double SAME = 1e-11;

/* Values below this share of a run's largest have lost digits to it, and wait for the next run. */
static const double OUTSHONE = 1e-4;

typedef struct search {
    const symmetric_operator *op;
    eigenpairs best, fresh; /* `best` has `known` rows so far */
    int known;
    double *start;
    uint64_t random;
} search;

static void deflate(const search *s, double *x) {
    for (int i = 0; i < s->known; i++) {
        const double *vector = dense_row(s->best.vectors, i);
        vector_add(s->op->size, -vector_dot(s->op->size, vector, x), vector, x);
    }
}

static pwg_status apply_deflated(void *context, double *x) {
    const search *s = context;
    deflate(s, x);
    PWG_TRY(s->op->apply(s->op->context, x));
    deflate(s, x);
    return PWG_OK;
}

static void randomize(search *s) {
    for (int i = 0; i < s->op->size; i++) {
        s->random = s->random * 6364136223846793005U + 1442695040888963407U;
        s->start[i] = (double)(s->random >> 11) * 0x1p-52 - 1;
    }
}

static pwg_status run_lanczos(search *s, int count, double tolerance) {
    const symmetric_operator rest = {s->op->size, apply_deflated, s, s->op->most_restarts};
    return lanczos_run(&rest, tolerance, s->start,
                       (eigenpairs){s->fresh.values, dense_rows(s->fresh.vectors, 0, count)});
}

static void copy_pair(eigenpairs from, int i, eigenpairs to, int j) {
    to.values[j] = from.values[i];
    memcpy(dense_row(to.vectors, j), dense_row(from.vectors, i),
           (size_t)to.vectors.cols * sizeof(double));
}

/* Puts a fresh pair in its place. If there is no room, the smallest gives way. */
static void keep(search *s, int i) {
    deflate(s, dense_row(s->fresh.vectors, i));
    s->known = MIN(s->known + 1, s->best.vectors.rows);
    int place = s->known - 1;
    for (; place > 0 && s->best.values[place - 1] < s->fresh.values[i]; place--)
        copy_pair(s->best, place - 1, s->best, place);
    copy_pair(s->fresh, i, s->best, place);
}

static pwg_status find_enough(search *s) {
    while (s->known < s->best.vectors.rows) {
        const int missing = s->best.vectors.rows - s->known;
        randomize(s);
        PWG_TRY(run_lanczos(s, missing, TIGHT));
        keep(s, 0);
        for (int i = 1; i < missing && s->fresh.values[i] > OUTSHONE * s->fresh.values[0]; i++)
            keep(s, i);
    }
    return PWG_OK;
}

/* A missed value matters only if it is a copy of one above the last. */
static pwg_status find_missed_copies(search *s) {
    const double *values = s->best.values, *last = &values[s->known - 1];
    for (;;) {
        const double *above = last;
        while (above > values && *above <= *last * (1 + SAME))
            above--;
        if (*above <= *last * (1 + SAME))
            return PWG_OK;
        randomize(s);
        const double gap = 1 - *last / *above;
        PWG_TRY(run_lanczos(s, 1, MAX(LOOSE * gap, TIGHT)));
        if (s->fresh.values[0] <= *last * (1 + SAME))
            return PWG_OK;
        memcpy(s->start, s->fresh.vectors.at, (size_t)s->op->size * sizeof *s->start);
        PWG_TRY(run_lanczos(s, 1, TIGHT));
        keep(s, 0);
    }
}

static pwg_status make_pairs(int count, int size, arena *storage, eigenpairs *pairs) {
    ARENA_NEW(storage, pairs->values, count);
    DENSE_NEW(storage, pairs->vectors, count, size);
    return PWG_OK;
}

static pwg_status find_by_lanczos(const symmetric_operator *op, arena *scratch, eigenpairs found) {
    search s = {.op = op, .best = found};
    PWG_TRY(make_pairs(found.vectors.rows, op->size, scratch, &s.fresh));
    ARENA_NEW(scratch, s.start, op->size);
    PWG_TRY(find_enough(&s));
    return find_missed_copies(&s);
}

static pwg_status find_densely(const symmetric_operator *op, arena *scratch, eigenpairs found) {
    const int size = op->size, work_size = 66 * size;
    eigenpairs all;
    blas_library blas;
    double *work = NULL;
    int info = 0;
    PWG_TRY(make_pairs(size, size, scratch, &all));
    ARENA_NEW(scratch, work, work_size);
    for (int i = 0; i < size; i++) {
        dense_row(all.vectors, i)[i] = 1;
        PWG_TRY(op->apply(op->context, dense_row(all.vectors, i)));
    }
    PWG_TRY(blas_prepare(1, &blas));
    blas.dsyev("V", "L", &size, all.vectors.at, &size, all.values, work, &work_size, &info, 1, 1);
    PWG_CHECK(info == 0, PWG_ERR_SOLVER, "LAPACK's dsyev failed with the code %d", info);
    for (int i = 0; i < found.vectors.rows; i++)
        copy_pair(all, size - 1 - i, found, i);
    return PWG_OK;
}

pwg_status spectrum_largest(const symmetric_operator *op, int count, arena *storage,
                            eigenpairs *found) {
    arena scratch = {0};
    PWG_TRY(make_pairs(count, op->size, storage, found));
    const pwg_status status = op->size > count + lanczos_basis_size(count)
                                  ? find_by_lanczos(op, &scratch, *found)
                                  : find_densely(op, &scratch, *found);
    arena_free(&scratch);
    return status;
}

static pwg_status estimate_largest(const symmetric_operator *op, arena *scratch, double *value) {
    search s = {.op = op};
    PWG_TRY(make_pairs(1, op->size, scratch, &s.fresh));
    ARENA_NEW(scratch, s.start, op->size);
    randomize(&s);
    PWG_TRY(run_lanczos(&s, 1, LOOSE));
    *value = s.fresh.values[0];
    return PWG_OK;
}

pwg_status spectrum_estimate_largest(const symmetric_operator *op, double *value) {
    arena scratch = {0};
    const pwg_status status = estimate_largest(op, &scratch, value);
    arena_free(&scratch);
    return status;
}
