#include "bindings/data.h"
#include "expression/expression.h"

#include <math.h>
#include <string.h>

#define DATUM_CLASS "polywg.datum"
#define PROBLEM_CLASS "polywg.problem"
#define TEXT_CLASS "polywg.text"
#define QUOTATIONS "polywg.quotations" /* core.quotations: texts by compiled function */

typedef struct lua_function {
    lua_State *L;
    int index;
    const char *quoted; /* the text, if it was compiled from an expression */
} lua_function;

/* The user wrote no function, so the message should not speak of one. */
static pwg_status blame_expression(const lua_function *function, pwg_status status) {
    static const char SUBJECT[] = "the function";
    const char *message = pwg_error_message();
    if (!function->quoted || strncmp(message, SUBJECT, strlen(SUBJECT)) != 0)
        return status;
    return PWG_FAIL(status, "the expression %s%s", function->quoted, message + strlen(SUBJECT));
}

static pwg_status call_at_points(const lua_function *function, int count, const double *x,
                                 const double *y, const double *z, const double *time,
                                 double *values) {
    const int dim = z ? 3 : 2;
    for (int i = 0; i < count; i++) {
        const vec3 point = {{x[i], y[i], z ? z[i] : 0}};
        pwg_status status = bind_call_at_time(function->L, function->index, point, dim, time, 1);
        if (status == PWG_OK)
            status = bind_pop_numbers(function->L, point, dim, 1, &values[i]);
        if (status != PWG_OK)
            return blame_expression(function, status);
    }
    return PWG_OK;
}

static pwg_status call_function(void *context, int count, const double *x, const double *y,
                                const double *z, double *values) {
    return call_at_points(context, count, x, y, z, NULL, values);
}

static pwg_status call_function_of_time(void *context, int count, const double *x, const double *y,
                                        const double *z, double t, double *values) {
    return call_at_points(context, count, x, y, z, &t, values);
}

static lua_function *function_at(lua_State *L, int index) {
    lua_function *function = bind_scratch(L, 1, sizeof *function);
    lua_getfield(L, LUA_REGISTRYINDEX, QUOTATIONS);
    lua_pushvalue(L, index);
    lua_rawget(L, -2);
    *function = (lua_function){L, index, lua_tostring(L, -1)};
    return function;
}

static void release_datum(void *datum) {
    pwg_datum_release(datum);
}

static void release_problem(void *problem) {
    pwg_problem_release(problem);
}

/* Pushes table[key], and returns its index. There is always room to call a function afterwards. */
static int push_field(lua_State *L, int table, const char *key) {
    luaL_checkstack(L, 2 * LUA_MINSTACK, "too many data");
    lua_getfield(L, table, key);
    return lua_gettop(L);
}

static int push_item(lua_State *L, int list, int i) {
    luaL_checkstack(L, 2 * LUA_MINSTACK, "too many data");
    lua_geti(L, list, i + 1);
    return lua_gettop(L);
}

static int length_of(lua_State *L, int list) {
    return (int)MIN(lua_rawlen(L, list), INT32_MAX);
}

static pwg_status make_from_table(lua_State *L, int table, pwg_datum **datum) {
    const int of_time = push_field(L, table, "of_time"), time = push_field(L, table, "time");
    if (lua_isfunction(L, of_time))
        return pwg_datum_function_of_time(call_function_of_time, function_at(L, of_time),
                                          PWG_CALLING_THREAD, datum);
    if (lua_isnumber(L, time))
        return pwg_datum_at_time(bind_datum(L, push_field(L, table, "datum")),
                                 lua_tonumber(L, time), datum);
    const int cells = push_field(L, table, "cells");
    if (lua_istable(L, cells)) {
        const int count = length_of(L, cells);
        double *values = bind_scratch(L, (size_t)count, sizeof *values);
        for (int i = 0; i < count; i++) {
            lua_rawgeti(L, cells, i + 1);
            values[i] = lua_tonumber(L, -1);
            lua_pop(L, 1);
        }
        return pwg_datum_per_cell(count, values, datum);
    }
    const int list = push_field(L, table, "names"), count = length_of(L, list);
    const char **names = bind_scratch(L, (size_t)count, sizeof *names);
    for (int i = 0; i < count; i++)
        names[i] = bind_text(L, push_item(L, list, i));
    return pwg_datum_by_region(count, names, bind_data(L, push_field(L, table, "data"), count),
                               datum);
}

static pwg_status make_datum(lua_State *L, int index, pwg_datum **datum) {
    switch (lua_type(L, index)) {
    case LUA_TNUMBER: return pwg_datum_constant(lua_tonumber(L, index), datum);
    case LUA_TSTRING: return pwg_datum_expression(bind_text(L, index), datum);
    case LUA_TTABLE: return make_from_table(L, index, datum);
    case LUA_TFUNCTION:
        return pwg_datum_function(call_function, function_at(L, index), PWG_CALLING_THREAD, datum);
    default: return pwg_datum_solution(bind_object(L, index, SOLUTION_CLASS), datum);
    }
}

