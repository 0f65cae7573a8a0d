/* The dense kernel on every instruction set that this processor has, and the quadrature rules. */
#include "check.h"
#include "element/quadrature.h"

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
        kernel_multiply_with((instruction_set)instructions, &work);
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
