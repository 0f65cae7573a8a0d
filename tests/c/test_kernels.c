/* The dense kernels on every instruction set that this processor has, and the quadrature rules. */
#include "check.h"
#include "element/quadrature.h"

#include <string.h>

enum { ROOM = 128 * 128 };

static void check_product(int instructions, int m, int n, int k, bool transposed) {
    static double a[ROOM], b[ROOM], c[ROOM], before[ROOM];
    const int stride = n + 2;
    uint64_t seed = (uint64_t)m * (uint64_t)n;
    for (int i = 0; i < (MAX(m, k) + 1) * MAX(stride, k); i++) {
        a[i] = next_random(&seed);
        b[i] = next_random(&seed);
        c[i] = before[i] = next_random(&seed);
    }
    const product work = {
        m, n, k, -0.5, 2, a, b, c, transposed ? 1 : k, transposed ? m : 1, stride, stride};
    if (instructions < 0)
        kernel_multiply(&work);
    else
        kernel_set_for((instruction_set)instructions)->multiply(&work, false);
    for (int i = 0; i <= m; i++)
        for (int j = 0; j < stride; j++) {
            const bool inside = i < m && j < n;
            double sum = 0;
            for (int l = 0; inside && l < k; l++)
                sum += a[i * work.a_row_stride + l * work.a_column_stride] * b[l * stride + j];
            CHECK_NEAR(c[i * stride + j], (inside ? 2 : 1) * before[i * stride + j] - sum / 2,
                       1e-13);
        }
}

static dense random_matrix(double *room, int rows, int cols, uint64_t *seed) {
    const dense made = {rows, cols, cols + 1, room};
    for (int i = 0; i < (rows + 1) * (cols + 1); i++)
        room[i] = next_random(seed);
    return made;
}

/* Entry (i, j) of U'X, or of U X, for the upper triangle U of `u`. */
static double triangle_times(dense u, bool transposed, dense x, int i, int j) {
    double sum = 0;
    for (int l = transposed ? 0 : i; l < (transposed ? i + 1 : u.rows); l++)
        sum += (transposed ? dense_row(u, l)[i] : dense_row(u, i)[l]) * dense_row(x, l)[j];
    return sum;
}

static void check_solves(dense u, int cols, uint64_t *seed) {
    static double room[2][ROOM];
    for (int transposed = 0; transposed < 2; transposed++) {
        const dense x = random_matrix(room[0], u.rows, cols, seed);
        const dense b = {x.rows, x.cols, x.stride, memcpy(room[1], room[0], sizeof room[0] / 8)};
        (transposed ? dense_solve_lower : dense_solve_upper)(u, x);
        for (int i = 0; i <= x.rows; i++)
            for (int j = 0; j <= cols; j++)
                CHECK_NEAR(i < x.rows && j < cols ? triangle_times(u, transposed, x, i, j)
                                                  : dense_row(x, i)[j],
                           dense_row(b, i)[j], 1e-13);
    }
}

static void check_vector_solves(dense u, uint64_t *seed) {
    double given[128], y[128];
    for (int j = 0; j <= u.cols; j++)
        given[j] = y[j] = next_random(seed);
    dense_forward(u, y);
    for (int j = 0; j <= u.cols; j++) {
        double sum = j < u.rows ? 0 : y[j];
        for (int l = 0; j < u.cols && l < MIN(j + 1, u.rows); l++)
            sum += dense_row(u, l)[j] * y[l];
        CHECK_NEAR(sum, given[j], 1e-13);
        given[j] = y[j];
    }
    dense_backward(u, y);
    for (int i = 0; i <= u.cols; i++)
        CHECK_NEAR(i < u.rows ? vector_dot(u.cols - i, dense_row(u, i) + i, y + i) : y[i], given[i],
                   1e-13);
}

/* A wide Cholesky factorization, the solves with it, and the symmetric product that undoes it. */
static void check_triangles(int rows, int cols) {
    static double room[2][ROOM];
    uint64_t seed = (uint64_t)rows * 100 + (uint64_t)cols;
    const dense u = random_matrix(room[0], rows, cols, &seed);
    for (int i = 0; i < rows; i++)
        dense_row(u, i)[i] = rows + 1;
    const dense a = {rows, cols, u.stride, memcpy(room[1], room[0], sizeof room[0] / 8)};
    CHECK(dense_cholesky(u) == 0);
    check_solves(u, cols - rows + 1, &seed);
    check_vector_solves(u, &seed);
    for (int i = 0; i < rows; i++)
        memset(dense_row(u, i), 0, (size_t)i * sizeof(double));
    dense_add_symmetric(-1, u, u, a);
    for (int i = 0; i <= rows; i++)
        for (int j = i; j <= cols; j++)
            CHECK_NEAR(dense_row(a, i)[j], i < rows && j < cols ? 0 : dense_row(u, i)[j], 1e-13);
    dense_row(u, rows - 1)[rows - 1] = -1;
    CHECK(dense_cholesky(dense_rows(u, rows - 1, 1)) == 1);
}

/* The mean of x^a y^b z^c on the simplex is d! a! b! c! / (d + a + b + c)!. */
static void check_rule(int dim, int degree, arena *scratch) {
    quadrature rule;
    CHECK_OK(quadrature_create(dim, degree, MIN(degree / 2, 5), scratch, &rule));
    for (int first = 0; first <= degree; first += 1 + degree / 5) {
        const int powers[3] = {first, (degree - first) / 2, (degree - first + 1) / 2};
        double sum = 0, exact = tgamma(dim + 1), total = dim;
        for (int axis = 0; axis < MIN(dim, 3); axis++) {
            exact *= tgamma(powers[axis] + 1);
            total += powers[axis];
        }
        for (int q = 0; q < rule.count; q++) {
            double term = rule.weights[q];
            CHECK(term > 0);
            for (int axis = 0; axis < MIN(dim, 3); axis++)
                term *= pow(dense_row(rule.points, axis)[q], powers[axis]);
            sum += term;
        }
        CHECK_NEAR(sum * tgamma(total + 1) / exact, 1, 1e-12);
    }
    dense gram =
        dense_view(arena_take(scratch, ROOM, sizeof(double)), rule.values.rows, rule.values.rows);
    quadrature_project(&rule, rule.values, gram);
    for (int i = 0; i < gram.rows * gram.rows; i++)
        CHECK_NEAR(gram.at[i], i % (gram.rows + 1) == 0, 1e-12);
}

int main(void) {
    for (int instructions = PORTABLE; instructions <= (int)kernel_best_instructions();
         instructions++)
        for (int m = 1; m <= 9; m++)
            for (int n = 1; n <= 50; n++)
                check_product(instructions, m, n, (m + n) % 7, n % 2);
    for (int instructions = PORTABLE; instructions <= (int)kernel_best_instructions();
         instructions++) {
        kernels = kernel_set_for((instruction_set)instructions);
        for (int rows = 1; rows <= 27; rows++)
            for (int cols = rows; cols <= rows + 27; cols++)
                check_triangles(rows, cols);
    }
    check_product(-1, 110, 100, 120, false);
    check_product(-1, 100, 30, 99, true);
    for (int dim = 1; dim <= 3; dim++)
        for (int degree = 0; degree <= MAX_QUADRATURE_DEGREE; degree += 1 + 4 * (dim == 3)) {
            arena scratch = {0};
            check_rule(dim, degree, &scratch);
            arena_free(&scratch);
        }
    return EXIT_SUCCESS;
}
