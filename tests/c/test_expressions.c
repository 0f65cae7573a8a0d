/* Random expressions give the same bits in the engine as in Lua, and again once printed.
 * usage: test_expressions [SEED [COUNT]] */
#include "check.h"
#include "expression/expression.h"

#include <lauxlib.h>
#include <lualib.h>
#include <string.h>

#define WORDS(...) ((const char *const[]){__VA_ARGS__})
#define PICK(...) pick(WORDS(__VA_ARGS__), LENGTH(WORDS(__VA_ARGS__)))

enum { POINTS = 23, ROOM = 1 << 16 };

static uint64_t state;
static char text[ROOM], for_lua[ROOM];

static int below(int count) {
    return (int)((next_random(&state) + 1) / 2 * count);
}

static const char *pick(const char *const *words, int count) {
    return words[below(count)];
}

static void append(char *to, const char *format, const char *word) {
    const size_t length = strlen(to);
    CHECK(length + 64 < ROOM);
    snprintf(to + length, ROOM - length, format, word);
}

static void put(const char *word) {
    append(text, "%s ", word);
    append(for_lua, "%s ", word);
}

/* Lua compiles x - 0 as x + 0, which loses the sign of a zero. A call hides the constant from it.
 */
static void put_integer(const char *word) {
    append(text, "%s ", word);
    append(for_lua, "same(%s) ", word);
}

static void put_number(int depth);

static void put_atom(void) {
    const int kind = below(20);
    if (kind < 8)
        put(PICK("x", "y", "z", "t"));
    else if (kind < 13)
        put_integer(PICK("0", "1", "2", "3", "7", "10", "0x1F", "1103515245"));
    else if (kind < 15)
        put_integer(PICK("maxinteger", "mininteger", "9007199254740993", "9223372036854775807",
                         "9223372036854775808", "0xffffffffffffffff", "0x123456789abcdef012"));
    else
        put(PICK("0.0", "1.0", "2.", ".5", "1e1", "3.7e-2", "0x1.8p1", "pi", "math.huge", "1e308"));
}

static void put_call(const char *name, int arguments, int depth) {
    put(name);
    for (int i = 0; i < arguments; i++) {
        put(i == 0 ? "(" : ",");
        put_number(depth - 1);
    }
    put(")");
}

/* Brackets come at random, so the two parsers must agree on precedence. */
static void put_condition(int depth) {
    const int kind = depth > 0 ? below(8) : 0;
    if (kind < 5) {
        put_number(depth - 1);
        put(PICK("<", "<=", ">", ">=", "==", "~="));
        put_number(depth - 1);
    } else if (kind < 7) {
        put_condition(depth - 1);
        put(PICK("and", "and", "or"));
        put_condition(depth - 1);
    } else {
        put(PICK("not (", "not not (", "("));
        put_condition(depth - 1);
        put(")");
    }
}

static void put_choice(int depth) {
    put("(");
    do {
        put_condition(depth - 1);
        put("and");
        put_number(depth - 1);
        put("or");
    } while (below(4) == 0);
    put_number(depth - 1);
    put(")");
}

static void put_number(int depth) {
    switch (depth > 0 ? below(14) : 0) {
    case 0: put_atom(); break;
    case 1:
        put("-");
        put_number(depth - 1);
        break;
    case 2:
        put_call(PICK("sin", "cos", "tan", "asin", "acos", "atan", "exp", "log", "math.sqrt", "deg",
                      "rad", "sinh", "cosh", "tanh"),
                 1, depth);
        break;
    case 3:
    case 4: put_call(PICK("floor", "ceil", "abs"), 1, depth); break;
    case 5: put_call(PICK("atan", "fmod", "log"), 2, depth); break;
    case 6: put_call(PICK("min", "max"), 1 + below(3), depth); break;
    case 7: put_choice(depth); break;
    case 8: put_call("", 1, depth); break;
    default:
        put_number(depth - 1);
        put(PICK("+", "-", "*", "*", "/", "//", "%", "^"));
        put_number(depth - 1);
    }
}

static int hyperbolic(lua_State *L) {
    const double x = luaL_checknumber(L, 1);
    const lua_Integer which = lua_tointeger(L, lua_upvalueindex(1));
    lua_pushnumber(L, which == 0 ? sinh(x) : which == 1 ? cosh(x) : tanh(x));
    return 1;
}

static lua_State *open_lua(void) {
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    CHECK(!luaL_dostring(L, "setmetatable(_G, {__index = math}) function same(n) return n end"));
    for (int i = 0; i < 3; i++) {
        lua_pushinteger(L, i);
        lua_pushcclosure(L, hyperbolic, 1);
        lua_setglobal(L, WORDS("sinh", "cosh", "tanh")[i]);
    }
    return L;
}

