#include "expression/arithmetic.h"

static const scalar FAILED = {SCALAR_ERROR, NAN, 0};

static scalar of_float(double value) {
    return (scalar){SCALAR_FLOAT, value, 0};
}

static scalar of_bits(uint64_t bits) {
    return (scalar){SCALAR_INTEGER, (double)(int64_t)bits, (int64_t)bits};
}

/* C's quotient is cut toward zero, and Lua's is floored, except in fmod. */
static scalar divide_integers(operation op, int64_t a, int64_t b) {
    if (b == 0)
        return FAILED;
    if (b == -1) /* the least integer would overflow */
        return of_bits(op == OP_FLOOR_DIVIDE ? 0 - (uint64_t)a : 0);
    const int64_t rest = a % b, excess = op != OP_FMOD && rest != 0 && (rest < 0) != (b < 0);
    return of_bits((uint64_t)(op == OP_FLOOR_DIVIDE ? a / b - excess : rest + excess * b));
}

static scalar apply_to_integers(operation op, int64_t a, int64_t b) {
    switch (op) {
    case OP_NEGATE: return of_bits(0 - (uint64_t)a);
    case OP_ABS: return of_bits(a < 0 ? 0 - (uint64_t)a : (uint64_t)a);
    case OP_ADD: return of_bits((uint64_t)a + (uint64_t)b);
    case OP_SUBTRACT: return of_bits((uint64_t)a - (uint64_t)b);
    case OP_MULTIPLY: return of_bits((uint64_t)a * (uint64_t)b);
    default: return divide_integers(op, a, b);
    }
}

static scalar round_to_integer(operation op, scalar a) {
    const double whole = float_apply(op, a.value, 0, 0);
    if (a.type == SCALAR_INTEGER)
        return a;
    return whole >= -0x1p63 && whole < 0x1p63 ? of_bits((uint64_t)(int64_t)whole) : of_float(whole);
}

/* Comparisons are exact, even of an integer that no double holds. */
static long double exactly(scalar a) {
    return a.type == SCALAR_INTEGER ? (long double)a.integer : a.value;
}

scalar scalar_apply(operation op, scalar a, scalar b, scalar c) {
    if (a.type == SCALAR_ERROR)
        return a;
    if (op == OP_AND || op == OP_OR)
        return (a.value != 0) == (op == OP_AND) ? b : a;
    if (op == OP_SELECT)
        return a.value != 0 ? b : c;
    b = operation_arity(op) == 1 ? a : b;
    if (b.type == SCALAR_ERROR)
        return b;
    if (operation_keeps_integers(op) && a.type == SCALAR_INTEGER && b.type == SCALAR_INTEGER)
        return apply_to_integers(op, a.integer, b.integer);
    switch (op) {
    case OP_FLOOR:
    case OP_CEIL: return round_to_integer(op, a);
    case OP_MIN: return exactly(b) < exactly(a) ? b : a;
    case OP_MAX: return exactly(a) < exactly(b) ? b : a;
    case OP_LESS: return of_float(exactly(a) < exactly(b));
    case OP_LESS_EQUAL: return of_float(exactly(a) <= exactly(b));
    case OP_EQUAL: return of_float(exactly(a) == exactly(b));
    default: return of_float(float_apply(op, a.value, b.value, 0));
    }
}
