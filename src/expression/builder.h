/* Makes the nodes of an expression. After a failure it hands out node 0, so that formulas can be
 * nested freely and checked once, at the end. */
#ifndef PWG_EXPRESSION_BUILDER_H
#define PWG_EXPRESSION_BUILDER_H

#include "expression/expression.h"

enum { NODE_ZERO, NODE_ONE, BUILDER_BUCKETS = 1024 };

typedef struct builder {
    expression graph;
    pwg_status status;
    node_index buckets[BUILDER_BUCKETS]; /* node + 1, or 0 */
} builder;

pwg_status builder_start(builder *build);

/* Keeps the nodes that `result` needs, and frees the builder. */
pwg_status builder_finish(builder *build, node_index result, expression *formula);

/* An operation on numbers alone becomes its value. Operands that it does not take are NODE_ZERO. */
node_index builder_node(builder *build, expression_node node);

static inline node_index builder_number(builder *build, double value) {
    return builder_node(build, (expression_node){.op = OP_NUMBER, .value = value});
}

static inline node_index builder_integer(builder *build, int64_t value) {
    return builder_node(build, (expression_node){.op = OP_NUMBER,
                                                 .may_be_integer = true,
                                                 .value = (double)value,
                                                 .integer = value});
}

static inline node_index builder_unary(builder *build, operation op, node_index a) {
    return builder_node(build, (expression_node){.op = op, .operand = {a}});
}

static inline node_index builder_binary(builder *build, operation op, node_index a, node_index b) {
    return builder_node(build, (expression_node){.op = op, .operand = {a, b}});
}

node_index builder_select(builder *build, node_index condition, node_index a, node_index b);

#endif
