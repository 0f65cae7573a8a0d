#include "expression/builder.h"
#include "expression/arithmetic.h"

#include <string.h>

enum { MAX_NODES = 20000 };

static uint64_t bits_of(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static bool same_node(const expression_node *a, const expression_node *b) {
    return a->op == b->op && bits_of(a->value) == bits_of(b->value) &&
           a->may_be_integer == b->may_be_integer && a->integer == b->integer &&
           memcmp(a->operand, b->operand, sizeof a->operand) == 0;
}

static pwg_status find_or_add(builder *build, expression_node node, node_index *found) {
    uint64_t hash = bits_of(node.value) + node.op;
    for (int i = 0; i < 3; i++)
        hash = (hash + (uint64_t)node.operand[i]) * 0x9E3779B97F4A7C15U;
    LIST_RESERVE(build->graph.nodes, build->graph.nodes.count + 1);
    node_index *bucket = &build->buckets[(hash >> 48) % BUILDER_BUCKETS];
    for (*found = *bucket - 1; *found >= 0; *found = build->graph.nodes.at[*found].next_in_bucket)
        if (same_node(&build->graph.nodes.at[*found], &node))
            return PWG_OK;
    PWG_CHECK(build->graph.nodes.count < MAX_NODES, PWG_ERR_FORMAT,
              "a formula is limited to %d operations", MAX_NODES);
    node.next_in_bucket = *bucket - 1;
    build->graph.nodes.at[build->graph.nodes.count++] = node;
    *bucket = build->graph.nodes.count;
    *found = *bucket - 1;
    return PWG_OK;
}

/* What Lua would raise an error for is left, as it may be in a branch that is never taken. */
static expression_node fold(const builder *build, expression_node node) {
    scalar values[3] = {{0}};
    for (int i = 0; i < operation_arity(node.op); i++) {
        const expression_node *operand = &build->graph.nodes.at[node.operand[i]];
        if (operand->op != OP_NUMBER)
            return node;
        values[i] = scalar_of_node(operand);
    }
    const scalar result = scalar_apply(node.op, values[0], values[1], values[2]);
    if (result.type == SCALAR_ERROR)
        return node;
    return (expression_node){.op = OP_NUMBER,
                             .may_be_integer = result.type == SCALAR_INTEGER,
                             .value = result.value,
                             .integer = result.integer};
}

static bool may_give_integer(const builder *build, expression_node node) {
    bool any = false, all = true;
    for (int i = 0; i < operation_arity(node.op); i++) {
        any |= build->graph.nodes.at[node.operand[i]].may_be_integer;
        all &= build->graph.nodes.at[node.operand[i]].may_be_integer;
    }
    return node.op == OP_FLOOR || node.op == OP_CEIL || (operation_chooses(node.op) && any) ||
           (operation_keeps_integers(node.op) && all);
}

/* An integer constant becomes a float wherever that changes nothing, so most formulas have none. */
static node_index as_float(builder *build, node_index n) {
    if (build->status != PWG_OK)
        return NODE_ZERO;
    const expression_node *node = &build->graph.nodes.at[n];
    const bool converts = node->op == OP_NUMBER && node->may_be_integer;
    return converts && fabs(node->value) < EXACT_INTEGER_LIMIT ? builder_number(build, node->value)
                                                               : n;
}

node_index builder_node(builder *build, expression_node node) {
    node_index found = NODE_ZERO;
    if (build->status == PWG_OK && operation_arity(node.op) > 0) {
        node.may_be_integer = may_give_integer(build, node);
        node = fold(build, node);
        for (int i = 0; !node.may_be_integer && i < operation_arity(node.op); i++)
            node.operand[i] = as_float(build, node.operand[i]);
    }
    if (build->status == PWG_OK)
        build->status = find_or_add(build, node, &found);
    return build->status == PWG_OK ? found : NODE_ZERO;
}

node_index builder_select(builder *build, node_index condition, node_index a, node_index b) {
    if (condition == NODE_ONE || condition == NODE_ZERO || a == b)
        return condition == NODE_ONE ? a : b;
    return builder_node(build, (expression_node){.op = OP_SELECT, .operand = {condition, a, b}});
}

pwg_status builder_start(builder *build) {
    *build = (builder){0};
    builder_number(build, 0);
    builder_number(build, 1);
    const pwg_status status = build->status;
    if (status != PWG_OK)
        expression_free(&build->graph);
    return status;
}

/* The hash chains are done with, so next_in_bucket first marks a node as needed, then holds its
 * new number. */
static void drop_unused(expression *graph, node_index result) {
    expression_node *nodes = graph->nodes.at;
    for (node_index i = 0; i <= result; i++)
        nodes[i].next_in_bucket = i == result;
    for (node_index i = result; i >= 0; i--)
        for (int j = 0; nodes[i].next_in_bucket && j < operation_arity(nodes[i].op); j++)
            nodes[nodes[i].operand[j]].next_in_bucket = 1;
    graph->nodes.count = 0;
    for (node_index i = 0; i <= result; i++) {
        nodes[i].next_in_bucket = nodes[i].next_in_bucket ? graph->nodes.count++ : -1;
        for (int j = 0; j < operation_arity(nodes[i].op); j++)
            nodes[i].operand[j] = nodes[nodes[i].operand[j]].next_in_bucket;
    }
    for (node_index i = 0; i <= result; i++)
        if (nodes[i].next_in_bucket >= 0)
            nodes[nodes[i].next_in_bucket] = nodes[i];
}

pwg_status builder_finish(builder *build, node_index result, expression *formula) {
    result = as_float(build, result);
    if (build->status != PWG_OK) {
        expression_free(&build->graph);
        return build->status;
    }
    drop_unused(&build->graph, result);
    *formula = build->graph;
    return PWG_OK;
}

static node_index copy_at_time(builder *build, expression_node node, const node_index *copies,
                               double time) {
    for (int i = 0; i < operation_arity(node.op); i++)
        node.operand[i] = copies[node.operand[i]];
    if (node.op == OP_VARIABLE && node.value == TIME_AXIS)
        return builder_number(build, time);
    return node.op == OP_SELECT
               ? builder_select(build, node.operand[0], node.operand[1], node.operand[2])
               : builder_node(build, node);
}

pwg_status expression_at_time(const expression *formula, double time, expression *frozen) {
    builder build;
    node_index *copies = NULL;
    PWG_NEW(copies, formula->nodes.count);
    pwg_status status = builder_start(&build);
    if (status == PWG_OK) {
        for (node_index n = 0; n < formula->nodes.count; n++)
            copies[n] = copy_at_time(&build, formula->nodes.at[n], copies, time);
        status = builder_finish(&build, copies[formula->nodes.count - 1], frozen);
    }
    free(copies);
    return status;
}

void expression_free(expression *formula) {
    free(formula->nodes.at);
    *formula = (expression){0};
}
