/* The sparse solver against dense LAPACK, on random sums of cliques. */
#include "check.h"
#include "linalg/cholesky.h"
#include "linalg/frontal.h"

#include <omp.h>
#include <string.h>

void dposv_(const char *, const int *, const int *, double *, const int *, double *, const int *,
            int *, size_t);

static uint64_t seed = 7;

static int random_below(int end) {
    return (int)((next_random(&seed) + 1) / 2 * end);
}

/* Clique c holds block c and others within `reach` of it, some of them left out of the matrix. */
static block_matrix random_pattern(int blocks, int block_size, int others, int reach) {
    block_matrix matrix = {.block_size = block_size, .block_count = blocks};
    for (int c = 0; c < blocks; c++) {
        pwg_index members[8] = {c}, count = 1;
        for (int i = 0; i < others; i++) {
            const int other = c - reach + random_below(2 * reach + 1);
            if (other < 0 || other >= blocks)
                members[count++] = NO_BLOCK;
            else if (index_find((index_span){members, count}, other) < 0)
                members[count++] = other;
        }
        index_reverse(members, random_below(count + 1));
        CHECK_OK(jagged_add_row(&matrix.cliques, (index_span){members, count}));
    }
    CHECK_OK(block_matrix_allocate(&matrix));
    return matrix;
}

/* A block joins two of the random places, mostly near ones; some places coincide. */
static block_matrix random_links(int blocks, int block_size, int dim) {
    const int places = 1 + blocks / 3;
    block_matrix matrix = {.block_size = block_size, .block_count = blocks, .centre_count = places};
    jagged ends = {0};
    matrix.centres = calloc((size_t)places, sizeof *matrix.centres);
    CHECK(matrix.centres);
    for (int c = 0; c < places; c++)
        for (int axis = 0; axis < dim; axis++)
            matrix.centres[c].at[axis] = axis == 0 ? c - c % 3 : random_below(9);
    for (int block = 0; block < blocks; block++) {
        const pwg_index first = random_below(places), pair[2] = {first, first + random_below(12)};
        CHECK_OK(
            jagged_add_row(&ends, (index_span){pair, 1 + (first < pair[1] && pair[1] < places)}));
    }
    CHECK_OK(jagged_transpose(&ends, places, &matrix.cliques));
    jagged_free(&ends);
    CHECK_OK(block_matrix_allocate(&matrix));
    return matrix;
}

/* Makes each clique diagonally dominant, and sums them into `full`. */
static void fill(const block_matrix *matrix, dense full) {
    const int size = matrix->block_size;
    for (int c = 0; c < jagged_count(&matrix->cliques); c++) {
        const index_span blocks = jagged_row(&matrix->cliques, c);
        for (int i = 0; i < clique_size(matrix, c); i++)
            for (int j = i; j < clique_size(matrix, c); j++) {
                const double value = i == j ? clique_size(matrix, c) : next_random(&seed);
                clique_row(matrix, c, i)[j] = value;
                if (blocks.at[i / size] == NO_BLOCK || blocks.at[j / size] == NO_BLOCK)
                    continue;
                const int row = blocks.at[i / size] * size + i % size;
                const int column = blocks.at[j / size] * size + j % size;
                dense_row(full, MIN(row, column))[MAX(row, column)] += value;
            }
    }
}

static void solve_with(int threads, precision stored, const block_matrix *matrix,
                       const analysis *plan, double *x) {
    cholesky factor;
    omp_set_num_threads(threads);
    CHECK_OK(cholesky_factor(matrix, plan, stored, NULL, &factor));
    CHECK_OK(cholesky_solve(&factor, x));
    cholesky_free(&factor);
}

static void check_refuses_indefinite(const block_matrix *matrix, const analysis *plan) {
    const int spoiled = matrix->block_count / 2;
    int clique = 0;
    while (index_find(jagged_row(&matrix->cliques, clique), spoiled) < 0)
        clique++;
    const int row = index_find(jagged_row(&matrix->cliques, clique), spoiled) * matrix->block_size;
    cholesky factor;
    clique_row(matrix, clique, row)[row] = -1e6;
    CHECK(cholesky_factor(matrix, plan, DOUBLE_PRECISION, NULL, &factor) == PWG_ERR_SOLVER);
    CHECK(factor.failed_block == spoiled);
    cholesky_free(&factor);
}

/* Returns the most pivots of any front. */
static int check_matrix(block_matrix matrix) {
    const int n = (int)block_matrix_size(&matrix), one = 1;
    const dense full = dense_view(calloc((size_t)n * (size_t)(n + 4), sizeof(double)), n + 4, n);
    CHECK(full.at);
    double *expected = dense_row(full, n), *serial = expected + n, *threaded = serial + n,
           *rough = threaded + n;
    int info = 0, widest = 0;
    analysis plan;
    fill(&matrix, full);
    for (int i = 0; i < n; i++)
        expected[i] = serial[i] = threaded[i] = rough[i] = next_random(&seed);
    dposv_("L", &n, &one, full.at, &n, expected, &n, &info, 1);
    CHECK(info == 0);
    CHECK_OK(analysis_create(&matrix, &plan));
    solve_with(1, DOUBLE_PRECISION, &matrix, &plan, serial);
    solve_with(3, DOUBLE_PRECISION, &matrix, &plan, threaded);
    solve_with(2, SINGLE_PRECISION, &matrix, &plan, rough);
    for (int i = 0; i < n; i++) {
        CHECK_NEAR(serial[i], expected[i], 1e-13);
        CHECK(serial[i] == threaded[i]);
        CHECK_NEAR(rough[i], expected[i], 1e-6);
    }
    check_refuses_indefinite(&matrix, &plan);
    for (pwg_index f = 0; f < plan.front_count; f++)
        widest = MAX(widest, front_pivots(&plan, f));
    analysis_free(&plan);
    block_matrix_free(&matrix);
    free(full.at);
    return widest;
}

static int check_solver(int blocks, int block_size, int others, int reach) {
    return check_matrix(random_pattern(blocks, block_size, others, reach));
}

int main(void) {
    for (int trial = 0; trial < 60; trial++)
        check_matrix(random_links(1 + random_below(200), 1 + random_below(6), 1 + trial % 3));
    check_solver(1, 1, 0, 0);
    check_solver(30, 3, 0, 0);
    for (int trial = 0; trial < 60; trial++)
        check_solver(2 + random_below(120), 1 + random_below(6), 1 + random_below(4),
                     1 + random_below(30));
    check_solver(1500, 2, 3, 20);
    check_solver(2, STRIP / 2, 0, 0);
    CHECK(check_solver(400, 7, 4, 150) > 2 * STRIP);
    return EXIT_SUCCESS;
}