static double coordinate(void) {
    static const double ODD[] = {0.0,    -0.0,    1,   -1,    2,        10,        -0.5, 0x1p53,
                                 0x1p63, -0x1p63, 3e9, 1e300, INFINITY, -INFINITY, NAN,  5e-324};
    return below(3) == 0 ? ODD[below(LENGTH(ODD))] : 4 * next_random(&state);
}

static void evaluate(const expression *formula, dense points, double t, double *values) {
    expression frozen = {0};
    arena scratch = {0};
    CHECK_OK(expression_at_time(formula, t, &frozen));
    CHECK_OK(expression_evaluate(&frozen, points, &scratch, values));
    arena_free(&scratch);
    expression_free(&frozen);
}

static bool same(double a, double b) {
    return isnan(a) ? isnan(b) : a == b && !signbit(a) == !signbit(b);
}

/* Returns the number of points at which Lua gave a value. */
static int compare(lua_State *L, const expression *formula) {
    double coordinates[3][POINTS], values[POINTS], again[POINTS];
    const dense points = dense_view(coordinates[0], 3, POINTS);
    const double t = coordinate();
    char *printed = NULL;
    expression reread = {0};
    int compared = 0;
    for (int i = 0; i < 3 * POINTS; i++)
        coordinates[i / POINTS][i % POINTS] = coordinate();
    CHECK_OK(expression_print(formula, &printed));
    CHECK_OK(expression_parse(printed, &reread));
    evaluate(formula, points, t, values);
    evaluate(&reread, points, t, again);
    CHECK(!luaL_loadstring(L, lua_pushfstring(L, "local x, y, z, t = ... return %s", for_lua)));
    for (int i = 0; i < POINTS; i++, lua_pop(L, 1)) {
        CHECK_THAT(same(values[i], again[i]), "%s\nwas printed as\n%s", text, printed);
        lua_pushvalue(L, -1);
        for (int axis = 0; axis <= TIME_AXIS; axis++)
            lua_pushnumber(L, axis == TIME_AXIS ? t : coordinates[axis][i]);
        if (lua_pcall(L, 4, 1, 0) != LUA_OK) {
            CHECK_THAT(strstr(lua_tostring(L, -1), "zero") || strstr(lua_tostring(L, -1), "'n"),
                       "%s: %s", text, lua_tostring(L, -1));
            continue;
        }
        CHECK_THAT(lua_isnumber(L, -1) && same(values[i], lua_tonumber(L, -1)),
                   "%s\nat (%a, %a, %a, %a) is %a, but %a in Lua", text, coordinates[0][i],
                   coordinates[1][i], coordinates[2][i], t, values[i], lua_tonumber(L, -1));
        compared++;
    }
    lua_settop(L, 0);
    free(printed);
    expression_free(&reread);
    return compared;
}

static void check_at_a_half(const char *formula_text, double expected) {
    expression formula = {0};
    double x = 0.5, value = 0;
    CHECK_OK(expression_parse(formula_text, &formula));
    evaluate(&formula, dense_view(&x, 1, 1), 0, &value);
    CHECK_THAT(same(value, expected), "%s is %g", formula_text, value);
    expression_free(&formula);
}

int main(int argc, char **argv) {
    state = argc > 1 ? strtoull(argv[1], NULL, 10) : 1;
    const long count = argc > 2 ? strtol(argv[2], NULL, 10) : 10000;
    lua_State *L = open_lua();
    long compared = 0;
    for (long i = 0; i < count; i++) {
        expression formula = {0};
        text[0] = for_lua[0] = '\0';
        put_number(1 + below(4));
        if (expression_parse(text, &formula) == PWG_OK)
            compared += compare(L, &formula);
        else /* `a < b or c and 1 or 2` can be true */
            CHECK_THAT(strstr(pwg_error_message(), "truth"), "%s: %s", text, pwg_error_message());
        expression_free(&formula);
    }
    lua_close(L);
    printf("%ld values of %ld expressions agree\n", compared, count);
    CHECK(compared > count * POINTS * 8 / 10);

    /* Where Lua raises an error the value is NaN, unless the branch is not taken. */
    check_at_a_half("1 // 0", NAN);
    check_at_a_half("1 % floor(x) < 1 and 2 or 3", NAN);
    check_at_a_half("x > 1 and 1 // 0 or 4", 4);
    return 0;
}
