/* Evaluates each node on a batch of points, with the arithmetic that Lua would do. */
#include "expression/expression.h"

#include <math.h>
#include <string.h>

enum { BATCH = 128 };

static const struct {
    const char *name;
    double (*of_one)(double);
} FUNCTIONS[OP_SELECT + 1] = {
    [OP_SIN] = {"sin", sin},    [OP_COS] = {"cos", cos},       [OP_TAN] = {"tan", tan},
    [OP_ASIN] = {"asin", asin}, [OP_ACOS] = {"acos", acos},    [OP_SINH] = {"sinh", sinh},
    [OP_COSH] = {"cosh", cosh}, [OP_TANH] = {"tanh", tanh},    [OP_EXP] = {"exp", exp},
    [OP_LOG] = {"log", log},    [OP_SQRT] = {"sqrt", sqrt},    [OP_ABS] = {"abs", fabs},
    [OP_CEIL] = {"ceil", ceil}, [OP_FLOOR] = {"floor", floor}, [OP_FMOD] = {"fmod", NULL},
    [OP_ATAN] = {"atan", NULL}, [OP_MIN] = {"min", NULL},      [OP_MAX] = {"max", NULL},
};

const char *operation_name(operation op) {
    return FUNCTIONS[op].name;
}

/* Lua's % takes the sign of the divisor. */
static double floored_modulo(double a, double b) {
    const double rest = fmod(a, b);
    return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

#define EACH(value)                                                                                \
    for (int i = 0; i < count; i++)                                                                \
        result[i] = (value);                                                                       \
    break

void operation_apply(operation op, int count, const double *a, const double *b, const double *c,
                     double *result) {
    switch (op) {
    case OP_NEGATE: EACH(-a[i]);
    case OP_NOT: EACH(a[i] == 0);
    case OP_ADD: EACH(a[i] + b[i]);
    case OP_SUBTRACT: EACH(a[i] - b[i]);
    case OP_MULTIPLY: EACH(a[i] * b[i]);
    case OP_DIVIDE: EACH(a[i] / b[i]);
    case OP_POWER: EACH(b[i] == 2 ? a[i] * a[i] : pow(a[i], b[i]));
    case OP_MODULO: EACH(floored_modulo(a[i], b[i]));
    case OP_FMOD: EACH(fmod(a[i], b[i]));
    case OP_ATAN: EACH(atan2(a[i], b[i]));
    case OP_MIN: EACH(b[i] < a[i] ? b[i] : a[i]);
    case OP_MAX: EACH(a[i] < b[i] ? b[i] : a[i]);
    case OP_LESS: EACH(a[i] < b[i]);
    case OP_LESS_EQUAL: EACH(a[i] <= b[i]);
    case OP_EQUAL: EACH(a[i] == b[i]);
    case OP_AND: EACH(a[i] != 0 && b[i] != 0);
    case OP_OR: EACH(a[i] != 0 || b[i] != 0);
    case OP_SELECT: EACH(a[i] != 0 ? b[i] : c[i]);
    default: EACH(FUNCTIONS[op].of_one(a[i]));
    }
}

static void evaluate_batch(const expression *formula, dense points, dense table) {
    for (node_index n = 0; n < formula->nodes.count; n++) {
        const expression_node *node = &formula->nodes.at[n];
        double *result = dense_row(table, n);
        if (node->op == OP_VARIABLE)
            memcpy(result, dense_row(points, (int)node->value),
                   (size_t)points.cols * sizeof *result);
        else if (node->op != OP_NUMBER)
            operation_apply(node->op, points.cols, dense_row(table, node->operand[0]),
                            dense_row(table, node->operand[1]), dense_row(table, node->operand[2]),
                            result);
    }
}

pwg_status expression_evaluate(const expression *formula, dense points, arena *scratch,
                               double *values) {
    dense table;
    DENSE_NEW(scratch, table, formula->nodes.count, MIN(BATCH, points.cols));
    for (node_index n = 0; n < table.rows; n++)
        for (int i = 0; formula->nodes.at[n].op == OP_NUMBER && i < table.cols; i++)
            dense_row(table, n)[i] = formula->nodes.at[n].value;
    for (int first = 0; first < points.cols; first += BATCH) {
        const int count = MIN(BATCH, points.cols - first);
        evaluate_batch(formula, dense_columns(points, first, count), table);
        memcpy(values + first, dense_row(table, table.rows - 1), (size_t)count * sizeof *values);
    }
    return PWG_OK;
}

int expression_variable_count(const expression *formula) {
    int count = 0;
    for (node_index n = 0; n < formula->nodes.count; n++)
        if (formula->nodes.at[n].op == OP_VARIABLE)
            count = MAX(count, (int)formula->nodes.at[n].value + 1);
    return count;
}
