/* Properties of the sparse solver on random matrices of awkward patterns and scales: it agrees with
 * dense LAPACK on the solution and on definiteness, whatever the numbering and the units. */
#include "check.h"
#include "linalg/cholesky.h"

void dposv_(const char *, const int *, const int *, double *, const int *, double *, const int *,
            int *, size_t);

enum { MOST_BLOCKS = 48, MOST_BLOCK_SIZE = 5, MOST_MEMBERS = 5, TRIALS = 300 };
enum { MOST_UNKNOWNS = MOST_BLOCKS * MOST_BLOCK_SIZE };

typedef enum pattern { SCATTERED, CHAIN, STAR, TREE, ISLANDS, PATTERN_COUNT } pattern;

/* One matrix, and how it is shown to the solver: block b is numbered number[b], and unknown i has
 * the unit scale[i], so that the solver sees S A S. */
typedef struct sample {
    uint64_t seed;
    pattern shape;
    int blocks, block_size;
    double shift; /* on the diagonal of each clique */
    int number[MOST_BLOCKS];
    double scale[MOST_UNKNOWNS];
} sample;

static int random_below(uint64_t *seed, int end) {
    return (int)((next_random(seed) + 1) / 2 * end);
}

static int random_partner(const sample *given, uint64_t *seed, int block) {
    switch (given->shape) {
    case CHAIN: return block - 1;
    case STAR: return 0;
    case TREE: return (block - 1) / 3;
    case ISLANDS: return block - block % 4 + random_below(seed, 4);
    default: return random_below(seed, given->blocks + 3);
    }
}

/* Clique c holds block c and some partners; one that does not exist is left out of the matrix. */
static index_span random_members(const sample *given, uint64_t *seed, int c, pwg_index *members) {
    pwg_index count = 1;
    members[0] = c;
    for (int tries = 1 + random_below(seed, MOST_MEMBERS - 1); tries > 0; tries--) {
        const int partner = random_partner(given, seed, c);
        if (partner < 0 || partner >= given->blocks)
            members[count++] = NO_BLOCK;
        else if (index_find((index_span){members, count}, partner) < 0)
            members[count++] = partner;
    }
    return (index_span){members, count};
}

/* The unknown of row i of a clique, or NO_BLOCK. */
static int unknown_of(index_span blocks, int block_size, int i) {
    const pwg_index block = blocks.at[i / block_size];
    return block == NO_BLOCK ? NO_BLOCK : block * block_size + i % block_size;
}

/* Clique c becomes u u' + v v' + shift I, which is far from diagonally dominant. */
static void fill_clique(const sample *given, uint64_t *seed, const block_matrix *matrix, int c,
                        index_span members, dense full) {
    double u[MOST_MEMBERS * MOST_BLOCK_SIZE] = {0}, v[MOST_MEMBERS * MOST_BLOCK_SIZE] = {0};
    for (int i = 0; i < clique_size(matrix, c); i++)
        u[i] = next_random(seed), v[i] = next_random(seed);
    for (int i = 0; i < clique_size(matrix, c); i++)
        for (int j = i; j < clique_size(matrix, c); j++) {
            const int row = unknown_of(members, given->block_size, i);
            const int column = unknown_of(members, given->block_size, j);
            const double value = u[i] * u[j] + v[i] * v[j] + (i == j ? given->shift : 0);
            clique_row(matrix, c, i)[j] = 1e30; /* what is left out must not count */
            if (row == NO_BLOCK || column == NO_BLOCK)
                continue;
            clique_row(matrix, c, i)[j] = given->scale[row] * value * given->scale[column];
            dense_row(full, MIN(row, column))[MAX(row, column)] += value;
        }
}

/* The matrix as the solver sees it. `full` gets the upper triangle of A itself. */
static block_matrix build(const sample *given, dense full) {
    block_matrix matrix = {.block_size = given->block_size, .block_count = given->blocks};
    pwg_index members[MOST_BLOCKS][MOST_MEMBERS] = {{0}}, renumbered[MOST_MEMBERS];
    uint64_t seed = given->seed;
    for (int c = 0; c < given->blocks; c++) {
        const index_span own = random_members(given, &seed, c, members[c]);
        for (int i = 0; i < own.count; i++)
            renumbered[i] = own.at[i] == NO_BLOCK ? NO_BLOCK : given->number[own.at[i]];
        CHECK_OK(jagged_add_row(&matrix.cliques, (index_span){renumbered, own.count}));
    }
    CHECK_OK(block_matrix_allocate(&matrix));
    for (int c = 0; c < given->blocks; c++) {
        const index_span own = {members[c], jagged_row(&matrix.cliques, c).count};
        fill_clique(given, &seed, &matrix, c, own, full);
    }
    return matrix;
}