pwg_datum *bind_datum(lua_State *L, int index) {
    if (lua_isnoneornil(L, index))
        return NULL;
    luaL_checkstack(L, 2 * LUA_MINSTACK, "too many data");
    bind_handle *handle = bind_new(L, DATUM_CLASS, release_datum);
    pwg_datum *datum = NULL;
    bind_check(L, make_datum(L, index, &datum), NULL);
    return handle->object = datum;
}

pwg_datum **bind_data(lua_State *L, int index, int count) {
    if (lua_isnoneornil(L, index))
        return NULL;
    pwg_datum **data = bind_scratch(L, (size_t)count, sizeof *data);
    for (int i = 0; i < count; i++)
        data[i] = bind_datum(L, push_item(L, index, i));
    return data;
}

int bind_quadrature(lua_State *L, int index) {
    return (int)luaL_optinteger(L, index, PWG_DEFAULT_QUADRATURE);
}

static pwg_status add_condition(lua_State *L, int table, pwg_problem *problem) {
    const char *kind = bind_text(L, push_field(L, table, "kind"));
    const char *name = lua_isnil(L, push_field(L, table, "name")) ? NULL : bind_text(L, -1);
    const pwg_datum *value = bind_datum(L, push_field(L, table, "value"));
    if (strcmp(kind, "robin") == 0)
        return pwg_problem_add_robin(problem, name, bind_datum(L, push_field(L, table, "alpha")),
                                     value);
    return strcmp(kind, "neumann") == 0 ? pwg_problem_add_neumann(problem, name, value)
                                        : pwg_problem_add_dirichlet(problem, name, value);
}

static void set_diffusion(lua_State *L, int list, pwg_problem *problem) {
    const int count = length_of(L, list);
    pwg_datum **entries = bind_data(L, list, count);
    if (entries && count == 1)
        pwg_problem_set_diffusion(problem, entries[0]);
    else if (entries && (count == 4 || count == 9))
        bind_check(L, pwg_problem_set_diffusion_tensor(problem, count == 4 ? 2 : 3, entries), NULL);
}

pwg_problem *bind_problem(lua_State *L, int index) {
    bind_handle *handle = bind_new(L, PROBLEM_CLASS, release_problem);
    pwg_problem *problem = NULL;
    bind_check(L, pwg_problem_create(&problem), NULL);
    handle->object = problem;
    pwg_problem_set_source(problem, bind_datum(L, push_field(L, index, "source")));
    pwg_problem_set_reaction(problem, bind_datum(L, push_field(L, index, "reaction")));
    pwg_problem_set_capacity(problem, bind_datum(L, push_field(L, index, "capacity")));
    pwg_problem_set_quadrature(problem, bind_quadrature(L, push_field(L, index, "quadrature")));
    set_diffusion(L, push_field(L, index, "diffusion"), problem);
    const int conditions = push_field(L, index, "conditions");
    for (int i = 0; i < length_of(L, conditions); i++)
        bind_check(L, add_condition(L, push_item(L, conditions, i), problem), NULL);
    return problem;
}

/* (text) gives true if the engine can evaluate it, or else nil and the reason. */
static int core_is_formula(lua_State *L) {
    expression formula = {0};
    const pwg_status status = expression_parse(bind_text(L, 1), &formula);
    expression_free(&formula);
    bind_check(L, status == PWG_ERR_FORMAT ? PWG_OK : status, NULL);
    lua_pushboolean(L, status == PWG_OK);
    lua_pushstring(L, status == PWG_OK ? NULL : pwg_error_message());
    return 2;
}

/* (text, axis) gives the text of the derivative. */
static int core_derivative(lua_State *L) {
    const char *text = bind_text(L, 1);
    const int axis = bind_index(L, 2);
    bind_handle *handle = bind_new(L, TEXT_CLASS, free);
    expression formula = {0}, derivative = {0};
    char *printed = NULL;
    pwg_status status = expression_parse(text, &formula);
    if (status == PWG_OK)
        status = expression_differentiate(&formula, axis, &derivative);
    if (status == PWG_OK)
        status = expression_print(&derivative, &printed);
    expression_free(&formula);
    expression_free(&derivative);
    handle->object = printed;
    bind_check(L, status, "cannot differentiate");
    lua_pushstring(L, printed);
    return 1;
}

#define OF_ONE_NUMBER(name)                                                                        \
    static int core_##name(lua_State *L) {                                                         \
        lua_pushnumber(L, name(luaL_checknumber(L, 1)));                                           \
        return 1;                                                                                  \
    }

/* Lua's own `math` may lack these, and expressions must get the engine's values. */
OF_ONE_NUMBER(sinh)
OF_ONE_NUMBER(cosh)
OF_ONE_NUMBER(tanh)

void bind_open_data(lua_State *L) {
    static const luaL_Reg none[] = {{NULL, NULL}};
    static const luaL_Reg functions[] = {{"is_formula", core_is_formula},
                                         {"derivative", core_derivative},
                                         {"sinh", core_sinh},
                                         {"cosh", core_cosh},
                                         {"tanh", core_tanh},
                                         {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
    luaL_getsubtable(L, LUA_REGISTRYINDEX, QUOTATIONS);
    lua_setfield(L, -2, "quotations");
    bind_class(L, DATUM_CLASS, "Datum", none);
    bind_class(L, PROBLEM_CLASS, "Problem", none);
    bind_class(L, TEXT_CLASS, "Text", none);
}
