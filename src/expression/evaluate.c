/* Evaluates each node on a batch of points, all in floats. The rare points at which Lua's integers
 * could give something else are then done again, one by one. */
#include "expression/arithmetic.h"

#include <string.h>

enum { BATCH = 128, LANES = 4, STACK_ROOM = 2048 };

/* A node's values in a batch. A number has one group of lanes, which its mask of 0 repeats. */
typedef struct row {
    double *at;
    int mask;
} row;

static inline row row_of(const expression *formula, dense table, node_index n) {
    return (row){dense_row(table, n), formula->nodes.at[n].op == OP_NUMBER ? 0 : ~0};
}

static inline void fill_group(double value, double *group) {
    for (int lane = 0; lane < LANES; lane++)
        group[lane] = value;
}

static inline void clear_padding(int count, double *values) {
    fill_group(0, values + ((count - 1) & -LANES));
}

/* Cheap operations run on whole groups of lanes, into the padding. */
__attribute__((always_inline)) static inline void
apply_to_groups(operation op, int count, row a, row b, row c, double *restrict result) {
    for (int first = 0; first < count; first += LANES) {
        const double *x = a.at + (first & a.mask), *y = b.at + (first & b.mask);
        const double *z = c.at + (first & c.mask);
#pragma omp simd
        for (int lane = 0; lane < LANES; lane++)
            result[first + lane] = float_apply(op, x[lane], y[lane], z[lane]);
    }
}

__attribute__((always_inline)) static inline void apply_to_points(operation op, int count, row a,
                                                                  row b, double *result) {
    clear_padding(count, result);
    for (int i = 0; i < count; i++)
        result[i] = float_apply(op, a.at[i & a.mask], b.at[i & b.mask], 0);
}

#define BY_GROUPS(op)                                                                              \
    case op:                                                                                       \
        apply_to_groups(op, count, a, b, c, result);                                               \
        break
#define BY_POINTS(op)                                                                              \
    case op: apply_to_points(op, count, a, b, result); break

__attribute__((always_inline)) static inline void
apply(const expression *formula, const expression_node *node, dense table, double *result) {
    const int count = table.cols;
    const row a = row_of(formula, table, node->operand[0]);
    const row c = row_of(formula, table, node->operand[2]);
    row b = row_of(formula, table, node->operand[1]);
    const bool is_square = node->op == OP_POWER && b.mask == 0 && b.at[0] == 2;
    b = is_square ? a : b;
    switch (is_square ? OP_MULTIPLY : node->op) {
        BY_GROUPS(OP_NEGATE);
        BY_GROUPS(OP_NOT);
        BY_GROUPS(OP_SQRT);
        BY_GROUPS(OP_ABS);
        BY_GROUPS(OP_ADD);
        BY_GROUPS(OP_SUBTRACT);
        BY_GROUPS(OP_MULTIPLY);
        BY_GROUPS(OP_DIVIDE);
        BY_GROUPS(OP_MIN);
        BY_GROUPS(OP_MAX);
        BY_GROUPS(OP_LESS);
        BY_GROUPS(OP_LESS_EQUAL);
        BY_GROUPS(OP_EQUAL);
        BY_GROUPS(OP_AND);
        BY_GROUPS(OP_OR);
        BY_GROUPS(OP_SELECT);
        BY_POINTS(OP_SIN);
        BY_POINTS(OP_COS);
        BY_POINTS(OP_EXP);
        BY_POINTS(OP_POWER);
    default: apply_to_points(node->op, count, a, b, result);
    }
}

static bool needs_watching(const expression_node *node) {
    return node->may_be_integer && !operation_chooses(node->op) &&
           (node->op != OP_NUMBER || fabs(node->value) >= EXACT_INTEGER_LIMIT);
}

/* An integer has no negative zero, and other rules for large values and for division by zero. */
static bool mark_doubtful(row values, int count, bool *is_doubtful) {
    bool found = false;
    for (int i = 0; i < count; i++) {
        const double value = values.at[i & values.mask];
        if (!(fabs(value) < EXACT_INTEGER_LIMIT) || (value == 0 && signbit(value)))
            found = is_doubtful[i] = true;
    }
    return found;
}

/* Says whether any point is doubtful. */
VECTORIZED static bool evaluate_batch(const expression *formula, dense points, dense table,
                                      bool *is_doubtful) {
    bool found = false;
    for (node_index n = 0; n < formula->nodes.count; n++) {
        const expression_node *node = &formula->nodes.at[n];
        double *result = dense_row(table, n);
        if (node->op == OP_NUMBER) {
            fill_group(node->value, result);
        } else if (node->op == OP_VARIABLE) {
            clear_padding(table.cols, result);
            memcpy(result, dense_row(points, (int)node->value),
                   (size_t)table.cols * sizeof *result);
        } else {
            apply(formula, node, table, result);
        }
        if (needs_watching(node))
            found |= mark_doubtful(row_of(formula, table, n), table.cols, is_doubtful);
    }
    return found;
}

static double evaluate_point(const expression *formula, dense points, int i, scalar *values) {
    for (node_index n = 0; n < formula->nodes.count; n++) {
        const expression_node *node = &formula->nodes.at[n];
        if (node->op == OP_VARIABLE)
            values[n] = (scalar){.value = dense_row(points, (int)node->value)[i]};
        else if (node->op == OP_NUMBER)
            values[n] = scalar_of_node(node);
        else
            values[n] = scalar_apply(node->op, values[node->operand[0]], values[node->operand[1]],
                                     values[node->operand[2]]);
    }
    return values[formula->nodes.count - 1].value;
}

pwg_status expression_evaluate(const expression *formula, dense points, arena *scratch,
                               double *values) {
    _Alignas(LANES * sizeof(double)) double room[STACK_ROOM];
    dense table =
        dense_view(room, formula->nodes.count, (MIN(BATCH, points.cols) + LANES - 1) & -LANES);
    scalar *scalars = NULL;
    if (table.rows * table.cols > STACK_ROOM)
        ARENA_NEW(scratch, table.at, table.rows * table.stride);
    const row result = row_of(formula, table, table.rows - 1);
    for (int first = 0; first < points.cols; first += BATCH) {
        table.cols = MIN(BATCH, points.cols - first);
        const dense batch = dense_columns(points, first, table.cols);
        bool is_doubtful[BATCH] = {false};
        const bool has_doubts = evaluate_batch(formula, batch, table, is_doubtful);
        if (has_doubts && !scalars)
            ARENA_NEW(scratch, scalars, table.rows);
        if (result.mask)
            memcpy(values + first, result.at, (size_t)batch.cols * sizeof *values);
        for (int i = 0; (has_doubts || !result.mask) && i < batch.cols; i++)
            values[first + i] = is_doubtful[i] ? evaluate_point(formula, batch, i, scalars)
                                               : result.at[i & result.mask];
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