/* x <- A^-1 x. False if the matrix is refused as not positive definite. */
static bool solve_sparse(const block_matrix *matrix, double *x) {
    analysis plan;
    cholesky factor;
    CHECK_OK(analysis_create(matrix, &plan));
    const pwg_status status = cholesky_factor(matrix, &plan, DOUBLE_PRECISION, NULL, &factor);
    if (status == PWG_OK)
        CHECK_OK(cholesky_solve(&factor, x));
    else
        CHECK(status == PWG_ERR_SOLVER && factor.failed_block >= 0 &&
              factor.failed_block < matrix->block_count);
    cholesky_free(&factor);
    analysis_free(&plan);
    return status == PWG_OK;
}

static int place_of(const sample *given, int i) {
    return given->number[i / given->block_size] * given->block_size + i % given->block_size;
}

/* Returns whether the matrix is positive definite. */
static bool check_against_lapack(const sample *given) {
    const int n = given->blocks * given->block_size, one = 1;
    const dense full = dense_view(calloc((size_t)n * (size_t)n, sizeof(double)), n, n);
    CHECK(full.at);
    block_matrix matrix = build(given, full);
    double expected[MOST_UNKNOWNS] = {0}, found[MOST_UNKNOWNS] = {0}, largest = 0;
    int info = 0;
    for (int i = 0; i < n; i++) {
        expected[i] = cos(i);
        found[place_of(given, i)] = given->scale[i] * expected[i];
    }
    dposv_("L", &n, &one, full.at, &n, expected, &n, &info, 1);
    CHECK_THAT(solve_sparse(&matrix, found) == (info == 0), "seed %d: LAPACK's verdict is %d",
               (int)given->seed, info);
    for (int i = 0; i < n; i++)
        largest = fmax(largest, fabs(expected[i]));
    /* With a negative shift, nothing bounds the condition number. */
    for (int i = 0; i < n && given->shift > 0; i++)
        CHECK_NEAR(given->scale[i] * found[place_of(given, i)], expected[i],
                   1e-14 / given->shift * largest);
    block_matrix_free(&matrix);
    free(full.at);
    return info == 0;
}

static sample random_sample(int trial) {
    uint64_t seed = (uint64_t)trial * 0x9E3779B97F4A7C15U;
    sample made = {.seed = (uint64_t)trial, .shape = (pattern)(trial % PATTERN_COUNT)};
    made.blocks = 1 + random_below(&seed, MOST_BLOCKS);
    made.block_size = 1 + random_below(&seed, MOST_BLOCK_SIZE);
    made.shift = (trial % 3 == 0 ? -1 : 1) * pow(10, -1 - random_below(&seed, 4));
    for (int b = 0; b < MOST_BLOCKS; b++)
        made.number[b] = b;
    for (int i = 0; i < MOST_UNKNOWNS; i++)
        made.scale[i] = 1;
    return made;
}

static void renumber_and_rescale(sample *given, uint64_t *seed) {
    for (int b = given->blocks - 1; b > 0; b--) {
        const int other = random_below(seed, b + 1), kept = given->number[b];
        given->number[b] = given->number[other];
        given->number[other] = kept;
    }
    for (int i = 0; i < MOST_UNKNOWNS; i++)
        given->scale[i] = pow(10, 40 * next_random(seed));
}

int main(void) {
    uint64_t seed = 11;
    int refused = 0, definite_despite_shift = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        sample given = random_sample(trial);
        const bool is_definite = check_against_lapack(&given);
        renumber_and_rescale(&given, &seed);
        check_against_lapack(&given);
        CHECK(is_definite || given.shift < 0);
        refused += !is_definite;
        definite_despite_shift += is_definite && given.shift < 0;
    }
    CHECK(refused > TRIALS / 10 && definite_despite_shift > TRIALS / 50);
    return EXIT_SUCCESS;
}
