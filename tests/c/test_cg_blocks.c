/* The products of the single-precision sweeps, against plain loops, at every size of block. Small
 * whole numbers make both exact. Only large systems reach them through a solve. */
typedef float real;
#define REAL_IS_FLOAT
#include "check.h"
#include "linalg/cg_blocks.h"

enum { LARGEST = BAND + 3, BLOCKS = 2, PLACES = 3, LENGTH_OF_X = PLACES * LARGEST };

static const pwg_index COLUMNS[BLOCKS] = {2, 0};
static real blocks[BLOCKS * LARGEST * LARGEST + LANES], x[LENGTH_OF_X];

static void check_same(const real *found, const real *expected, int size, const char *what) {
    for (int i = 0; i < LENGTH_OF_X; i++)
        CHECK_THAT(found[i] == expected[i], "%s, size %d, entry %d", what, size, i);
}

static void check_blocks(int size) {
    const block_row row = {blocks, {COLUMNS, BLOCKS}};
    real gathered[2][LENGTH_OF_X] = {{0}}, scattered[2][LENGTH_OF_X] = {{0}};
    gather(size, row, x, x + size, gathered[0]);
    scatter(size, row, x, scattered[0]);
    memcpy(gathered[1], x + size, (size_t)size * sizeof(real));
    for (int e = 0; e < BLOCKS; e++)
        for (int b = 0; b < size; b++)
            for (int a = 0; a < size; a++) {
                const real entry = blocks[(e * size + b) * size + a];
                gathered[1][a] -= entry * x[COLUMNS[e] * size + b];
                scattered[1][COLUMNS[e] * size + b] -= entry * x[a];
            }
    check_same(gathered[0], gathered[1], size, "gather");
    check_same(scattered[0], scattered[1], size, "scatter");
}

static void check_columns(int size) {
    const double factors[PLACES] = {3, 5, -2};
    real products[2][LENGTH_OF_X] = {{0}}, sums[2][LENGTH_OF_X] = {{0}};
    multiply_transposed(size, BLOCKS, blocks, x, products[0]);
    add_columns(size, (index_span){COLUMNS, BLOCKS}, blocks, factors, sums[0]);
    for (int e = 0; e < BLOCKS; e++)
        for (int a = 0; a < size; a++) {
            products[1][e] += blocks[e * size + a] * x[a];
            sums[1][a] += blocks[e * size + a] * (real)factors[COLUMNS[e]];
        }
    check_same(products[0], products[1], size, "multiply_transposed");
    check_same(sums[0], sums[1], size, "add_columns");
}

int main(void) {
    for (int i = 0; i < LENGTH(blocks); i++)
        blocks[i] = (real)(i * i % 37 - 18);
    for (int i = 0; i < LENGTH(x); i++)
        x[i] = (real)(i * 7 % 29 - 14);
    for (int size = 1; size <= LARGEST; size++) {
        check_blocks(size);
        check_columns(size);
    }
    return EXIT_SUCCESS;
}
