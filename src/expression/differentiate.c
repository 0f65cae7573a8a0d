/* The chain rule, node by node. Terms that are zero are left out, and not just for brevity: the
 * other factor may be infinite. */
#include "expression/builder.h"

/* A node's number in the new graph, and its derivative's. */
typedef struct dual {
    node_index value, slope;
} dual;

static node_index negative(builder *g, node_index a) {
    return a == NODE_ZERO ? a : builder_unary(g, OP_NEGATE, a);
}

static node_index plus(builder *g, node_index a, node_index b) {
    return a == NODE_ZERO ? b : b == NODE_ZERO ? a : builder_binary(g, OP_ADD, a, b);
}

static node_index minus(builder *g, node_index a, node_index b) {
    return a == NODE_ZERO   ? negative(g, b)
           : b == NODE_ZERO ? a
                            : builder_binary(g, OP_SUBTRACT, a, b);
}

static node_index times(builder *g, node_index a, node_index b) {
    if (a == NODE_ZERO || b == NODE_ZERO)
        return NODE_ZERO;
    return a == NODE_ONE ? b : b == NODE_ONE ? a : builder_binary(g, OP_MULTIPLY, a, b);
}

static node_index over(builder *g, node_index a, node_index b) {
    return a == NODE_ZERO || b == NODE_ONE ? a : builder_binary(g, OP_DIVIDE, a, b);
}

static node_index power(builder *g, node_index a, node_index b) {
    return b == NODE_ZERO ? NODE_ONE : b == NODE_ONE ? a : builder_binary(g, OP_POWER, a, b);
}

static node_index square(builder *g, node_index a) {
    return power(g, a, builder_number(g, 2));
}

static node_index where_less(builder *g, node_index a, node_index b, node_index yes,
                             node_index no) {
    return builder_select(g, builder_binary(g, OP_LESS, a, b), yes, no);
}

/* The derivative of f = op(a) */
static node_index unary_slope(builder *g, operation op, node_index f, dual a) {
    const node_index x = a.value, dx = a.slope;
    switch (op) {
    case OP_NEGATE: return negative(g, dx);
    case OP_SIN: return times(g, dx, builder_unary(g, OP_COS, x));
    case OP_COS: return times(g, negative(g, dx), builder_unary(g, OP_SIN, x));
    case OP_TAN: return times(g, dx, plus(g, NODE_ONE, square(g, f)));
    case OP_ASIN:
    case OP_ACOS:
        return over(g, op == OP_ASIN ? dx : negative(g, dx),
                    builder_unary(g, OP_SQRT, minus(g, NODE_ONE, square(g, x))));
    case OP_SINH: return times(g, dx, builder_unary(g, OP_COSH, x));
    case OP_COSH: return times(g, dx, builder_unary(g, OP_SINH, x));
    case OP_TANH: return times(g, dx, minus(g, NODE_ONE, square(g, f)));
    case OP_EXP: return times(g, dx, f);
    case OP_LOG: return over(g, dx, x);
    case OP_SQRT: return over(g, dx, times(g, builder_number(g, 2), f));
    case OP_ABS: return where_less(g, x, NODE_ZERO, negative(g, dx), dx);
    default: return NODE_ZERO; /* steps and truth values */
    }
}

/* The derivative of f = op(a, b) */
static node_index binary_slope(builder *g, operation op, node_index f, dual a, dual b) {
    const node_index x = a.value, y = b.value, dx = a.slope, dy = b.slope;
    switch (op) {
    case OP_ADD: return plus(g, dx, dy);
    case OP_SUBTRACT: return minus(g, dx, dy);
    case OP_MULTIPLY: return plus(g, times(g, dx, y), times(g, x, dy));
    case OP_DIVIDE: return over(g, minus(g, dx, times(g, f, dy)), y);
    case OP_POWER:
        return plus(g, times(g, times(g, y, dx), power(g, x, minus(g, y, NODE_ONE))),
                    times(g, times(g, dy, builder_unary(g, OP_LOG, x)), f));
    case OP_MODULO:
    case OP_FMOD: return minus(g, dx, times(g, dy, over(g, minus(g, x, f), y)));
    case OP_ATAN:
        return over(g, minus(g, times(g, y, dx), times(g, x, dy)),
                    plus(g, square(g, x), square(g, y)));
    case OP_LOG_BASE:
        return over(g, minus(g, over(g, dx, x), times(g, f, over(g, dy, y))),
                    builder_unary(g, OP_LOG, y));
    case OP_MIN: return where_less(g, y, x, dy, dx);
    case OP_MAX: return where_less(g, x, y, dy, dx);
    default: return NODE_ZERO; /* steps and truth values */
    }
}

static dual differentiate_node(builder *g, expression_node node, const dual *done, int axis) {
    dual operands[3] = {{0}};
    for (int i = 0; i < operation_arity(node.op); i++) {
        operands[i] = done[node.operand[i]];
        node.operand[i] = operands[i].value;
    }
    const node_index f = builder_node(g, node);
    switch (operation_arity(node.op)) {
    case 0: return (dual){f, node.op == OP_VARIABLE && node.value == axis ? NODE_ONE : NODE_ZERO};
    case 1: return (dual){f, unary_slope(g, node.op, f, operands[0])};
    case 2: return (dual){f, binary_slope(g, node.op, f, operands[0], operands[1])};
    default:
        return (dual){f,
                      builder_select(g, operands[0].value, operands[1].slope, operands[2].slope)};
    }
}

pwg_status expression_differentiate(const expression *formula, int axis, expression *derivative) {
    builder build;
    dual *done = NULL;
    PWG_NEW(done, formula->nodes.count);
    pwg_status status = builder_start(&build);
    if (status == PWG_OK) {
        for (node_index n = 0; n < formula->nodes.count; n++)
            done[n] = differentiate_node(&build, formula->nodes.at[n], done, axis);
        status = builder_finish(&build, done[formula->nodes.count - 1].slope, derivative);
    }
    free(done);
    return status;
}
