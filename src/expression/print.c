/* Writes a formula as Lua, with the brackets that precedence calls for. */
#include "base/c_locale.h"
#include "expression/arithmetic.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* Text repeats the nodes that the graph shares, so it can be far longer. */
enum { MAX_TEXT = 1 << 22, MAX_DEPTH = 2000, UNARY = 12, ATOM = 20 };

typedef struct printer {
    const expression_node *nodes;
    LIST(char) text;
    int depth;
} printer;

/* The precedence of the whole, and the least that each operand may have without brackets. */
static const struct layout {
    const char *before[3];
    int own;
    int least[3];
} LAYOUTS[OP_SELECT + 1] = {
    [OP_NEGATE] = {{"-"}, UNARY, {UNARY + 1}},
    [OP_NOT] = {{"not "}, UNARY, {UNARY}},
    [OP_ADD] = {{"", " + "}, 10, {10, 11}},
    [OP_SUBTRACT] = {{"", " - "}, 10, {10, 11}},
    [OP_MULTIPLY] = {{"", "*"}, 11, {11, UNARY + 1}},
    [OP_DIVIDE] = {{"", "/"}, 11, {11, UNARY + 1}},
    [OP_FLOOR_DIVIDE] = {{"", " // "}, 11, {11, UNARY + 1}},
    [OP_MODULO] = {{"", " % "}, 11, {11, UNARY + 1}},
    [OP_POWER] = {{"", "^"}, 14, {15, 14}},
    [OP_LESS] = {{"", " < "}, 3, {4, 4}},
    [OP_LESS_EQUAL] = {{"", " <= "}, 3, {4, 4}},
    [OP_EQUAL] = {{"", " == "}, 3, {4, 4}},
    [OP_AND] = {{"", " and "}, 2, {2, 3}},
    [OP_OR] = {{"", " or "}, 1, {1, 2}},
    [OP_SELECT] = {{"", " and ", " or "}, 1, {2, 3, 2}},
};

const char *operation_name(operation op) {
    static const char *const NAMES[OP_SELECT + 1] = {
        [OP_SIN] = "sin",      [OP_COS] = "cos",     [OP_TAN] = "tan",   [OP_ASIN] = "asin",
        [OP_ACOS] = "acos",    [OP_SINH] = "sinh",   [OP_COSH] = "cosh", [OP_TANH] = "tanh",
        [OP_EXP] = "exp",      [OP_LOG] = "log",     [OP_SQRT] = "sqrt", [OP_ABS] = "abs",
        [OP_CEIL] = "ceil",    [OP_FLOOR] = "floor", [OP_FMOD] = "fmod", [OP_ATAN] = "atan",
        [OP_LOG_BASE] = "log", [OP_MIN] = "min",     [OP_MAX] = "max",
    };
    return NAMES[op];
}

static pwg_status put(printer *out, const char *text) {
    PWG_CHECK(out->text.count < MAX_TEXT, PWG_ERR_FORMAT, "a formula is limited to %d characters",
              MAX_TEXT);
    for (; *text; text++)
        LIST_PUSH(out->text, *text);
    return PWG_OK;
}

/* What an operand stands for. A whole float may be written as an integer where Lua converts it. */
typedef enum role { CONVERTED, TYPED, TRUTH } role;

static pwg_status put_integer(printer *out, int64_t value) {
    char digits[32];
    snprintf(digits, sizeof digits, "%" PRId64, value);
    return put(out, value == INT64_MIN ? "mininteger" : digits);
}

/* Large floats keep their point anyway, so that a product of two texts cannot wrap around. */
static pwg_status put_float(printer *out, double value, role part) {
    char digits[32];
    if (!isfinite(value))
        return put(out, isnan(value) ? "(0/0)" : value > 0 ? "huge" : "-huge");
    if (value == M_PI)
        return put(out, "pi");
    for (int precision = 15; precision <= 17; precision++) {
        snprintf(digits, sizeof digits, "%.*g", precision, value);
        if (strtod(digits, NULL) == value)
            break;
    }
    PWG_TRY(put(out, digits));
    const bool needs_point = part == TYPED || fabs(value) >= 1e4 || (value == 0 && signbit(value));
    return put(out, needs_point && !strpbrk(digits, ".e") ? ".0" : "");
}

static role role_of(const printer *out, const expression_node *node, int operand) {
    const operation op = node->op;
    if (op == OP_NOT || op == OP_AND || op == OP_OR || (op == OP_SELECT && operand == 0))
        return TRUTH;
    if (!operation_keeps_integers(op) || operation_arity(op) == 1)
        return operation_chooses(op) ? TYPED : CONVERTED;
    return out->nodes[node->operand[1 - operand]].may_be_integer ? TYPED : CONVERTED;
}

static pwg_status put_node(printer *out, node_index n, int least, role part);

static pwg_status put_operands(printer *out, const expression_node *node) {
    const struct layout *layout = &LAYOUTS[node->op];
    const char *name = operation_name(node->op);
    PWG_CHECK(++out->depth <= MAX_DEPTH, PWG_ERR_FORMAT, "a formula is limited to a depth of %d",
              MAX_DEPTH);
    PWG_TRY(put(out, name ? name : ""));
    for (int i = 0; i < operation_arity(node->op); i++) {
        PWG_TRY(put(out, !name ? layout->before[i] : i == 0 ? "(" : ", "));
        PWG_TRY(put_node(out, node->operand[i], layout->least[i], role_of(out, node, i)));
    }
    out->depth--;
    return put(out, name ? ")" : "");
}

static pwg_status put_node(printer *out, node_index n, int least, role part) {
    const expression_node *node = &out->nodes[n];
    if (node->op == OP_VARIABLE)
        return put(out, (const char[]){"xyzt"[(int)node->value], '\0'});
    if (node->op == OP_NUMBER && part == TRUTH)
        return put(out, node->value != 0 ? "(0 < 1)" : "(1 < 0)");
    const int own = LAYOUTS[node->op].own  ? LAYOUTS[node->op].own
                    : signbit(node->value) ? UNARY
                                           : ATOM;
    PWG_TRY(put(out, own < least ? "(" : ""));
    PWG_TRY(node->op != OP_NUMBER  ? put_operands(out, node)
            : node->may_be_integer ? put_integer(out, node->integer)
                                   : put_float(out, node->value, part));
    return put(out, own < least ? ")" : "");
}

static pwg_status put_formula(printer *out, node_index result) {
    PWG_TRY(put_node(out, result, 0, CONVERTED));
    LIST_PUSH(out->text, '\0');
    return PWG_OK;
}

pwg_status expression_print(const expression *formula, char **text) {
    printer out = {.nodes = formula->nodes.at};
    locale_t hosts = (locale_t)0;
    PWG_TRY(c_locale_enter(&hosts));
    const pwg_status status = put_formula(&out, formula->nodes.count - 1);
    c_locale_leave(hosts);
    if (status == PWG_OK)
        *text = out.text.at;
    else
        free(out.text.at);
    return status;
}
