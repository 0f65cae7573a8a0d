/* Formulas in x, y, z and t, written in the arithmetic part of Lua. C evaluates them on all
 * threads, to the same bits as Lua, and differentiates them exactly. */
#ifndef PWG_EXPRESSION_EXPRESSION_H
#define PWG_EXPRESSION_EXPRESSION_H

#include "base/dense.h"

/* Truth values are 0 and 1. */
typedef enum operation {
    OP_NUMBER,
    OP_VARIABLE,
    OP_NEGATE,
    OP_NOT,
    OP_SIN,
    OP_COS,
    OP_TAN,
    OP_ASIN,
    OP_ACOS,
    OP_SINH,
    OP_COSH,
    OP_TANH,
    OP_EXP,
    OP_LOG,
    OP_SQRT,
    OP_ABS,
    OP_FLOOR,
    OP_CEIL,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_FLOOR_DIVIDE,
    OP_POWER,
    OP_MODULO,
    OP_FMOD,
    OP_ATAN,
    OP_LOG_BASE,
    OP_MIN,
    OP_MAX,
    OP_LESS,
    OP_LESS_EQUAL,
    OP_EQUAL,
    OP_AND,
    OP_OR,
    OP_SELECT
} operation;

/* The variables are the axes 0, 1 and 2, and then the time. */
enum { TIME_AXIS = 3 };

typedef int32_t node_index;

typedef struct expression_node {
    operation op;
    node_index operand[3]; /* earlier nodes */
    node_index next_in_bucket;
    bool may_be_integer; /* to Lua, at some point; for a number, whether it is one */
    double value;        /* a number, or the axis of a variable */
    int64_t integer;     /* a number that is an integer, of which `value` is the nearest float */
} expression_node;

/* A graph in which equal subexpressions are one node; the last node is the result. */
typedef struct expression {
    LIST(expression_node) nodes;
} expression;

/* Text that is not such a formula, though it may be valid Lua, gives PWG_ERR_FORMAT. */
pwg_status expression_parse(const char *text, expression *formula);
pwg_status expression_differentiate(const expression *formula, int axis, expression *derivative);

/* The data of c u + capacity du/dt - div(a grad u). NULL is zero. */
typedef struct expression_equation {
    int dim;
    const expression *u, *reaction, *capacity, *diffusion[3][3];
} expression_equation;

pwg_status expression_manufacture(const expression_equation *equation, expression *source);

/* Puts a number in place of t, and works out all that depends on it alone. */
pwg_status expression_at_time(const expression *formula, double time, expression *frozen);

/* Lua text, which the caller frees, that parses to the same formula. */
pwg_status expression_print(const expression *formula, char **text);

/* `points` has a row for each coordinate. The formula must not use t. */
pwg_status expression_evaluate(const expression *formula, dense points, arena *scratch,
                               double *values);

/* How many of x, y, z, t it needs: 0 for a constant. */
int expression_variable_count(const expression *formula);
void expression_free(expression *formula);

static inline int operation_arity(operation op) {
    return op < OP_NEGATE ? 0 : op < OP_ADD ? 1 : op < OP_SELECT ? 2 : 3;
}

/* The name in `math`, or NULL for an operator. */
const char *operation_name(operation op);

#endif
