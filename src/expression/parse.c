/* Precedence climbing, with Lua's operators and precedences. */
#include "base/c_locale.h"
#include "expression/builder.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { MAX_NESTING = 200, NO_NUMBER = -1, UNARY_PRECEDENCE = 12 };

/* A Lua value: false unless `truth` holds, and then `number`, or true if there is none. That covers
 * the idiom `condition and a or b`. */
typedef struct term {
    node_index truth, number;
} term;

typedef struct parser {
    builder build;
    const char *text, *at;
    int depth;
} parser;

typedef struct infix {
    const char *symbol;
    int left, right; /* precedence toward each side */
    operation op;
    bool swapped;
    operation then; /* applied to the result, unless it is OP_NUMBER */
} infix;

/* A symbol stands before those that begin it. */
static const infix INFIXES[] = {
    {"or", 1, 1, OP_OR, false, OP_NUMBER},
    {"and", 2, 2, OP_AND, false, OP_NUMBER},
    {"<=", 3, 3, OP_LESS_EQUAL, false, OP_NUMBER},
    {">=", 3, 3, OP_LESS_EQUAL, true, OP_NUMBER},
    {"<", 3, 3, OP_LESS, false, OP_NUMBER},
    {">", 3, 3, OP_LESS, true, OP_NUMBER},
    {"==", 3, 3, OP_EQUAL, false, OP_NUMBER},
    {"~=", 3, 3, OP_EQUAL, false, OP_NOT},
    {"+", 10, 10, OP_ADD, false, OP_NUMBER},
    {"-", 10, 10, OP_SUBTRACT, false, OP_NUMBER},
    {"*", 11, 11, OP_MULTIPLY, false, OP_NUMBER},
    {"//", 11, 11, OP_FLOOR_DIVIDE, false, OP_NUMBER},
    {"/", 11, 11, OP_DIVIDE, false, OP_NUMBER},
    {"%", 11, 11, OP_MODULO, false, OP_NUMBER},
    {"^", 14, 13, OP_POWER, false, OP_NUMBER},
};

static term parse_above(parser *p, int precedence);

static term of_number(node_index number) {
    return (term){NODE_ONE, number};
}

static term fail(parser *p, const char *problem) {
    if (p->build.status == PWG_OK)
        p->build.status =
            PWG_FAIL(PWG_ERR_FORMAT, "%s at character %td", problem, p->at - p->text + 1);
    return of_number(NODE_ZERO);
}

static bool is_name_part(char c) {
    return isalnum((unsigned char)c) || c == '_';
}

/* Skips white space, and comments to the end of the line. */
static void skip_space(parser *p) {
    for (;;) {
        p->at += strspn(p->at, " \t\r\n\f\v");
        if (strncmp(p->at, "--", 2) != 0)
            return;
        if (p->at[2] == '[')
            fail(p, "a long comment");
        p->at += strcspn(p->at, "\r\n");
    }
}

static bool comes_next(parser *p, const char *symbol) {
    skip_space(p);
    const size_t length = strlen(symbol);
    return p->build.status == PWG_OK && strncmp(p->at, symbol, length) == 0 &&
           !(is_name_part(symbol[length - 1]) && is_name_part(p->at[length]));
}

static bool take(parser *p, const char *symbol) {
    const bool found = comes_next(p, symbol);
    p->at += found ? strlen(symbol) : 0;
    return found;
}

static node_index number_of(parser *p, term value) {
    return value.truth == NODE_ONE && value.number != NO_NUMBER
               ? value.number
               : fail(p, "a truth value in place of a number").number;
}

static node_index parse_argument(parser *p) {
    return number_of(p, parse_above(p, 0));
}

static term close_bracket(parser *p, term inside) {
    return take(p, ")") ? inside : fail(p, "no ')'");
}

static term parse_call(parser *p, operation op) {
    builder *build = &p->build;
    if (!take(p, "("))
        return fail(p, "no '('");
    node_index result = parse_argument(p);
    if (op == OP_MIN || op == OP_MAX) {
        while (take(p, ","))
            result = builder_binary(build, op, result, parse_argument(p));
    } else if (op == OP_LOG && take(p, ",")) {
        result = builder_binary(build, OP_LOG_BASE, result, parse_argument(p));
    } else if (operation_arity(op) == 1) {
        result = builder_unary(build, op, result);
    } else if (take(p, ",")) {
        result = builder_binary(build, op, result, parse_argument(p));
    } else {
        result = op == OP_ATAN ? builder_binary(build, op, result, NODE_ONE)
                               : fail(p, "no second argument").number;
    }
    return close_bracket(p, of_number(result));
}

static term parse_math_name(parser *p) {
    if (take(p, "pi"))
        return of_number(builder_number(&p->build, M_PI));
    if (take(p, "huge"))
        return of_number(builder_number(&p->build, INFINITY));
    if (take(p, "maxinteger"))
        return of_number(builder_integer(&p->build, INT64_MAX));
    if (take(p, "mininteger"))
        return of_number(builder_integer(&p->build, INT64_MIN));
    for (operation op = OP_NUMBER; op <= OP_SELECT; op++)
        if (operation_name(op) && take(p, operation_name(op)))
            return parse_call(p, op);
    const bool degrees = take(p, "deg");
    if (!degrees && !take(p, "rad"))
        return fail(p, "an unknown name or symbol");
    const node_index angle = take(p, "(") ? parse_argument(p) : fail(p, "no '('").number;
    const node_index factor = builder_number(&p->build, degrees ? 180 / M_PI : M_PI / 180);
    return close_bracket(p, of_number(builder_binary(&p->build, OP_MULTIPLY, angle, factor)));
}

