/* Lua's arithmetic on one value at a time. A number is a float or a 64-bit integer, which wraps
 * around, has no negative zero, and cannot be divided by zero with // or %. */
#ifndef PWG_EXPRESSION_ARITHMETIC_H
#define PWG_EXPRESSION_ARITHMETIC_H

#include "expression/expression.h"

#include <math.h>

/* Below this, floats do an integer's arithmetic without error. */
#define EXACT_INTEGER_LIMIT 0x1p52

typedef enum scalar_type { SCALAR_FLOAT, SCALAR_INTEGER, SCALAR_ERROR } scalar_type;

typedef struct scalar {
    scalar_type type;
    double value; /* of an integer, the nearest float; of an error, NaN */
    int64_t integer;
} scalar;

static inline scalar scalar_of_node(const expression_node *number) {
    return (scalar){number->may_be_integer ? SCALAR_INTEGER : SCALAR_FLOAT, number->value,
                    number->integer};
}

/* Operands that the operation does not take are ignored. */
scalar scalar_apply(operation op, scalar a, scalar b, scalar c);

/* The same for floats, giving a float. It is inlined so that a loop with a fixed `op` is plain. */
__attribute__((always_inline)) static inline double float_apply(operation op, double a, double b,
                                                                double c) {
    switch (op) {
    case OP_NEGATE: return -a;
    case OP_NOT: return a == 0 ? 1.0 : 0.0;
    case OP_SIN: return sin(a);
    case OP_COS: return cos(a);
    case OP_TAN: return tan(a);
    case OP_ASIN: return asin(a);
    case OP_ACOS: return acos(a);
    case OP_SINH: return sinh(a);
    case OP_COSH: return cosh(a);
    case OP_TANH: return tanh(a);
    case OP_EXP: return exp(a);
    case OP_LOG: return log(a);
    case OP_SQRT: return sqrt(a);
    case OP_ABS: return fabs(a);
    case OP_FLOOR: return floor(a);
    case OP_CEIL: return ceil(a);
    case OP_ADD: return a + b;
    case OP_SUBTRACT: return a - b;
    case OP_MULTIPLY: return a * b;
    case OP_DIVIDE: return a / b;
    case OP_FLOOR_DIVIDE: return floor(a / b);
    case OP_POWER: return b == 2 ? a * a : pow(a, b);
    case OP_MODULO: a = fmod(a, b); return (a > 0 && b < 0) || (a < 0 && b > 0) ? a + b : a;
    case OP_FMOD: return fmod(a, b);
    case OP_ATAN: return atan2(a, b);
    case OP_LOG_BASE: return b == 2 ? log2(a) : b == 10 ? log10(a) : log(a) / log(b);
    case OP_MIN: return b < a ? b : a;
    case OP_MAX: return a < b ? b : a;
    case OP_LESS: return a < b ? 1.0 : 0.0;
    case OP_LESS_EQUAL: return a <= b ? 1.0 : 0.0;
    case OP_EQUAL: return a == b ? 1.0 : 0.0;
    case OP_AND: return a != 0 ? b : a;
    case OP_OR: return a != 0 ? a : b;
    case OP_SELECT: return a != 0 ? b : c;
    default: return NAN;
    }
}

/* Whether it gives an integer when its operands are integers. */
static inline bool operation_keeps_integers(operation op) {
    return op == OP_NEGATE || op == OP_ABS || op == OP_ADD || op == OP_SUBTRACT ||
           op == OP_MULTIPLY || op == OP_FLOOR_DIVIDE || op == OP_MODULO || op == OP_FMOD;
}

/* Whether its result is one of its operands, of whichever type. */
static inline bool operation_chooses(operation op) {
    return op == OP_MIN || op == OP_MAX || op == OP_SELECT;
}

#endif