/* A hexadecimal integer wraps around; a decimal one that is too large is a float. */
static bool read_integer(const char *at, const char *end, int64_t *integer) {
    const bool is_hex = end - at > 2 && (at[1] == 'x' || at[1] == 'X');
    uint64_t bits = 0;
    for (at += is_hex ? 2 : 0; at < end; at++) {
        const int c = (unsigned char)*at;
        const unsigned digit = (unsigned)(isdigit(c) ? c - '0' : (c | ' ') - 'a' + 10);
        if (is_hex ? !isxdigit(c) : !isdigit(c) || bits > ((uint64_t)INT64_MAX - digit) / 10)
            return false;
        bits = bits * (is_hex ? 16 : 10) + digit;
    }
    *integer = (int64_t)bits;
    return true;
}

static term parse_numeral(parser *p) {
    char *end = NULL;
    const double value = strtod(p->at, &end);
    if (end == p->at || is_name_part(*end) || *end == '.')
        return fail(p, "a malformed number");
    int64_t integer = 0;
    const bool is_integer = read_integer(p->at, end, &integer);
    p->at = end;
    return of_number(is_integer ? builder_integer(&p->build, integer)
                                : builder_number(&p->build, value));
}

static term parse_operand(parser *p) {
    static const char *const VARIABLES[] = {"x", "y", "z", [TIME_AXIS] = "t"};
    if (take(p, "("))
        return close_bracket(p, parse_above(p, 0));
    if (take(p, "-"))
        return of_number(
            builder_unary(&p->build, OP_NEGATE, number_of(p, parse_above(p, UNARY_PRECEDENCE))));
    if (take(p, "not"))
        return (term){builder_unary(&p->build, OP_NOT, parse_above(p, UNARY_PRECEDENCE).truth),
                      NO_NUMBER};
    if (isdigit((unsigned char)*p->at) || *p->at == '.')
        return parse_numeral(p);
    for (int axis = 0; axis < LENGTH(VARIABLES); axis++)
        if (take(p, VARIABLES[axis]))
            return of_number(
                builder_node(&p->build, (expression_node){.op = OP_VARIABLE, .value = axis}));
    if (take(p, "math") && !take(p, "."))
        return fail(p, "no '.'");
    return parse_math_name(p);
}

static term combine_logically(parser *p, operation op, term a, term b) {
    const node_index decisive = op == OP_OR ? NODE_ONE : NODE_ZERO;
    const node_index truth = a.truth == decisive || b.truth == decisive
                                 ? decisive
                                 : builder_binary(&p->build, op, a.truth, b.truth);
    if (op == OP_AND || (a.number == NO_NUMBER && b.number == NO_NUMBER))
        return (term){truth, b.number};
    if (a.number == NO_NUMBER || b.number == NO_NUMBER)
        return fail(p, "a truth value in place of a number");
    return (term){truth, builder_select(&p->build, a.truth, a.number, b.number)};
}

static term combine(parser *p, const infix *rule, term a, term b) {
    if (rule->op == OP_AND || rule->op == OP_OR)
        return combine_logically(p, rule->op, a, b);
    const node_index first = number_of(p, rule->swapped ? b : a);
    node_index result =
        builder_binary(&p->build, rule->op, first, number_of(p, rule->swapped ? a : b));
    if (rule->then != OP_NUMBER)
        result = builder_unary(&p->build, rule->then, result);
    return rule->op >= OP_LESS ? (term){result, NO_NUMBER} : of_number(result);
}

static const infix *next_infix(parser *p) {
    for (int i = 0; i < LENGTH(INFIXES); i++)
        if (comes_next(p, INFIXES[i].symbol))
            return &INFIXES[i];
    return NULL;
}

static term parse_above(parser *p, int precedence) {
    if (++p->depth > MAX_NESTING)
        return fail(p, "nesting beyond the limit of 200 levels");
    term value = parse_operand(p);
    for (const infix *rule = next_infix(p); rule && rule->left > precedence; rule = next_infix(p)) {
        take(p, rule->symbol);
        value = combine(p, rule, value, parse_above(p, rule->right));
    }
    p->depth--;
    return value;
}

static pwg_status parse(const char *text, expression *formula) {
    parser p = {.text = text, .at = text};
    PWG_TRY(builder_start(&p.build));
    const node_index result = parse_argument(&p);
    skip_space(&p);
    if (*p.at != '\0')
        fail(&p, "an unexpected symbol");
    return builder_finish(&p.build, result, formula);
}

pwg_status expression_parse(const char *text, expression *formula) {
    locale_t hosts = (locale_t)0;
    PWG_TRY(c_locale_enter(&hosts));
    const pwg_status status = parse(text, formula);
    c_locale_leave(hosts);
    return status;
}
